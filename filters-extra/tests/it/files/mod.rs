mod media;
mod pictures;
mod store;
mod subtypes;

use proptest::prelude::*;
use reqsieve_core::{Pipeline, Upload};
use reqsieve_filters_extra::*;

use crate::support::*;

fn gif(name: &str, width: u16, height: u16) -> Upload {
    Upload::new(
        name,
        None,
        [
            &b"GIF89a"[..],
            &width.to_le_bytes(),
            &height.to_le_bytes(),
            &[0; 8],
        ]
        .concat(),
    )
}

fn text(name: &str, declared_type: &str, content: &str) -> Upload {
    Upload::new(name, Some(declared_type), content)
}

#[test]
fn the_content_decides_the_type() {
    let pretenders = [
        text("a.gif", "image/gif", "GIF89a<script>"),
        text("a.gif", "image/gif", ""),
    ];
    for rule in [
        file() | image(),
        image().allow_svg().into(),
        mimes(["GIF", ".png"]),
        mimetypes(["image/*"]),
    ] {
        assert_verdicts(rule, &[gif("a.txt", 1, 1)], &pretenders);
    }
    assert_verdicts(
        "mimes:txt,csv",
        &[],
        &[gif("a.txt", 1, 1), text("a.txt", "text/plain", "<html>")],
    );
}

#[test]
fn an_extension_with_a_capital_is_known_in_either_case() {
    for rule in ["mimes:Z", "mimes:z"] {
        let compressed = Upload::new("a.Z", None, *b"\x1F\x9D\x90a\0");
        assert_verdicts(rule, &[compressed], &[gif("a.Z", 1, 1)]);
    }
}

#[test]
fn names_tell_only_plain_text_apart() {
    let tables = [
        text("a.CSV", "application/vnd.ms-excel", "a,b"),
        text("blob", "text/csv; charset=utf-8", "a,b"),
    ];
    let others = [
        text("a.txt", "text/plain", "a,b"),
        text("a", "text/*", "a,b"),
        text("a.csv", "text/csv", "<svg/>"),
    ];
    assert_verdicts("mimes:csv", &tables, &others);
    assert_verdicts("mimetypes:text/csv", &tables, &others);
    assert_verdicts(
        "mimes:txt",
        &[text("README", "application/octet-stream", "words")],
        &tables,
    );
}

#[test]
fn a_php_name_passes_only_where_php_is_asked_for() {
    let script = [text("a.php", "text/plain", "<?php echo 1;")];
    assert_verdicts("image", &[], &[gif("a.phtml", 1, 1)]);
    assert_verdicts("mimetypes:text/*", &[], &script);
    assert_verdicts("mimes:php", &script, &[]);
}

#[test]
fn extensions_look_at_the_name_alone() {
    let named = |names: [&str; 3]| names.map(|name| gif(name, 1, 1));
    assert_verdicts(
        extensions(["png", "tar.gz"]),
        &named(["a.PNG", "a.tar.gz", "é.png"]),
        &named(["png", "a.gz", "a.éng"]),
    );
}

#[test]
fn dimensions_name_the_limit_that_is_broken() {
    let rule = || dimensions().min_width(100).max_height(500).ratio(3, 2);
    assert_verdicts(
        rule(),
        &[gif("a", 600, 400), gif("a", 500, 333)],
        &[gif("a", 0, 0), text("a.gif", "image/gif", "words")],
    );
    assert_eq!(
        message(rule(), gif("a", 60, 40)),
        "value must be at least 100 pixels wide"
    );
    assert_eq!(
        message(rule(), gif("a", 900, 600)),
        "value must be at most 500 pixels high"
    );
    assert_eq!(
        message(rule(), gif("a", 600, 410)),
        "value must have an aspect ratio of 3/2"
    );
    assert_verdicts(
        "dimensions:min_ratio=1,max_ratio=1.5",
        &[gif("a", 2, 2), gif("a", 3, 2)],
        &[gif("a", 1, 2), gif("a", 4, 2)],
    );
}

#[test]
fn paths_are_files_or_folders() {
    assert_verdicts(path_is_file(), &["Cargo.toml"], &["src", "a\0b"]);
    assert_verdicts(path_is_dir(), &["src"], &["Cargo.toml"]);
}

#[test]
fn rules_that_cannot_work_are_refused() {
    assert_bad_rule("mimes:image/png", "`mimetypes`");
    assert_bad_rule("mimes:pgn", "cannot be told");
    assert_bad_rule("mimetypes:png", "`mimes`");
    assert_bad_rule("dimensions", "a limit is needed");
    assert_bad_rule("dimensions:ratio=3/0", "expected a ratio");
}

proptest! {
    #[test]
    fn a_damaged_image_is_the_senders_fault(
        start in prop::sample::select(vec![
            &b"\xFF\xD8\xFF"[..], b"\x89PNG\r\n\x1A\n", b"BM\0", b"RIFF\0\0\0\0WEBPVP8", b"II*\0\x08\0\0\0", b"II+\0\x08\0\0\0", b"\0\0\x01\0",
            b"8BPS\0", b"\xFF\x0A", b"\0\0\0\x0CJXL \r\n\x87\n", b"\0\0\0\x10ftypheic\0\0\0\0", b"\0\0\0\x10ftypavif\0\0\0\0",
        ]),
        rest in prop::collection::vec(prop_oneof![Just(0), Just(255), any::<u8>()], 0..80),
    ) {
        let upload = Upload::new("a", None, [start, &rest].concat());
        let report = Pipeline::new("dimensions:min_width=1").unwrap().check(upload).err();
        prop_assert!(report.is_none_or(|report| report.status() == 400));
    }
}
