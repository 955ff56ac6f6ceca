//! The shop's program, as a client sees it.

use std::collections::HashSet;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::{Value, json};
use ureq::http::Response;
use ureq::{Agent, Body};

const STOCK: u64 = 360;

/// A running shop, which ends when it is dropped.
struct Shop {
    process: Child,
    url: String,
    client: Agent,
}

struct Answer(Response<String>);

fn program() -> Command {
    let mut program = Command::new(env!("CARGO_BIN_EXE_bookshop"));
    program
        .current_dir(std::env::temp_dir())
        .env_remove("REQSIEVE_CONFIG_DIR");
    program
}

impl Shop {
    fn start() -> Self {
        let process = program()
            .args(["--port", "0"])
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let client = Agent::config_builder()
            .http_status_as_error(false)
            .proxy(None)
            .build()
            .into();
        let mut shop = Self {
            process,
            url: String::new(),
            client,
        };
        let mut line = String::new();
        BufReader::new(shop.process.stdout.take().unwrap())
            .read_line(&mut line)
            .unwrap();
        shop.url = line
            .trim()
            .strip_prefix("listening on ")
            .unwrap()
            .to_owned();
        shop
    }

    fn get(&self, path: &str) -> Answer {
        Answer::of(self.client.get(format!("{}{path}", self.url)).call())
    }

    fn add_book(&self, book: &Value) -> Answer {
        let request = self.client.post(format!("{}/books", self.url));
        Answer::of(
            request
                .content_type("application/json")
                .send(book.to_string()),
        )
    }

    fn sign_up(&self, fields: &[(&str, &str)]) -> Answer {
        Answer::of(
            self.client
                .post(format!("{}/signup", self.url))
                .send_form(fields.iter().copied()),
        )
    }

    /// Every book that following `rel="next"` gives. `between` runs before each further page.
    fn walk(&self, path: &str, mut between: impl FnMut()) -> Vec<Value> {
        let (mut books, mut page) = (Vec::new(), self.get(path));
        loop {
            assert_eq!(page.0.status(), 200, "{}", page.0.body());
            books.extend(page.json().as_array().unwrap().iter().cloned());
            let Some(next) = page.next() else {
                return books;
            };
            between();
            page = Answer::of(self.client.get(next).call());
        }
    }
}

impl Drop for Shop {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

impl Answer {
    fn of(response: Result<Response<Body>, ureq::Error>) -> Self {
        Self(
            response
                .unwrap()
                .map(|mut body| body.read_to_string().unwrap()),
        )
    }

    fn header(&self, name: &str) -> &str {
        self.0.headers()[name].to_str().unwrap()
    }

    fn json(&self) -> Value {
        serde_json::from_str(self.0.body()).unwrap()
    }

