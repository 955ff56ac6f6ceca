//! `reqsieve lint`.

use super::run;

#[test]
fn warnings_are_printed_with_their_place() {
    let ran = run("lint --rule n=integer|email", "");
    let warning = &ran.json()["warnings"][0];
    assert_eq!((ran.status, &*ran.stderr), (1, ""));
    assert!(
        warning["field"] == "n" && warning["position"] == 8,
        "{warning}"
    );

    let text = run("lint --output text --rule n=integer|email", "").stdout;
    assert!(
        text.starts_with("warning: no value") && text.ends_with("|         ^^^^^\n"),
        "{text}"
    );
}

#[test]
fn the_status_tells_sound_rules_from_bad_ones() {
    let ran = run("lint --rule n=integer", "");
    assert_eq!((ran.status, &*ran.stdout), (0, "{\"warnings\":[]}\n"));
    assert_eq!(run("lint --rule n=integr", "").status, 2);
}

#[test]
fn a_strict_file_is_refused_by_check_and_listed_whole_by_lint() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("rules.toml");
    std::fs::write(
        &file,
        "strict = true\nfields = { a = 'max:1', b = 'list|url' }",
    )
    .unwrap();
    let with_rules = |command| super::feed(super::program(command).arg("--rules").arg(&file), "{}");
    assert_eq!(with_rules("check --format json").status, 2);
    assert_eq!(
        with_rules("lint").json()["warnings"]
            .as_array()
            .unwrap()
            .len(),
        2
    );
}

#[test]
fn check_keeps_warnings_out_of_a_pipe() {
    let ran = run("check --format json --rule n=max:3", "{}");
    assert_eq!((ran.status, &*ran.stderr), (0, ""));
}

#[test]
fn deny_warnings_refuses_rules_with_a_warning() {
    for command in ["check --format json", "export --as html"] {
        let with_rule = |rule| run(&format!("{command} --deny-warnings --rule n={rule}"), "{}");
        assert_eq!(with_rule("max:3").status, 2);
        assert_eq!(with_rule("string|max:3").status, 0);
    }
}
