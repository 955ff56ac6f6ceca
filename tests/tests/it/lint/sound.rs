//! A warning on sound rules is a bug.
//!
//! The derived types in the docs are checked by the doc test under "Warnings" in `docs/rules.md`,
//! and the bookshop's by its own test.

use std::fs;
use std::path::Path;

use reqsieve::{Pipeline, Registry, RuleError, RuleSetBuilder};
use reqsieve_tests::PAGES;

#[expect(dead_code, reason = "only its type's rules are looked at")]
#[path = "../../../../examples/actix.rs"]
mod actix_example;

fn read(from_root: &str) -> String {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    fs::read_to_string(root.join(from_root)).unwrap()
}

/// `at_least` keeps the test from passing because it has found no rules.
#[track_caller]
fn assert_silent(warnings: impl IntoIterator<Item = Vec<RuleError>>, at_least: usize) {
    let all: Vec<_> = warnings.into_iter().collect();
    assert!(all.len() >= at_least, "only {} rules were found", all.len());
    assert!(all.concat().is_empty(), "{:#?}", all.concat());
}

#[test]
fn unusual_rules_give_no_warning() {
    let file = r#"
        every_field = "trim"
        messages = { email = "{field}: no", "max.text" = "{max|a|b}", unknown_field = "{{x}} at 10:30" }
        types.card = { rules = "object", messages = { required = "required" }, fields = { pin = "digits:4" } }
        types.tree = "any:(string),(each:(type:tree))"
        [fields]
        card = "required|type:card"
        "card.pin" = "max:4"
        tree = "type:tree"
        line1 = { rules = "required", label = "email", from = "locale" }
        line3 = "required_with:line2"
        from = "date"
        "trip.from" = "date"
        "trip.to" = "after:from|before:end"
        spelt = "integer|starts_with:4|length:4|min:1000|string"
        cut = "string|min:5|truncate:3|max:3"
        chars = "string|max:3|gt:100"
        picked = "list|first|email"
        listed = "lower|in:a,b|max:1"
        quoted = 'string|not_in:a," b","{from}"|regex:/^\p{L}{2}$/u'
        spaced = "file|mimes:jpg, png"
        either = "any:(string),(integer)|max:3"
        negated = "integer|not:(email)"
        tags = "each:(trim)"
        "tags.*" = "string"
        decoded = "string|max:5|from_json|integer|min:9"
        one = "default:a|list"
        bounded = "default:5|integer|lte:spelt"
        looked_up = "string|unique:users"
        alias = { rules = "int|min:1", messages = { int = "x", min = "{min} at {position}" } }
    "#;
    let rules = RuleSetBuilder::from_toml(file).unwrap().build().unwrap();
    assert_silent([rules.warnings()], 1);
}

#[test]
fn defaults_and_bounds_that_resemble_mistakes_give_no_warning() {
    let file = r#"
        [fields]
        patched = "sometimes|boolean"
        "name.*" = "sometimes|string"
        "name.en" = "default:none"
        options = "optional|default_list|list"
        year = "date_format:Y|gte:born"
        born = "date_format:Y"
        stamp = "date_format:U|after:2020-01-01|gt:year"
        short_date = "date|max:10"
        long = "string|gt:patched"
        counted = "integer|gt:0|max:50"
        converted = "php_int|gt:0|max:50"
        chosen = "any:(integer),(float)|gt:0|max:50"
        code = "gt:0|max_length:3"
        photo = "mimes:png|gt:0|max:50"
        nested = "php_int|when:counted,(filled),(gt:0|max:50)"
    "#;
    let rules = RuleSetBuilder::from_toml(file).unwrap().build().unwrap();
    assert_silent([rules.warnings()], 1);
}

#[test]
fn conditions_that_can_hold_give_no_warning() {
    let cases = [
        ("in:firm,person", "firm,null"),
        ("trim|lower|in:firm", "firm"),
        ("in:a,b|upper", "A"),
        ("string|replace:a,aa|in:aa", "aa"),
        ("string|escape_html", "&amp;"),
        ("boolean", "true,1,yes,off"),
        ("boolean:strict", "true"),
        ("integer:strict|in:1,2", "2"),
        ("decimal:2", "5"),
        ("integer|digits:4", "7"),
        ("list|min:2|in:a,b", "a"),
        ("split|list|min:2", "a"),
        ("from_json|in:a", "a"),
        ("string|reformat_date:d.m.Y,Y-m-d", "2024-03-01"),
        ("in:a,{third}", "b"),
        ("any:(in:a),(in:b)", "b"),
    ];
    let warnings = |(other, values): (&'static str, &str)| {
        let rules = RuleSetBuilder::default().field("other", other);
        let rules = rules.field("v", format!("required_if:other,{values}"));
        rules.build().unwrap().warnings()
    };
    assert_silent(cases.map(warnings), 16);

    // Where the group does not apply, `kind` may be anything.
    let rules = RuleSetBuilder::default()
        .field("kind", "string")
        .field("v", "required_if:kind,b")
        .when_all([("mode", "in:simple")], [("kind", "in:a")]);
    assert_silent([rules.build().unwrap().warnings()], 1);
}

