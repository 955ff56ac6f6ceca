//! Warnings about mistakes in rules.

mod derived;
mod not_strict;
mod owners;
mod sound;

use reqsieve::plugin::*;
use reqsieve::{Field, Messages, Pipeline, Registry, RuleSet, RuleSetBuilder};

/// The warnings about a rule file.
fn warnings(file: &str) -> Vec<String> {
    let rules = RuleSetBuilder::from_toml(file).and_then(RuleSetBuilder::build);
    let warnings = rules.unwrap_or_else(|error| panic!("{error}")).warnings();
    warnings.iter().map(ToString::to_string).collect()
}

/// Each row is the inside of a `fields` table, and part of the one warning that it gets.
#[track_caller]
fn assert_warns(rows: &[(&str, &str)]) {
    let problems = rows.iter().filter_map(|(fields, says)| {
        let found = warnings(&format!("fields = {{ {fields} }}"));
        (found.len() != 1 || !found[0].contains(says)).then(|| format!("{fields}: {found:?}"))
    });
    let problems: Vec<_> = problems.collect();
    assert!(problems.is_empty(), "\n{}", problems.join("\n"));
}

#[test]
fn misspelt_names_get_the_name_that_was_meant() {
    assert_warns(&[
        ("v = 'after:tomorow'", "mean `tomorrow`"),
        ("start = 'date', v = 'before:strat'", "mean `start`"),
        ("kind = 'string', v = 'required_if:knid,a'", "mean `kind`"),
        (
            "budget = 'integer', v = 'integer|max:{budgte}'",
            "mean `budget`",
        ),
        (
            "'home.city' = 'string', v = 'same:hmoe.city'",
            "mean `home.city`",
        ),
        (
            "kind = 'string', v = 'when:a,(filled),(same:Kind)'",
            "mean `kind`",
        ),
        (
            "'a.*.from' = 'date', 'a.*.to' = 'after:from'",
            "mean `a.*.from`",
        ),
        (
            "'a.*.from' = 'date', 'a.*.to' = 'after:a.from'",
            "mean `a.*.from`",
        ),
        ("'a.pin' = 'string', 'a.again' = 'same:pin'", "mean `a.pin`"),
        ("'tags[]' = 'string'", "write `tags.*`"),
        ("v = 'same:user[name]'", "write `user.name`"),
        ("v = { rules = 'string', from = 'query' }", "mean `get`"),
        ("v = { rules = 'string', from = 'POST' }", "mean `post`"),
        ("v = 'equals:{locl:token}'", "mean `local`"),
    ]);
}

#[test]
fn arguments_that_mislead_are_found() {
    assert_warns(&[
        ("v = 'not_in:root, admin'", "write `admin`"),
        ("v = 'in:a ,b'", "write `a`"),
        ("v = 'required_if:kind, firm'", "write `firm`"),
        ("v = 'ends_with:.a, .b'", "write `.b`"),
        ("v = 'date_format:F j, Y'", "write `Y`"),
        ("v = 'string|replace:{old},x'", "`{old}` is plain text"),
        (
            "id = 'string', v = 'regex:/^{id}-/'",
            "`{id}` is plain text",
        ),
        (
            "id = 'string', v = [{ in = ['{id}'] }]",
            "`{id}` is plain text",
        ),
    ]);
}

#[test]
fn messages_that_mean_nothing_are_found() {
    assert_warns(&[
        (
            "post = { message = 'required|string' }",
            "looks like a rule",
        ),
        ("post = { label = 'required' }", "looks like a rule"),
        (
            "v = { rules = 'required', messages = { requird = 'x' } }",
            "mean `required`",
        ),
        (
            "v = { rules = 'required', messages = { email = 'x' } }",
            "has no `email`",
        ),
        (
            "v = { rules = 'string|min:1', messages = { 'min.string' = 'x' } }",
            "`min.text`",
        ),
        (
            "v = { rules = 'required', message = '{feild}!' }",
            "mean `{field}`",
        ),
        (
            "v = { rules = 'string|min:1', messages = { min = '{max}' } }",
            "`{max}` is shown",
        ),
        (
            "v = [{ rule = 'required', message = '{attribute}!' }]",
            "mean `{field}`",
        ),
        (
            "v = { rules = 'string|min:1', message = 'At least :min' }",
            "write `{min}`",
        ),
    ]);
    let found = warnings("messages = { 'name.required' = 'x', max = 'The :Attribute' }");
    assert!(
        found[0].contains("no filter is called `name`") && found[1].contains("`{field}`"),
        "{found:?}"
    );

    let file = "[messages]\nrequird = 'x'\nmin = '{mni}'\nown_code = '{own}'";
    let messages = Messages::new().with_toml("nl", file).unwrap();
    let found = Registry::new().with_messages(messages).warnings().unwrap();
    let found: Vec<_> = found
        .iter()
        .filter(|warning| warning.file().is_none())
        .collect();
    assert!(
        found.len() == 2 && found[0].cause().contains("mean `{min}`"),
        "{found:?}"
    );
}

