//! The workloads: their inputs, their contestants, and inputs that all of them must refuse.

use actix_web::web::to;
use axum::routing::any;
use reqsieve::web::Config;

use super::handlers::{self, Model};
use super::models::{Import, Invoice, Listing, Login, Photo, Post, Preferences};
use super::requests::Encoding;
use super::{App, Contestant, Mistake, Workload, actix, inputs};

const ENGLISH: &str = "en-GB,en;q=0.9,de;q=0.8";
const GERMAN: &str = "de-DE,de;q=0.9,en;q=0.8";

/// A contestant from its handler, with the handler's type argument if it has one. It is for axum
/// unless it says how to make its application.
macro_rules! contestant {
    ($name:literal, $handler:ident $(, $model:ty)?) => {
        contestant!($name, |handler| App::axum(any(handler)), handlers::$handler $(, $model)?)
    };
    ($name:literal, $app:expr, $module:ident::$handler:ident $(, $model:ty)?) => {
        Contestant {
            name: $name,
            timed: $app($module::$handler::<$($model,)? false>),
            echo: $app($module::$handler::<$($model,)? true>),
        }
    };
}

/// `Sieved<T>` without and with a `Config`, and the extractor of one place if there is one.
macro_rules! ours {
    ($model:ty $(, $one_place:ident)?) => {
        vec![
            contestant!("", sieved, $model),
            contestant!("+config", |handler| App::axum_with(config(), any(handler)), handlers::sieved, $model),
            $(contestant!("+one-place", $one_place, $model),)?
        ]
    };
}

/// The same requests through actix-web.
macro_rules! in_actix {
    ($name:literal, $workload:expr, $peer:literal, $handler:ident, $model:ty) => {
        Workload {
            name: $name,
            body_only: App::actix(to(actix::body_only)),
            ours: vec![contestant!(
                "",
                |handler| App::actix(to(handler)),
                actix::sieved,
                $model
            )],
            peers: vec![contestant!(
                $peer,
                |handler| App::actix(to(handler)),
                actix::$handler,
                $model
            )],
            ..$workload
        }
    };
}

// It comes after the macros, which it uses.
mod shapes;

/// Every workload.
pub fn workloads() -> Vec<Workload> {
    let mut all = vec![query(), login(), checkboxes(), brackets(), upload()];
    all.extend(json());
    all.extend(shapes::workloads());
    let [json_small, ..] = json();
    all.extend([
        in_actix!("actix-query", query(), "actix-query", query, Listing),
        in_actix!("actix-login", login(), "actix-form", form, Login),
        in_actix!("actix-json-small", json_small, "actix-json", json, Post),
    ]);
    all
}

fn config() -> Config {
    Config::new().invalid_status(400)
}

fn body_only() -> App {
    App::axum(any(handlers::body_only))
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
        languages: ENGLISH,
        body_only: body_only(),
        ours: ours!(Listing, sieved_query),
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
        languages: ENGLISH,
        body_only: body_only(),
        ours: ours!(Login, sieved_form),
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
        languages: ENGLISH,
        body_only: body_only(),
        ours: ours!(Preferences, sieved_form),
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
        languages: ENGLISH,
        body_only: body_only(),
        ours: ours!(Invoice, sieved_form),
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
        languages: ENGLISH,
        body_only: body_only(),
        ours: ours!(Photo),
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

fn json() -> [Workload; 5] {
    let long_text = |length| format!("\"{}\"", "x".repeat(length));
    let posts = |name, make_input, count| Workload {
        name,
        encoding: Encoding::Json,
        make_input,
        count,
        faulty_fields: &[],
        languages: ENGLISH,
        body_only: body_only(),
        ours: ours!(Post, sieved_json),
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
        languages: ENGLISH,
        body_only: body_only(),
        ours: ours!(Import, sieved_json),
        peers: json_peers::<Import>(),
        mistakes: vec![
            wrong("lines", "[]"),
            wrong("lines", r#"[{"what":"","qty":1,"price":1}]"#),
            wrong("lines", r#"[{"what":"a","qty":1000,"price":1}]"#),
            wrong("lines", r#"[{"what":"a","qty":1,"price":-1}]"#),
            wrong("lines", r#"[{"what":"a","qty":1}]"#),
        ],
    };
    let refused = |name, languages| Workload {
        languages,
        faulty_fields: &inputs::FAULTY_FIELDS,
        mistakes: Vec::new(),
        ..posts(name, inputs::faulty_post as fn(&mut _) -> _, 500)
    };
    [
        posts("json-small", inputs::short_post, 500),
        posts("json-text", inputs::long_post, 32),
        rows,
        refused("json-refused", ENGLISH),
        refused("json-refused-de", GERMAN),
    ]
}