    fn next(&self) -> Option<&str> {
        let mut links = self.0.headers().get("link")?.to_str().unwrap().split(", ");
        links.find_map(|link| link.strip_prefix('<')?.strip_suffix(r#">; rel="next""#))
    }

    /// The fields that a problem document names.
    #[track_caller]
    fn refused_fields(&self) -> Vec<Value> {
        assert_eq!(self.0.status(), 400, "{}", self.0.body());
        assert_eq!(self.header("content-type"), "application/problem+json");
        self.json()["errors"]
            .as_array()
            .unwrap()
            .iter()
            .map(|error| error["field"].clone())
            .collect()
    }
}

fn ids(books: &[Value]) -> Vec<u64> {
    books
        .iter()
        .map(|book| book["id"].as_u64().unwrap())
        .collect()
}

/// A valid book, with an ISBN of its own for each number.
fn book(title: &str, number: usize) -> Value {
    let digits = format!("9799100{number:05}");
    let sum: u32 = digits
        .chars()
        .zip([1, 3].repeat(6))
        .map(|(digit, by)| digit.to_digit(10).unwrap() * by)
        .sum();
    let isbn = format!("{digits}-{}", (10 - sum % 10) % 10);
    json!({"title": title, "author": "A. Tester", "genre": "poetry", "isbn": isbn, "year": 2020, "price_cents": 950})
}

#[test]
fn following_next_gives_every_book_once() {
    let shop = Shop::start();
    for path in [
        "/books",
        "/books?pagesize=7",
        "/books?pagesize=9999",
        "/books/by-title",
        "/books/by-title?pagesize=7",
    ] {
        let mut ids = ids(&shop.walk(path, || {}));
        ids.sort_unstable();
        assert_eq!(ids, Vec::from_iter(1..=STOCK), "{path}");
    }
}

#[test]
fn lists_follow_ldp_paging() {
    let shop = Shop::start();
    for (added, path) in ["/books", "/books/by-title"].into_iter().enumerate() {
        let whole = shop.get(path);
        assert_eq!(
            whole.json().as_array().unwrap().len(),
            STOCK as usize + added
        );
        assert!(!whole.0.headers().contains_key("link"));
        assert_eq!(whole.header("vary"), "Prefer");

        let request = shop.client.get(format!("{}{path}", shop.url));
        let request = request.header("prefer", r#"return=representation; max-member-count="7""#);
        let redirect = Answer::of(request.config().max_redirects(0).build().call());
        assert_eq!(redirect.0.status(), 303);

        let first = || Answer::of(shop.client.get(redirect.header("location")).call());
        let (url, etag) = (&shop.url, whole.header("etag"));
        let canonical = format!(r#"<{url}{path}>; rel="canonical"; etag={etag}"#);
        assert_eq!(first().json().as_array().unwrap().len(), 7);
        assert!(first().header("link").contains(&canonical));

        shop.add_book(&book("Zephyr", added));
        assert!(!first().header("link").contains(&canonical));
    }
}

#[test]
fn a_long_query_loses_no_page() {
    let shop = Shop::start();
    let path = format!("/books?pagesize=50&unread={}", "x".repeat(5000));
    assert_eq!(ids(&shop.walk(&path, || {})), Vec::from_iter(1..=STOCK));
}

#[test]
fn a_search_holds_on_every_page() {
    let shop = Shop::start();
    let mut wanted = shop.walk("/books", || {});
    wanted.retain(|book| {
        book["author"].as_str().unwrap().starts_with("Zoë ") && book["genre"] == "poetry"
    });
    assert!(wanted.len() > 4);
    assert_eq!(
        shop.walk("/books?q=+zo%C3%AB&genre=poetry&pagesize=2", || {}),
        wanted
    );
    assert_eq!(shop.get("/books?q=%25").json(), json!([]));
}

#[test]
fn cursors_give_every_book_once_while_books_are_added() {
    let shop = Shop::start();
    let mut ahead = Vec::new();
    let mut added = 0;
    let books = shop.walk("/books/by-title?pagesize=25", || {
        // The first sorts before every book that has been read, the second after them all.
        for title in ["100 Sonnets", "Zephyr"] {
            added += 1;
            let answer = shop.add_book(&book(title, added));
            assert_eq!(answer.0.status(), 201, "{}", answer.0.body());
            ahead.extend(answer.json()["id"].as_u64().filter(|_| title == "Zephyr"));
        }
    });
    assert!(ahead.len() >= 14);
    let expected: HashSet<u64> = (1..=STOCK).chain(ahead).collect();
    assert_eq!(books.len(), expected.len());
    assert_eq!(HashSet::from_iter(ids(&books)), expected);
}

#[test]
fn a_bad_parameter_is_a_problem_that_names_it() {
    let shop = Shop::start();
    assert_eq!(shop.get("/books?page=x").refused_fields(), ["page"]);
    assert_eq!(
        shop.get("/books?genre=cookery&max_price_cents=-1")
            .refused_fields(),
        ["genre", "max_price_cents"]
    );
    assert_eq!(
        shop.get("/books/by-title?cursor=x").refused_fields(),
        ["cursor"]
    );
    assert_eq!(shop.get("/books/x").refused_fields(), ["id"]);
    assert_eq!(shop.get("/books/9999").0.status(), 404);
}

#[test]
fn a_book_is_cleaned_and_added_once() {
    let shop = Shop::start();
    let added = shop.add_book(&book("  Two   Herons ", 1));
    assert_eq!(added.0.status(), 201);
    let stored = shop.get(added.header("location")).json();
    assert_eq!(
        (&stored["title"], &stored["isbn"]),
        (&json!("Two Herons"), &json!("9799100000010"))
    );

    assert_eq!(shop.add_book(&book("Again", 1)).refused_fields(), ["isbn"]);
    let broken = json!({"title": " ", "author": 7, "genre": "poetry", "isbn": "1", "year": "soon"});
    assert_eq!(
        shop.add_book(&broken).refused_fields(),
        ["title", "author", "isbn", "year", "price_cents"]
    );
}

#[test]
fn a_compressed_book_is_added() {
    let shop = Shop::start();
    let mut body = GzEncoder::new(Vec::new(), Compression::fast());
    write!(body, "{}", book("Pressed Flowers", 1)).unwrap();
    let body = body.finish().unwrap();
    let send = |encoding| {
        let request = shop.client.post(format!("{}/books", shop.url));
        let request = request.content_type("application/json");
        Answer::of(request.header("content-encoding", encoding).send(&body))
    };
    assert_eq!(send("gzip").json()["title"], "Pressed Flowers");
    assert_eq!(send("br").json()["status"], 415);
}

#[test]
fn the_form_comes_back_with_errors_and_escaped_text() {
    let shop = Shop::start();
    let mut fields = [
        ("name", r#""><script>"#),
        ("email", "Reader@example.com"),
        ("genre", "poetry"),
        ("terms", "on"),
    ];
    let refused = shop.sign_up(&fields);
    let page = refused.0.body();
    assert_eq!(refused.0.status(), 400);
    assert!(
        page.contains(r#"value="&quot;&gt;&lt;script&gt;""#) && !page.contains("<script>"),
        "{page}"
    );
    assert!(
        page.contains(r#"<ul class="error" id="email-error""#),
        "{page}"
    );
    assert_eq!(page.matches(r#"<ul class="error""#).count(), 1);

    fields[1].1 = "new@example.com";
    let welcome = shop.sign_up(&fields);
    assert!(
        welcome
            .0
            .body()
            .contains("Welcome, &quot;&gt;&lt;script&gt;"),
        "{}",
        welcome.0.body()
    );
    assert_eq!(shop.sign_up(&fields).0.status(), 400);
}

#[test]
fn the_textarea_takes_what_its_maxlength_allows() {
    let shop = Shop::start();
    assert!(shop.get("/signup").0.body().contains(r#"maxlength="280""#));
    // A browser counts each line break once, and sends it as two characters.
    let is_refused = |last: &str| {
        let about = "a\r\n".repeat(139) + last;
        let page = shop.sign_up(&[("about", &about)]);
        page.0.body().contains(r#"id="about-error""#)
    };
    assert!(!is_refused("ab") && is_refused("abc"));
}

#[test]
fn a_bad_port_or_a_missing_settings_file_is_named() {
    let complaint = |program: &mut Command| {
        let output = program.output().unwrap();
        assert!(!output.status.success());
        String::from_utf8(output.stderr).unwrap()
    };
    assert!(complaint(program().args(["--port", "http"])).contains("--port takes a number"));
    let elsewhere = concat!(env!("CARGO_MANIFEST_DIR"), "/tests");
    assert!(complaint(program().env("REQSIEVE_CONFIG_DIR", elsewhere)).contains("bookshop.ini"));
}

#[test]
fn the_openapi_document_has_the_rules() {
    let document = Shop::start().get("/openapi.json").json();
    let paths = &document["paths"];
    let parameters = |path: &str| -> Vec<Value> {
        let all = paths[path]["get"]["parameters"].as_array().unwrap();
        all.iter()
            .map(|parameter| parameter["name"].clone())
            .collect()
    };
    assert_eq!(
        parameters("/books"),
        ["page", "pagesize", "q", "genre", "max_price_cents"]
    );
    assert_eq!(
        parameters("/books/by-title"),
        ["cursor", "pagesize", "q", "genre", "max_price_cents"]
    );
    assert_eq!(parameters("/books/{id}"), ["id"]);

    let body = &paths["/books"]["post"]["requestBody"]["content"]["application/json"]["schema"];
    assert_eq!(body["$ref"], "#/components/schemas/NewBook");
    let book = &document["components"]["schemas"]["NewBook"];
    assert_eq!(book["properties"]["title"]["maxLength"], 200);
    assert_eq!(book["required"].as_array().unwrap().len(), 6);
    assert_eq!(book["properties"]["year"]["minimum"], 1450);
    assert_eq!(
        book["properties"]["isbn"]["examples"],
        json!(["9780306406157"])
    );
}
