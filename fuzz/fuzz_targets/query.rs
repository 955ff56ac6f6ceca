//! A form reads as `form_urlencoded` reads it, and no name upsets the second readings that rules
//! ask for: dotted names, and lists with gaps.
#![no_main]

use std::sync::LazyLock;

use reqsieve::{Form, Format, RuleSet, RuleSetBuilder, Source, Value};

static RULES: LazyLock<[RuleSet; 3]> = LazyLock::new(|| {
    let files = [
        r#"fields = { a = "list", "a.*.b" = "integer", b = "object" }"#,
        r#"fields = { a = "list|compact", "a.2" = "same:b.c", "b.c" = "trim", 'c\.d' = "string", "d.*" = "list|distinct", "d.*.*" = "nullable|integer" }"#,
        "dialect = 'laravel'\nunknown = 'reject'\nfields = { a = 'array', 'a.*.b.*' = 'required_with:a.*.c', 'b.c.d' = 'list|max:3' }",
    ];
    files.map(|file| RuleSetBuilder::from_toml(file).and_then(RuleSetBuilder::build).expect("sound rules"))
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let form = Form::query(bytes);
    let Ok(contents) = form.read() else { return };
    for rules in &*RULES {
        // The shared form remembers earlier readings, which must not show.
        assert_eq!(result(rules, &form), result(rules, &Form::query(bytes)));
    }
    let theirs: Vec<_> = form_urlencoded::parse(bytes).collect();
    if theirs.iter().any(|(name, value)| name == "_charset_" || name.contains('\u{FFFD}') || value.contains('\u{FFFD}')) {
        return;
    }
    let ours = contents.unchecked().as_map().expect("a map");
    // Each name is compared with every other, so only the first few are.
    for (name, _) in theirs.iter().take(16).filter(|(name, _)| !name.contains('[')) {
        if theirs.iter().any(|(other, _)| other.strip_prefix(&**name).is_some_and(|rest| rest.starts_with('['))) {
            continue;
        }
        let sent: Vec<_> = theirs.iter().filter(|(other, _)| other == name).map(|(_, value)| Some(value.to_string())).collect();
        let text = |value: Value<'_>| value.as_str().map(str::to_owned);
        let read: Vec<_> = match ours.get(name).expect("the name") {
            list @ Value::List(_) if sent.len() > 1 => list.entries().map(text).collect(),
            single => vec![text(single)],
        };
        assert_eq!(read, sent, "{name}");
    }
});

fn result(rules: &RuleSet, form: &Form<'_>) -> String {
    rules.check(form).map(|values| values.to_string()).unwrap_or_else(|report| {
        assert!(report.status() < 500, "{report}");
        report.render(Format::Nested)
    })
}
