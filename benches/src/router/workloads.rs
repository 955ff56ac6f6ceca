//! The nine workloads: their inputs, their contestants, and inputs that all of them must refuse.

use axum::routing::any;

use super::handlers::{self, Model};
use super::models::{Import, Invoice, Listing, Login, Photo, Post, Preferences};
use super::requests::Encoding;
use super::{Contestant, Mistake, Workload, inputs};

/// A contestant from its handler, with the handler's type argument if it has one.
macro_rules! contestant {
    ($name:literal, $handler:ident $(, $model:ty)?) => {
        Contestant::new(
            $name,
            any(handlers::$handler::<$($model,)? false>),
            any(handlers::$handler::<$($model,)? true>),
        )
    };
}

/// Every workload.
pub fn workloads() -> Vec<Workload> {
    let mut all = vec![query(), login(), checkboxes(), brackets(), upload()];
    all.extend(json());
    all
}

fn wrong(field: &'static str, value: impl Into<String>) -> Mistake {
    Mistake::Wrong(field, value.into())
}

fn query() -> Workload {
    Workload {
        name: "query",
        encoding: Encoding::Query,
        make_input: inputs::listing,
        count: 500,
        faulty_fields: &[],
        ours: contestant!("reqsieve", sieved, Listing),
        peers: vec![contestant!("axum-query", query, Listing)],
        mistakes: vec![
            wrong("q", "é".repeat(101)),
            wrong("page", "0"),
            wrong("page", "two"),
            wrong("per_page", "101"),
            wrong("sort", "colour"),
            wrong("order", "up"),
            wrong("category", "x".repeat(31)),
            wrong("max_price", "-0.01"),
            wrong("in_stock", "maybe"),
        ],
    }
}

fn login() -> Workload {
    Workload {
        name: "login",
        encoding: Encoding::Form,
        make_input: inputs::login,
        count: 500,
        faulty_fields: &[],
        ours: contestant!("reqsieve", sieved, Login),
        peers: vec![contestant!("axum-form", form, Login)],
        mistakes: vec![
            wrong("email", "ann.example.com"),
            wrong("password", "é".repeat(7)),
            wrong("password", "x".repeat(73)),
            Mistake::Missing("password"),
        ],
    }
}

fn checkboxes() -> Workload {
    Workload {
        name: "checkboxes",
        encoding: Encoding::Form,
        make_input: inputs::preferences,
        count: 500,
        faulty_fields: &[],
        ours: contestant!("reqsieve", sieved, Preferences),
        peers: vec![contestant!("serde_html_form", html_form, Preferences)],
        mistakes: vec![
            wrong("name", "x".repeat(61)),
            wrong("email", "ann@"),
            wrong("age", "12"),
            wrong("country", "XX"),
            wrong("about", "x".repeat(501)),
            wrong("topics", "x".repeat(21)),
            wrong("public", "maybe"),
            Mistake::Missing("topics"),
        ],
    }
}

fn brackets() -> Workload {
    Workload {
        name: "brackets",
        encoding: Encoding::Form,
        make_input: inputs::invoice,
        count: 200,
        faulty_fields: &[],
        ours: contestant!("reqsieve", sieved, Invoice),
        peers: vec![contestant!("serde_qs", qs, Invoice)],
        mistakes: vec![
            wrong("lines[0][what]", "x".repeat(81)),
            wrong("lines[3][qty]", "0"),
            wrong("lines[5][note]", "x".repeat(201)),
            wrong("lines[7][price]", "-1"),
            Mistake::Missing("lines[2][qty]"),
            Mistake::Missing("customer"),
        ],
    }
}

fn upload() -> Workload {
    Workload {
        name: "upload",
        encoding: Encoding::Multipart,
        make_input: inputs::photo,
        count: 16,
        faulty_fields: &[],
        ours: contestant!("reqsieve", sieved, Photo),
        peers: vec![contestant!("axum-multipart", multipart)],
        mistakes: vec![
            wrong("title", "x".repeat(121)),
            wrong("album", "0"),
            wrong("file", "x".repeat(1024 * 1024 + 1)),
            Mistake::Missing("file"),
        ],
    }
}

fn json_peers<T: Model + Send + 'static>() -> Vec<Contestant> {
    vec![
        contestant!("axum-json", json, T),
        contestant!("sonic-rs", sonic, T),
    ]
}

fn json() -> [Workload; 4] {
    let long_text = |length| format!("\"{}\"", "x".repeat(length));
    let posts = |name, make_input, count| Workload {
        name,
        encoding: Encoding::Json,
        make_input,
        count,
        faulty_fields: &[],
        ours: contestant!("reqsieve", sieved, Post),
        peers: json_peers::<Post>(),
        mistakes: vec![
            wrong("title", long_text(121)),
            wrong("author", r#""ann""#),
            wrong("body", long_text(20_001)),
            wrong("summary", long_text(201)),
            wrong("tags", format!("[{}]", long_text(21))),
            wrong("tags", format!("[{}]", [r#""a""#; 11].join(","))),
            wrong("rating", "0"),
            wrong("reply_to", "-1"),
            wrong("draft", "tru"),
            Mistake::Missing("title"),
        ],
    };
    let rows = Workload {
        name: "json-rows",
        encoding: Encoding::Json,
        make_input: inputs::import,
        count: 16,
        faulty_fields: &[],
        ours: contestant!("reqsieve", sieved, Import),
        peers: json_peers::<Import>(),
        mistakes: vec![
            wrong("lines", "[]"),
            wrong("lines", r#"[{"what":"","qty":1,"price":1}]"#),
            wrong("lines", r#"[{"what":"a","qty":1000,"price":1}]"#),
            wrong("lines", r#"[{"what":"a","qty":1,"price":-1}]"#),
            wrong("lines", r#"[{"what":"a","qty":1}]"#),
        ],
    };
    let refused = Workload {
        faulty_fields: &inputs::FAULTY_FIELDS,
        mistakes: Vec::new(),
        ..posts("json-refused", inputs::faulty_post as fn(&mut _) -> _, 500)
    };
    [
        posts("json-small", inputs::short_post, 500),
        posts("json-text", inputs::long_post, 32),
        rows,
        refused,
    ]
}
