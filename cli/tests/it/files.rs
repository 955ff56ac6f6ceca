use serde_json::json;

use crate::{feed, program, run, utf16};

#[test]
fn files_are_read_as_people_save_them() {
    let json = "{\"a\":\"caféਊ\"}\r\n";
    for (format, text) in [
        ("json", json),
        ("jsonl", json),
        ("query", "a=caféਊ\r\n"),
        ("ini", "a = caféਊ\r\n"),
    ] {
        let marked = format!("\u{FEFF}{text}");
        for (options, bytes) in [
            ("", text.into()),
            ("", marked.clone().into()),
            ("--encoding latin1", marked.clone().into()),
            ("", utf16(&marked, u16::to_le_bytes)),
            ("", utf16(&marked, u16::to_be_bytes)),
            ("--encoding utf-16le", utf16(text, u16::to_le_bytes)),
            ("--encoding utf-16be", utf16(text, u16::to_be_bytes)),
        ] {
            let ran = run(&format!("parse --format {format} {options}"), &bytes);
            assert_eq!(
                ran.json(),
                json!({"a": "caféਊ"}),
                "{format} {options} {bytes:x?}"
            );
        }
    }
}

#[test]
fn a_request_may_be_saved_as_utf16() {
    let request = "\u{FEFF}POST / HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\nContent-Length: 10\r\n\r\n{\"a\":\"é\"}\r\n";
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let mut bytes = utf16(request, order);
        let ran = run("parse --format http", &bytes);
        assert_eq!(ran.json()["post"], json!({"a": "é"}));
        bytes.pop();
        assert!(run("parse --format http", &bytes).stdout.contains("UTF-16"));
    }
}

#[test]
fn blank_lines_after_a_query_are_not_part_of_it() {
    let ran = run("parse --format query", "a=1 \r\n  \r\n\t");
    assert_eq!(ran.json(), json!({"a": "1 "}));
}

#[test]
fn a_legacy_encoding_must_be_named() {
    let json = &b"{\"a\":\"caf\xE9\"}"[..];
    for (format, bytes) in [
        ("json", json),
        ("jsonl", json),
        ("query", b"a=caf%E9"),
        ("ini", b"a=caf\xE9"),
    ] {
        assert_eq!(
            run(&format!("parse --format {format}"), bytes).status,
            1,
            "{format}"
        );
        assert_eq!(
            run(
                &format!("parse --format {format} --encoding windows-1252"),
                bytes
            )
            .json(),
            json!({"a": "café"})
        );
    }
}

#[test]
fn a_rule_file_may_be_in_the_named_encoding() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("IN.JSON"), b"{\"a\":\"\xE9\"}").unwrap();
    let check = |options| {
        feed(
            program(&format!("check --rules rules.toml IN.JSON {options}")).current_dir(&folder),
            "",
        )
    };
    for rules in [
        "fields.a = 'replace:é,e'".as_bytes(),
        b"fields.a = 'replace:\xE9,e'\r\n",
    ] {
        std::fs::write(folder.path().join("rules.toml"), rules).unwrap();
        assert_eq!(
            check("--encoding latin1").json()["values"],
            json!({"a": "e"})
        );
    }
    assert_eq!(check("").status, 2);
}

#[test]
fn a_missing_file_or_a_folder_is_unreadable_input() {
    for name in ["missing.json", "missing.jsonl", "--format jsonl ."] {
        let ran = run(&format!("parse {name}"), "");
        assert_eq!(
            (ran.status, &ran.json()["errors"][0]["code"]),
            (1, &json!("unreadable_file")),
            "{name}"
        );
    }
}
