//! `--lang` and `--messages`.

use super::{feed, program, run, utf16};

const CHECK: &str = "check --format json --rule first_name=required";

#[test]
fn a_laravel_translation_adds_a_language() {
    let folder = tempfile::tempdir().unwrap();
    let text = "\u{FEFF}{\r\n\"required\": \":Attribute é obrigatório\"}";
    std::fs::write(folder.path().join("pt.json"), utf16(text, u16::to_le_bytes)).unwrap();
    let ran = |arguments: &str, input| {
        let mut command = program(&format!("{arguments} --messages pt_BR=pt.json"));
        feed(command.current_dir(&folder), input)
    };
    let request = "GET / HTTP/1.1\r\nHost: a\r\nAccept-Language: pt-BR\r\n\r\n";
    for ran in [
        ran(&format!("{CHECK} --lang pt-BR"), "{}"),
        ran("check --format http --rule first_name=required", request),
        ran(
            "export --as html --rule first_name=required --lang pt-BR",
            "",
        ),
    ] {
        assert!(
            ran.stdout.contains("First name é obrigatório"),
            "{}",
            ran.stdout
        );
        assert_eq!(ran.stderr, "");
    }
}

#[test]
fn a_language_without_messages_is_a_warning() {
    let ran = run(&format!("{CHECK} --lang nl"), "{}");
    assert_eq!(ran.status, 1);
    assert_eq!(ran.json()["errors"][0]["detail"], "first_name is required");
    assert!(ran.stderr.contains("--messages nl=FILE"), "{}", ran.stderr);
    for known in ["en-GB", "de_CH"] {
        assert_eq!(run(&format!("{CHECK} --lang {known}"), "{}").stderr, "");
    }
}

#[test]
fn a_message_file_that_cannot_be_used_is_an_error() {
    for (argument, cause) in [
        ("nl=gone.json", "gone.json"),
        ("nl.json", "`=`"),
        ("nl=validation.php", "json_encode"),
    ] {
        let ran = run(&format!("{CHECK} --messages {argument}"), "{}");
        assert_eq!(ran.status, 2);
        assert!(ran.stderr.contains(cause), "{}", ran.stderr);
    }
}
