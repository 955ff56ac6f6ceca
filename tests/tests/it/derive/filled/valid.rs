//! `Valid<T>`.

use reqsieve::{Form, Sieve, Valid, Validate, Validation};
use serde::{Deserialize, Serialize};

use super::{found, sanitized};

#[derive(Debug, PartialEq, Deserialize, Serialize, Sieve, Validate)]
struct Server {
    #[sieve(trim, lower, email)]
    admin: String,
    #[sieve(between(1, 64))]
    workers: u8,
}

fn from_each_format(server: &Server) -> [Result<Valid<Server>, String>; 4] {
    let mut cbor = Vec::new();
    ciborium::into_writer(server, &mut cbor).unwrap();
    [
        serde_json::from_str(&serde_json::to_string(server).unwrap())
            .map_err(|error| error.to_string()),
        toml::from_str(&toml::to_string(server).unwrap()).map_err(|error| error.to_string()),
        ciborium::from_reader(&cbor[..]).map_err(|error| error.to_string()),
        rmp_serde::from_slice(&rmp_serde::to_vec(server).unwrap())
            .map_err(|error| error.to_string()),
    ]
}

#[test]
fn one_struct_is_read_from_json_toml_cbor_and_message_pack() {
    let server = |admin: &str, workers| Server {
        admin: admin.into(),
        workers,
    };
    for read in from_each_format(&server(" Ann@Example.com", 4)) {
        assert_eq!(*read.unwrap(), server("ann@example.com", 4));
    }
    for read in from_each_format(&server("ann", 0)) {
        let error = read.unwrap_err();
        assert!(
            error.contains("admin must be a valid email address"),
            "{error}"
        );
        assert!(
            error.contains("workers must be between 1 and 64"),
            "{error}"
        );
    }
}

#[derive(Debug, Deserialize, Serialize, Sieve, Validate)]
#[sieve(max(3), escape_html)]
struct Escaped(String);

#[derive(Debug, Deserialize, Sieve, Validate)]
struct Title {
    #[sieve(escape_html)]
    title: String,
}

#[test]
fn sanitizers_run_once() {
    #[derive(Debug, Deserialize, Sieve, Validate)]
    struct Post {
        text: Valid<Escaped>,
        #[serde(default)]
        notes: Vec<Option<Valid<Escaped>>>,
        #[serde(flatten)]
        head: Valid<Title>,
    }
    let by_serde: Valid<Post> =
        serde_json::from_str(r#"{"text":"<","notes":["<"],"title":"<"}"#).unwrap();
    let from_request = Valid::<Post>::sieve(&Form::query(b"text=<&notes=<&title=<")).unwrap();
    for post in [by_serde, from_request] {
        let post = sanitized(post.into_inner());
        post.validate().unwrap();
        let note = post.notes[0].as_ref().unwrap();
        assert_eq!([&post.text.0, &note.0, &post.head.title], ["&lt;"; 3]);
    }
}

#[test]
fn the_rules_that_a_field_adds_still_run() {
    #[derive(Debug, Sieve, Validate)]
    #[sieve(alpha)]
    struct Word(Valid<Escaped>);
    #[derive(Debug, Sieve, Validate)]
    struct Post {
        word: Word,
        #[sieve(each(min(2)))]
        list: Valid<Vec<Escaped>>,
        #[sieve(check = |text| reqsieve::plugin::ensure(text.0 != "7"))]
        text: Valid<Escaped>,
    }
    let seven = || Escaped("7".into());
    let mut post = Post {
        word: Word(Valid::new(seven()).unwrap()),
        list: Valid::new(vec![seven()]).unwrap(),
        text: Valid::new(seven()).unwrap(),
    };
    let faults = ["word:alpha", "list.0:min", "text:invalid"];
    assert_eq!(
        [found(post.validate()), found(post.sanitize())],
        [faults; 2]
    );
}

#[tokio::test]
async fn it_can_be_made_with_local_values() {
    #[derive(Debug, Sieve, Validate)]
    #[sieve(rule = "max:{local:most}")]
    struct Seats(u8);
    let validation = Validation::new().local("most", 4);
    assert_eq!(Valid::new_with(Seats(4), &validation).await.unwrap().0, 4);
    assert_eq!(
        found(Valid::new_with(Seats(5), &validation).await),
        [":max"]
    );
}

#[test]
fn so_do_the_rules_that_come_from_around_it() {
    #[derive(Debug, Sieve, Validate)]
    struct Row {
        #[sieve(distinct)]
        id: u8,
    }
    #[derive(Debug, Sieve, Validate)]
    struct Names {
        first: Valid<Escaped>,
    }
    #[derive(Debug, Sieve, Validate)]
    struct Table {
        rows: Vec<Valid<Row>>,
        #[sieve(each(min(2)))]
        names: Names,
    }
    let table = Table {
        rows: [1, 1].map(|id| Valid::new(Row { id }).unwrap()).into(),
        names: Names {
            first: Valid::new(Escaped("a".into())).unwrap(),
        },
    };
    assert_eq!(
        found(table.validate()),
        [
            "rows.0.id:distinct",
            "rows.1.id:distinct",
            "names.first:min"
        ]
    );
}
