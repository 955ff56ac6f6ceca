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

/// Runs `lint` on files of these names and texts.
fn lint_files(files: &[(&str, &str)]) -> super::Ran {
    let folder = tempfile::tempdir().unwrap();
    let mut command = super::program("lint");
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
        command.arg(name);
    }
    super::feed(command.current_dir(folder.path()), "")
}

fn error_lines(ran: &super::Ran) -> Vec<usize> {
    let lines = ran.stderr.lines();
    let numbers = lines.filter_map(|line| line.strip_prefix("   = on line ")?.parse().ok());
    let numbers: Vec<_> = numbers.collect();
    assert_eq!(
        numbers.len(),
        ran.stderr.matches("error: ").count(),
        "{}",
        ran.stderr
    );
    numbers
}

#[test]
fn every_error_of_a_file_is_told_with_its_line() {
    let toml = r#"unknown = "ignore" # wrong
        [fields]
        sound = "required|type:later"
        a = "requird" # wrong
        b = "between:5,1" # wrong
        c = [
            "trim",
            { max = "many" }, # wrong
            "type:nowhere", # wrong
        ]
        "d..e" = "string" # wrong
        twice = "type:broken"
        again = "type:broken"
        [fields.pay]
        tag = "kind"
        lable = "Payment" # wrong
        variants.cash = "nope" # wrong
        variants.bank.fields.iban = "regex:/(/" # wrong
        [types]
        later = "string"
        broken = "digits_between:5,1" # wrong
        [[groups]]
        when_all = { sound = "inn:a" } # wrong
        fields.x = "string"
        fields.y = "emial" # wrong
        [[groups]] # wrong
        fields.z = "string"
    "#;
    let numbered = toml.lines().zip(1..);
    let wrong = numbered.filter(|(line, _)| line.ends_with("# wrong"));
    let wrong: Vec<usize> = wrong.map(|(_, number)| number).collect();
    let ran = lint_files(&[("rules.toml", &toml.replace('\n', "\r\n"))]);
    assert_eq!((ran.status, &*ran.stdout), (2, ""));
    assert_eq!(error_lines(&ran), wrong, "{}", ran.stderr);

    let json = "\u{FEFF}{\"fields\": {\n\"\\u00e9\": \"nope\",\n\"b\": [\"trim\",\n\"nope\"]}}";
    assert_eq!(error_lines(&lint_files(&[("rules.json", json)])), [2, 4]);
}

#[test]
fn several_files_are_linted_each_by_itself() {
    let warned = "[fields]\na = 'string'\nb = ['string',\n'list|url']";
    let ran = lint_files(&[
        ("syntax.toml", "fields = {"),
        ("warned.toml", warned),
        ("empty.json", "{}"),
        ("bad.toml", "fields.a = 'nope'"),
    ]);
    assert_eq!((ran.status, ran.stderr.matches("error: ").count()), (2, 3));
    let warning = &ran.json()["warnings"][0];
    assert!(
        warning["file"] == "warned.toml" && warning["line"] == 4,
        "{warning}"
    );

    let sound = ("sound.toml", "fields.a = 'string'");
    assert_eq!(lint_files(&[sound, ("warned.toml", warned)]).status, 1);
    assert_eq!(lint_files(&[sound, sound]).status, 0);
    assert_eq!(
        run("lint --rule a=nope --rule b=nope", "")
            .stderr
            .matches("error: ")
            .count(),
        2
    );
    assert_eq!(run("lint", "").status, 2);
}

#[test]
fn only_check_needs_the_database() {
    let rules = "--rule a=string|unique:users --rule b=integer|exists:teams,id";
    assert_eq!(run(&format!("lint {rules}"), "").status, 0);
    assert_eq!(
        run(&format!("export --as json-schema {rules}"), "").status,
        0
    );
    let ran = run(&format!("check --format json {rules}"), "{}");
    assert!(
        ran.status == 2 && ran.stderr.contains("need a database"),
        "{}",
        ran.stderr
    );
}
