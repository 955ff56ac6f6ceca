use proptest::prelude::*;

use super::*;

fn parse_as(text: &[u8], dialect: IniDialect) -> Result<Value<'static>, IniError> {
    Ok(IniFile::parse("ini", text, &Settings::new().ini_dialect(dialect))?.values)
}

fn parse(text: &[u8]) -> Result<Value<'static>, IniError> {
    parse_as(text, IniDialect::Php)
}

fn read(text: &str) -> String {
    parse(text.as_bytes()).unwrap().to_string()
}

#[test]
fn values_are_read_as_php_reads_them() {
    for (typed, value) in [
        ("two  words\t; note", "two  words"),
        ("#ff0000", "#ff0000"),
        ("Issue #42", "Issue #42"),
        ("; unset", ""),
        (r#"" x;y # z " ; "note""#, " x;y # z "),
        (r#"'say "hi"'"#, r#"say "hi""#),
        (r#""say \"hi\"""#, r#"say "hi""#),
        (r#""a\nb\\c\$d\'""#, r"a\nb\c$d\'"),
        (r#""C:\app\""#, r"C:\app\"),
        (r"'C:\\app\'", r"C:\\app\"),
        (r"C:\app\", r"C:\app\"),
        (r#"'5" x 3'"'""#, r#"5" x 3'"#),
        ("\"one\r\n\n  ; two\"", "one\r\n\n  ; two"),
        (r#"'${a}' "\${b}""#, "${a}${b}"),
        // PHP turns these into something else, or refuses them.
        ("off", "off"),
        ("O'Brien's", "O'Brien's"),
        ("5\"", "5\""),
        (
            "https://example.com/?a=1&b=(2)",
            "https://example.com/?a=1&b=(2)",
        ),
    ] {
        for end in ["\n", "\r\n", "\r"] {
            let values = parse(format!("a = {typed}{end}b = 2").as_bytes()).unwrap();
            assert_eq!(values.get("a").as_str(), Some(value), "{typed}");
            assert_eq!(values.get("b").as_str(), Some("2"), "{typed}");
        }
    }
}

#[test]
fn quotes_within_a_value_stay() {
    for typed in [
        r#"The "Old Mill" Inn"#,
        r#""Old Mill" Inn's"#,
        r#"rock 'n' roll"#,
        r#"{"env": "a;b", "x": "\" # "}"#,
        r#""a", "b""#,
        r#""C:\Program Files\a.exe" --now"#,
        r#"a "b" 5""#,
    ] {
        for end in ["", " ; note", "\r\nb = \"2\""] {
            let values = parse(format!("a = {typed}{end}").as_bytes()).unwrap();
            assert_eq!(values.get("a").as_str(), Some(typed));
        }
    }
}

#[test]
fn an_option_file_is_read_as_mysql_reads_it() {
    let file = "!includedir /etc/x\n[s]\n; note\ndsn = a=1;b=2 # note\nquick # note\n\
                q = \"x # \\\"y\"\ne = a\\tb\\q\nv = ${x}\nl[] = 1";
    assert_eq!(
        parse_as(file.as_bytes(), IniDialect::MySql)
            .unwrap()
            .to_string(),
        r#"{"s":{"dsn":"a=1;b=2","quick":"1","q":"x # \"y","e":"a\tb\\q","v":"${x}","l[]":"1"}}"#
    );
}

#[test]
fn a_file_is_read_as_python_reads_it() {
    let file = "[s]\n  a: x=1;y # z\n  deps =\n    one\n    # note\n\n    two>=2\n\n  bare\n\
                q = \"x\"\n!include y\n[t]";
    for end in ["\n", "\r\n", "\r"] {
        let values = parse_as(file.replace('\n', end).as_bytes(), IniDialect::Python);
        assert_eq!(
            values.unwrap().to_string(),
            r#"{"s":{"a":"x=1;y # z","deps":"\none\n\ntwo>=2","bare":"","q":"\"x\""},"t":{}}"#
        );
    }
}

#[test]
fn sections_and_brackets_make_a_tree() {
    assert_eq!(
        read("a=1\na=2\n[s]\n  ; note\n  x:y = 1\n# note\n[ \"t]\" ] ; note\n[s]\nz=2"),
        r#"{"a":"2","s":{"x:y":"1","z":"2"},"t]":{}}"#
    );
    assert_eq!(
        read("a[]=x\na[1]=y\nb[5]=x\nb[]=y\nc[\"k=\"]=x\nc[]=y\nc[k=]=z"),
        r#"{"a":["x","y"],"b":{"5":"x","6":"y"},"c":{"k=":"z","0":"y"}}"#
    );
}

#[test]
fn what_cannot_be_read_names_its_line() {
    for (text, flaw) in [
        ("stray", Flaw::NoEquals),
        ("a: 1", Flaw::NoEquals),
        ("a ; = 1", Flaw::NoEquals),
        ("= 1", Flaw::NoName),
        ("\"a\" = 1", Flaw::QuotedName),
        ("[section", Flaw::OpenBracket),
        ("a[x][y] = 1", Flaw::AfterBracket),
        ("a = \"forgotten", Flaw::OpenQuote),
        ("a = 'forgotten", Flaw::OpenQuote),
        (r#"a = "C:\app\" ; note"#, Flaw::OpenQuote),
        ("a = 1 # note", Flaw::Hash),
        ("a = \"1\" # note", Flaw::Hash),
        ("a = # note", Flaw::Hash),
        ("a = ${HOME}", Flaw::Variable),
        ("a = \"${HOME}/x\"", Flaw::Variable),
    ] {
        let error = parse(format!("x = \"1\n2\"\r\n{text}\nb = \"2\"\n").as_bytes()).unwrap_err();
        assert!(
            matches!(error, IniError::Line(3, found) if found == flaw),
            "{text}: {error}"
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(300))]

    #[test]
    fn rust_ini_takes_whatever_was_prepared(text in r#"([a1é \n\r=:;#"'\\\[\]$]|a=|\n\[s\]){0,16}"#) {
        for dialect in [IniDialect::Php, IniDialect::MySql, IniDialect::Python] {
            prop_assert!(!matches!(parse_as(text.as_bytes(), dialect), Err(IniError::Parser(_))));
        }
    }

    #[test]
    fn single_quotes_keep_any_text(text in "[^'\0]{0,20}") {
        let values = parse(format!("a = '{text}'").as_bytes()).unwrap();
        prop_assert_eq!(values.get("a"), Value::from(text));
    }
}
