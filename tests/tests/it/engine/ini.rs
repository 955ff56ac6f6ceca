//! Names in INI files whose reading depends on the rules.

use reqsieve::{Context, Limits, Settings, Sieve, rule};

use super::*;

fn checked(lines: &str, file: &str) -> String {
    let cx = Context::builder(&Settings::new()).ini(file.as_bytes());
    let cx = cx.unwrap();
    let result = fields(lines).check(&cx);
    result.map_or_else(|report| faults(&report), |values| values.to_string())
}

#[test]
fn a_dotted_name_is_the_path_that_a_rule_asks_for() {
    for (lines, file, values) in [
        ("'a.b' = 'default:1'", "a.b = 2", r#"{"a":{"b":"2"}}"#),
        (r"'a\.b' = 'string'", "a.b = 2", r#"{"a.b":"2"}"#),
        ("'s.a.b' = 'integer'", "[s]\na.b = x", "s.a.b:integer"),
        ("'s.a.b' = 'integer'", "[s.a]\nb = x", "s.a.b:integer"),
        (
            r"'s\.a.b' = 'integer'",
            "[s.a]\nb = 1",
            r#"{"s.a":{"b":1}}"#,
        ),
        ("'a.b' = 'list'", "a.b[] = 1", r#"{"a":{"b":["1"]}}"#),
        (
            "a = 'object'",
            "a.x = 1\na[y] = 2\n[a.z]\nk = 3\n[a]\nw = 4",
            r#"{"a":{"x":"1","y":"2","z":{"k":"3"},"w":"4"}}"#,
        ),
        (
            "'hosts.*.port' = 'integer'",
            "[hosts.0]\nport = 1\n[hosts.1]\nport = 2",
            r#"{"hosts":[{"port":1},{"port":2}]}"#,
        ),
        (
            "'sites.*.port' = 'integer'",
            "[sites.example.com]\nport = 1",
            r#"{"sites":{"example.com":{"port":1}}}"#,
        ),
        (
            "'pm.max' = 'integer'",
            "pm = a\npm.max = 5",
            r#"{"pm":{"max":5}}"#,
        ),
        (
            "'pm.max' = 'integer'",
            "pm.max = 5\npm = a",
            r#"{"pm":{"max":5}}"#,
        ),
        ("a = 'required_if:b.c,1'", "b.c = 1", "a:required_if"),
    ] {
        assert_eq!(checked(lines, file), values, "{lines} for {file}");
    }
}

#[test]
fn the_keys_of_a_map_keep_their_dots() {
    for lines in ["'*.*' = 'string'", "'*' = 'object'", "'*.*' = 'required'"] {
        let values = checked(lines, "[example.com]\na.b = 1");
        assert_eq!(values, r#"{"example.com":{"a.b":"1"}}"#, "{lines}");
    }
}

#[test]
fn a_repeated_name_is_a_list_where_one_is_declared() {
    let all = r#"{"s":{"a":["1","2","3"]}}"#;
    for file in [
        "[s]\na = 1\na = 2\na = 3",
        "[s]\na = 1\n[t]\n[s]\na = 2\na = 3",
        "[s]\na = 1\na[] = 2\na = 3",
        "s.a = 1\ns.a = 2\ns.a = 3",
        "s.a = 1\n[s]\na = 2\na = 3",
        "s[a] = 1\ns[a] = 2\ns[a] = 3",
    ] {
        assert_eq!(checked("'s.a' = 'list'", file), all, "{file}");
        assert_eq!(checked("'s.a.*' = 'string'", file), all, "{file}");
        assert_eq!(checked("'s.a' = 'string'", file), r#"{"s":{"a":"3"}}"#);
    }
}

#[test]
fn types_variables_and_references_read_a_configuration_file_alike() {
    #[derive(Sieve)]
    #[sieve(from = "shop")]
    struct Shop {
        load: Vec<String>,
        session: Session,
    }
    #[derive(Sieve)]
    struct Session {
        ttl: u32,
    }

    let folder = tempfile::tempdir().unwrap();
    let file = "session.ttl = 60\nload = a\nload = b";
    std::fs::write(folder.path().join("shop.ini"), file).unwrap();
    let settings = Settings::new().config_dir(folder.path());
    let cx = Context::builder(&settings).query(&b"ttl=61"[..]).unwrap();

    let shop = Shop::sieve(&cx).unwrap();
    assert_eq!((shop.load.join("+"), shop.session.ttl), ("a+b".into(), 60));
    let variable = cx
        .ns("shop")
        .unwrap()
        .get("session.ttl", rule!("default:1"));
    assert_eq!(variable.ok(), Some(60_u32));
    let rules = fields("ttl = 'integer|max:{shop:session.ttl}'");
    assert_eq!(faults(&rules.check(&cx).unwrap_err()), "ttl:max");
}

#[test]
fn dots_cannot_nest_past_the_limit() {
    let rules = rules("[fields]\na = 'type:node'\n[types.node.fields]\na = 'type:node'");
    let settings = Settings::new().limits(Limits::new().nesting(8));
    let file = format!("[{}a]", "a.".repeat(50_000));
    let cx = Context::builder(&settings).ini(file.as_bytes()).unwrap();
    let report = rules.check(&cx).unwrap_err();
    assert!(report.to_string().contains("8 levels"), "{report}");
}
