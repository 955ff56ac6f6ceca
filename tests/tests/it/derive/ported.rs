//! What a service that has used validator needs: `blankable` structs, `pattern` and `show_error`.

use std::str::FromStr;
use std::sync::LazyLock;

use regex::{Regex, RegexBuilder};
use reqsieve::{Format, Patch, Sieve};

use super::{details, faults, form, json};

#[derive(Debug, PartialEq, Sieve)]
struct Name(#[sieve(trim)] String);

#[derive(Debug, PartialEq, Sieve)]
enum Order {
    Newest,
}

#[derive(Debug, Sieve)]
struct More {
    note: Option<String>,
}

#[derive(Debug, Sieve)]
#[sieve(blankable)]
struct Search<T> {
    text: String,
    author: Option<T>,
    boxed: Patch<Box<str>>,
    name: Option<Name>,
    #[sieve(min(1))]
    needed: String,
    #[sieve(email)]
    email: Option<String>,
    page: Option<u32>,
    order: Option<Order>,
    since: Option<jiff::civil::Date>,
    #[sieve(from_str)]
    address: Option<std::net::IpAddr>,
    nested: Option<More>,
    #[sieve(flatten)]
    flat: More,
}

#[test]
fn a_blankable_struct_keeps_blank_text_and_nothing_else() {
    let query =
        "text=&author=&boxed=&name=+&needed=a&page=&order=&since=&address=&nested[note]=&note=";
    let read: Search<String> = form(query).unwrap();
    assert_eq!(
        (&*read.text, read.author.as_deref(), &*read.needed),
        ("", Some(""), "a")
    );
    assert_eq!(
        (read.boxed, read.name),
        (Patch::Value("".into()), Some(Name(String::new())))
    );
    assert_eq!(
        (read.page, read.order, read.since, read.address),
        (None, None, None, None)
    );
    assert_eq!((read.email, read.nested.unwrap().note), (None, None));
    assert_eq!(read.flat.note.as_deref(), Some(""));

    assert_eq!(form::<Search<u8>>(query).unwrap().author, None);
    assert_eq!(
        faults(form::<Search<String>>("needed=&email=")),
        ["text:present", "needed:min", "email:email"]
    );
}

static WORD: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"^\w{2,4}$").unwrap());
static COLOUR: LazyLock<Regex> = LazyLock::new(|| {
    let mut builder = RegexBuilder::new("^ (red | green) $");
    builder
        .case_insensitive(true)
        .ignore_whitespace(true)
        .build()
        .unwrap()
});

#[derive(Debug, PartialEq, Sieve)]
struct Patterns {
    #[sieve(trim, pattern(&WORD))]
    word: Option<String>,
    #[sieve(each(pattern(&COLOUR)), default)]
    colours: Vec<String>,
    #[sieve(not(pattern(&COLOUR)))]
    other: Option<String>,
    #[sieve(pattern(&WORD))]
    any: Option<serde_json::Value>,
}

#[test]
fn a_pattern_has_the_regex_crates_syntax_and_its_builders_options() {
    let read: Patterns = form("word=+zo%C3%AB&colours=RED&other=blue").unwrap();
    assert_eq!(
        (read.word.as_deref(), &*read.colours[0]),
        (Some("zoë"), "RED")
    );
    assert_eq!(
        faults(form::<Patterns>("word=a&colours=blue&other=Green")),
        ["word:regex", "colours.0:regex", "other:not"]
    );
}

#[test]
fn a_pattern_fails_as_regex_does_in_every_language() {
    #[derive(Debug, PartialEq, Sieve)]
    struct Written {
        #[sieve(regex(r"/^\w{2,4}$/u"))]
        word: Option<String>,
        #[sieve(regex(r"/^\w{2,4}$/u"))]
        any: Option<serde_json::Value>,
    }

    let input = r#"{"word": "a", "any": [1]}"#;
    for language in ["en", "de", "zh"] {
        let shown = |report: reqsieve::Report| report.localized(language).render(Format::Flat);
        assert_eq!(
            shown(json::<Patterns>(input).unwrap_err()),
            shown(json::<Written>(input).unwrap_err())
        );
    }
}

/// Its error quotes the text.
#[derive(Debug, PartialEq)]
struct Isbn;

impl FromStr for Isbn {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "978" => Ok(Self),
            "silent" => Err(String::new()),
            _ => Err(format!("{text} is no ISBN")),
        }
    }
}

#[derive(Debug, PartialEq, Sieve)]
#[sieve(from_str, show_error)]
struct Parsed<T>(T);

impl<T: FromStr> FromStr for Parsed<T> {
    type Err = T::Err;

    fn from_str(text: &str) -> Result<Self, T::Err> {
        text.parse().map(Self)
    }
}

#[derive(Debug, PartialEq, Sieve)]
#[serde(try_from = "String")]
#[sieve(show_error)]
struct Converted(Isbn);

impl TryFrom<String> for Converted {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse().map(Self)
    }
}

#[derive(Sieve)]
struct RawLogin {
    #[sieve(secret)]
    password: String,
}

#[derive(Debug, PartialEq, Sieve)]
#[serde(try_from = "RawLogin")]
#[sieve(show_error)]
struct Login(Isbn);

impl TryFrom<RawLogin> for Login {
    type Error = String;

    fn try_from(raw: RawLogin) -> Result<Self, String> {
        raw.password.parse().map(Self)
    }
}

#[derive(Debug, PartialEq, Sieve)]
struct Book {
    #[sieve(from_str)]
    hidden: Option<Isbn>,
    #[sieve(from_str, show_error, default)]
    list: Vec<Isbn>,
    parsed: Option<Parsed<Isbn>>,
    converted: Option<Converted>,
    #[sieve(messages(invalid = "{field}: {error}"))]
    worded: Option<Converted>,
    #[sieve(secret, from_str, show_error)]
    key: Option<Isbn>,
    #[sieve(secret, default)]
    keys: Vec<Converted>,
    login: Option<Login>,
}

#[test]
fn a_conversions_error_is_shown_on_request_and_stays_text() {
    assert_eq!(form::<Book>("list=978&converted=978").unwrap().list, [Isbn]);
    let query = "hidden=a&list=b&parsed=c&converted={field}&worded={value}";
    assert_eq!(
        details(form::<Book>(query)),
        [
            "hidden is not valid",
            "b is no ISBN",
            "c is no ISBN",
            "{field} is no ISBN",
            "worded: {value} is no ISBN"
        ]
    );
    assert_eq!(
        faults(form::<Book>("list=b&converted=c")),
        ["list.0:invalid", "converted:invalid"]
    );
    assert_eq!(
        details(form::<Book>("converted=silent")),
        ["converted is not valid"]
    );

    let german = form::<Book>("converted=c").unwrap_err().localized("de");
    let violation = &german.violations()[0];
    assert!(violation.detail().starts_with("converted ist"), "{german}");
    assert_eq!(
        violation.params().get("error").unwrap().as_str(),
        Some("c is no ISBN")
    );
}

#[test]
fn the_error_of_a_secret_is_never_shown() {
    let report = form::<Book>("key=hunter2&keys=hunter2&login[password]=hunter2").unwrap_err();
    assert_eq!(
        report.to_string(),
        "key is not valid\nkeys.0 is not valid\nlogin is not valid"
    );
    assert!(!format!("{report:?} {}", report.render(Format::default())).contains("hunter2"));
}