#[test]
fn rules_that_no_value_passes_are_found() {
    assert_warns(&[
        (
            "v = 'integer|trim|email'",
            "after `integer` the value is a number",
        ),
        ("v = 'email|numeric'", "no value can pass"),
        ("v = 'list|url'", "write `each:(url)`"),
        ("v = 'boolean|max:1'", "no value can pass"),
        ("v = 'string|max:2MB'", "takes a file"),
        ("v = 'integer|in:low,high'", "no value can pass"),
        ("v = 'each:(image|integer)'", "no value can pass"),
        ("v = 'string', 'v.a' = 'string'", "cannot have the children"),
        (
            "v = 'string|min:5|max:3'",
            "at most 3 for `max`, but at least 5 for `min`",
        ),
        ("v = 'gt:5|integer|lte:5'", "above 5"),
        ("v = 'string|min_length:5|max:3'", "no value can pass"),
        (
            "v = 'required|prohibited'",
            "0 for `prohibited`, but 1 for `required`",
        ),
        ("v = 'digits:4|min_digits:5'", "number of digits"),
        ("v = 'file|min:2MB|max:1000'", "no value can pass"),
        (
            "v = 'after:2024-01-01|before:2020-01-01'",
            "no value can pass",
        ),
        ("v = 'php_int:min_range=2,max_range=1'", "swap them"),
        (
            "v = 'default:x|integer'",
            "the default \"x\" fails `integer`",
        ),
        ("v = 'default:c|any:(in:a),(in:b)'", "fails `any`"),
        (
            "v = 'default:x|integer', w = 'string|unique:users'",
            "fails `integer`",
        ),
    ]);
}

#[test]
fn a_size_rule_or_text_sanitizer_needs_a_type() {
    assert_warns(&[
        ("v = 'required|max:3'", "add a type rule"),
        ("v = 'min_length:8|confirmed'", "add a type rule"),
        ("v = 'required|escape_html'", "add a type rule"),
        ("v = 'list|each:(max:3)'", "add a type rule"),
        ("v = 'when:a,(filled),(max:3)'", "add a type rule"),
    ]);
}

#[test]
fn a_warning_names_its_place_once() {
    let found = warnings("every_field = 'not_in:a, b'\nfields = { v = 'string', w = 'string' }");
    assert!(
        found.len() == 1 && found[0].starts_with("field `every_field`"),
        "{found:?}"
    );

    let rules = RuleSet::builder()
        .field("n", "integer|email")
        .build()
        .unwrap();
    let warning = &rules.warnings()[0];
    assert_eq!(
        (warning.field(), warning.rule(), warning.position()),
        (Some("n"), Some("integer|email"), Some(8))
    );
}

#[test]
fn strict_makes_a_warning_an_error() {
    let rules = RuleSetBuilder::from_toml("strict = true\nfields = { v = 'max:3' }").unwrap();
    assert!(rules.to_toml().unwrap().contains("strict = true"));
    assert!(RuleSet::builder().merge(rules.clone()).build().is_err());
    assert!(rules.clone().field("v", "string").build().is_ok());

    let (lenient, registry) = (rules.strict(false), Registry::new().with_strict(true));
    assert!(lenient.clone().build().is_ok() && lenient.build_with(&registry).is_err());
    assert!(Pipeline::with_registry("list|url", &registry).is_err());
    // `derived` has types with warnings.
    assert!(registry.check_all().is_err() && Registry::new().check_all().is_ok());
}

#[test]
fn deny_warnings_makes_a_warning_an_error() {
    let file = "deny_warnings = true\nfields = { v = 'max:3' }";
    let rules = RuleSetBuilder::from_toml(file).unwrap();
    assert!(rules.to_toml().unwrap().contains("deny_warnings = true"));
    assert!(RuleSet::builder().merge(rules.clone()).build().is_err());
    assert!(rules.clone().field("v", "string").build().is_ok());

    let lenient = rules.deny_warnings(false);
    let registry = Registry::new().with_deny_warnings(true);
    assert!(lenient.clone().build().is_ok() && lenient.build_with(&registry).is_err());
    assert!(registry.check_all().is_err());
}

#[test]
fn a_plugin_warns_about_its_own_arguments() {
    #[derive(Deserialize, Serialize)]
    struct Percent {
        most: u32,
    }

    impl Validator for Percent {
        fn validate(&self, _: &Value<'_>, _: &Scope<'_>) -> Verdict {
            Ok(())
        }

        fn lint(&self, lint: &mut Lint<'_>) {
            if self.most > 100 {
                lint.warn("use 100 or less");
            }
        }
    }

    let registry = Registry::new().with_filter(Filter::validator::<Percent>("percent"));
    let warnings = |rule| {
        let rules = RuleSet::builder().field("v", rule).build_with(&registry);
        rules.unwrap().warnings()
    };
    assert_eq!(warnings("percent:101")[0].cause(), "use 100 or less");
    // It says nothing about kinds, so it may suit any, and may be the type rule.
    assert_eq!(warnings("percent:1|max:3"), []);
    assert_eq!(warnings("list|percent:1"), []);
}

#[test]
fn a_closure_is_not_run_and_may_have_codes_of_its_own() {
    let check = Rule::validator("own", |_, _| panic!("a closure was run"));
    let field = Field::new(check | "default:1").message_for("taken", "{by} has it");
    assert_eq!(
        RuleSet::builder()
            .field("v", field)
            .build()
            .unwrap()
            .warnings(),
        []
    );
}