#[test]
fn variants_that_can_be_chosen_give_no_warning() {
    let unions = [
        "a.fields.name = 'required|string', b.fields.city = 'required|string'",
        "a = { unknown = 'reject', fields.name = 'string' }, b.fields.city = 'string'",
        "a.fields.id = 'integer', b.fields.id = 'string'",
        "a.fields.id = 'string', b.fields.id = 'nullable|string'",
        "a.fields.'x.y' = 'required', b.fields.id = 'string'",
        "a.fields.x = 'required_without:id', b.fields.y = 'string'",
        "a.fields.'*' = 'integer', b.fields.id = 'string'",
        "a.fields.id = 'integer', b = 'object'",
        "a = 'email', b = 'string'",
        "a = 'string', b = 'integer'",
        "a = 'string|max:3', b = 'string|max:9'",
        "a = 'string|max:3|trim', b = 'string|trim|max:3'",
        "a = 'secret|equals:x', b = 'secret|equals:y'",
        "a = 'list', b = 'split|list'",
    ];
    let warnings = |variants| {
        let file = format!("fields.v.variants = {{ {variants} }}");
        let rules = RuleSetBuilder::from_toml(&file).unwrap();
        rules.build().unwrap().warnings()
    };
    assert_silent(unions.map(warnings), 14);
    let tagged = "fields.v = { tag = 'kind', variants = { a = '', b = '' } }";
    let rules = RuleSetBuilder::from_toml(tagged).unwrap();
    assert_silent([rules.build().unwrap().warnings()], 1);
}

#[test]
fn the_filters_examples_give_no_warning() {
    let examples = Registry::global()
        .filters()
        .flat_map(|filter| filter.get_examples());
    let rules = examples.filter_map(|example| Pipeline::new(example.rule()).ok());
    assert_silent(rules.map(|rule| rule.warnings()), 400);
}

#[test]
fn the_example_programs_give_no_warning() {
    use reqsieve_example_plugin as _;
    let files = [
        "examples/signup.toml",
        "examples/plugin/examples/rules.toml",
    ];
    let build = |file| {
        RuleSetBuilder::from_toml(&read(file))
            .unwrap()
            .build()
            .unwrap()
    };
    assert_silent(files.map(|file| build(file).warnings()), 2);
    assert_silent(rules_between('"', &read("examples/cgi.rs")), 1);
    let mut of_types = Registry::global().warnings().unwrap();
    of_types.retain(|warning| warning.to_string().contains("examples/"));
    assert_silent([of_types], 1);
}

/// The warnings about each text between two of these marks that is a rule.
fn rules_between(mark: char, text: &str) -> Vec<Vec<RuleError>> {
    let quoted = text
        .lines()
        .flat_map(|line| line.split(mark).skip(1).step_by(2));
    // A bar is escaped in a Markdown table.
    let rules = quoted.filter_map(|rule| Pipeline::new(rule.replace("\\|", "|")).ok());
    rules.map(|rule| rule.warnings()).collect()
}

#[test]
fn the_rules_in_the_docs_give_no_warning() {
    // The section on warnings shows mistakes on purpose.
    let sections = |page: &str| -> String {
        let text = read(page);
        text.split_inclusive("\n## ")
            .filter(|section| !section.starts_with("Warnings"))
            .collect()
    };
    let text: String = PAGES.iter().map(|page| sections(page)).collect();
    let blocks = text
        .split("```")
        .filter_map(|block| block.strip_prefix("toml"));
    // Other blocks are manifests and message files.
    let files = blocks.filter_map(|block| RuleSetBuilder::from_toml(block).ok()?.build().ok());
    assert_silent(files.map(|rules| rules.warnings()), 2);
    assert_silent(
        ['`', '"', '\'']
            .into_iter()
            .flat_map(|mark| rules_between(mark, &text)),
        300,
    );
}
