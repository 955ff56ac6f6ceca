//! Holds `docs/tutorial.md` to this crate: its code, its dependencies and its responses.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::http::Request;
use serde_json::Value;
use tower::ServiceExt;

fn read(from_crate: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(from_crate);
    fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

fn page() -> String {
    read("../../docs/tutorial.md")
}

struct Block<'a> {
    prose_before: &'a str,
    language: &'a str,
    text: &'a str,
}

fn blocks(page: &str) -> Vec<Block<'_>> {
    let pieces: Vec<_> = page.split("```").collect();
    let blocks = pieces.chunks_exact(2).map(|pair| {
        let (language, text) = pair[1].split_once('\n').unwrap();
        Block {
            prose_before: pair[0],
            language,
            text,
        }
    });
    blocks.collect()
}

/// The lines of a diff's hunk on one side: `-` for before, `+` for after.
fn side(hunk: &str, sign: char) -> String {
    hunk.split_inclusive('\n')
        .filter_map(|line| line.strip_prefix([' ', sign]))
        .collect()
}

#[test]
fn following_the_page_gives_these_files() {
    let page = page();
    let mut files = BTreeMap::new();
    for block in blocks(&page) {
        let mut spans = block.prose_before.rsplit('`');
        let name = spans.find(|span| span.ends_with(".rs"));
        match block.language {
            "rust" => drop(files.insert(name.unwrap(), block.text.to_owned())),
            "diff" => {
                let file = files.get_mut(name.unwrap()).unwrap();
                for hunk in block.text.split("@@\n") {
                    let before = side(hunk, '-');
                    assert_eq!(file.matches(&before).count(), 1, "{hunk}");
                    *file = file.replace(&before, &side(hunk, '+'));
                }
            }
            other => assert!(["sh", "console"].contains(&other), "{other}"),
        }
    }
    assert!(files.contains_key("src/lib.rs") && files.contains_key("src/main.rs"));
    for (name, text) in files {
        assert_eq!(text, read(name), "{name}");
    }
}

#[test]
fn the_page_adds_these_dependencies() {
    let (page, manifest) = (page(), read("Cargo.toml"));
    let (_, lines) = manifest.split_once("[dependencies]").unwrap();
    let (lines, _) = lines.split_once("[lints]").unwrap();
    let dependencies: BTreeMap<_, _> = lines
        .lines()
        .filter_map(|line| line.split_once([' ', '.']))
        .collect();

    let mut added = BTreeSet::new();
    for command in page.lines().filter(|line| line.starts_with("cargo add ")) {
        let mut words = command.split([' ', '@']).skip(2);
        let name = words.find(|word| *word != "--dev").unwrap();
        let features = command.split("--features ").skip(1);
        for feature in features.flat_map(|list| list.split(',')) {
            let is_on = dependencies[name].contains(&format!("\"{feature}\""));
            assert!(is_on, "{command}");
        }
        added.insert(name);
    }
    assert_eq!(added, dependencies.into_keys().collect());
}

/// A command's words. Single quotes are the only quoting that the page uses.
fn words(command: &str) -> impl Iterator<Item = &str> {
    let pieces = command.split('\'').enumerate();
    pieces.flat_map(|(index, piece)| match index % 2 {
        0 => piece.split_whitespace().collect(),
        _ => vec![piece],
    })
}

/// The request that curl sends for these arguments.
fn request(arguments: &str) -> Request<Body> {
    let (mut request, mut method, mut body) = (Request::builder(), None, None);
    let mut words = words(arguments);
    while let Some(word) = words.next() {
        match word {
            "-i" | "-s" => {}
            "-X" => method = words.next(),
            "-H" => {
                let (name, value) = words.next().unwrap().split_once(": ").unwrap();
                request = request.header(name, value);
            }
            "-d" => {
                request = request.header("content-type", "application/x-www-form-urlencoded");
                body = words.next();
            }
            "--json" => {
                request = request.header("content-type", "application/json");
                body = words.next();
            }
            url => {
                let (host, path) = url.split_at(url.find('/').expect(url));
                request = request.header("host", host).uri(path);
            }
        }
    }
    request
        .method(method.unwrap_or(if body.is_some() { "POST" } else { "GET" }))
        .body(body.unwrap_or_default().to_owned().into())
        .unwrap()
}

/// Runs `curl …`, with or without `| jq PATH`, and compares what the page shows for it.
async fn replay(app: Router, command: &str, shown: &str) {
    let (curl, jq) = command.split_once(" | jq ").unwrap_or((command, ""));
    let (head, body) = app.oneshot(request(curl)).await.unwrap().into_parts();

    let mut shown_body = shown;
    if words(curl).any(|word| word == "-i") {
        let shown_head;
        (shown_head, shown_body) = shown.split_once("\n\n").unwrap();
        let unwrapped = shown_head.replace("\n      ", " ");
        let (status, headers) = unwrapped.split_once('\n').unwrap_or((&unwrapped, ""));
        assert_eq!(status, format!("HTTP/1.1 {}", head.status), "{command}");
        for header in headers.lines() {
            let (name, value) = header.split_once(": ").unwrap();
            assert_eq!(head.headers[name], value, "{command}");
        }
    }

    let body: Value = serde_json::from_slice(&to_bytes(body, usize::MAX).await.unwrap()).unwrap();
    let path = words(jq).last().unwrap_or_default();
    let pointer = path.replace(['.', '['], "/").replace(']', "");
    let shown_body: Value = serde_json::from_str(shown_body).unwrap();
    assert_eq!(body.pointer(&pointer), Some(&shown_body), "{command}");
}

#[tokio::test]
async fn the_service_gives_the_responses_that_the_page_shows() {
    let page = page();
    let mut replayed = 0;
    for step in page.split("\n## ") {
        let app = tasks::app();
        for block in blocks(step) {
            for exchange in block.text.split("$ curl ").skip(1) {
                let (command, shown) = exchange.split_once('\n').unwrap();
                replay(app.clone(), command, shown).await;
                replayed += 1;
            }
        }
    }
    assert_eq!(replayed, page.matches("\n$ ").count());
}
