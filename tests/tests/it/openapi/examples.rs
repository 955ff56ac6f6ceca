//! A field's example: in exports, and against its rules.

use reqsieve::export::Placement;
use reqsieve::{Field, Registry, RuleSet, RuleSetBuilder, Sieve};
use serde_json::json;

fn file(toml: &str) -> RuleSetBuilder {
    RuleSetBuilder::from_toml(toml).unwrap()
}

#[test]
fn a_derived_type_exports_its_examples() {
    #[derive(Sieve)]
    #[sieve(email, example = "ann@example.com")]
    struct Email(String);

    #[derive(Sieve)]
    struct Signup {
        #[sieve(example = 34)]
        age: u8,
        #[sieve(example = ["a", "b"], each(example = "c"))]
        tags: Vec<String>,
        #[sieve(example = "bob@example.com")]
        email: Email,
    }

    let rules = Signup::rules(Registry::global()).unwrap().to_rule_set();
    assert_eq!(rules.warnings(), []);
    let schema = json!(rules.export().for_clients().json_schema());
    let fields = &schema["properties"];
    assert_eq!(fields["age"]["examples"], json!([34]));
    assert_eq!(fields["tags"]["examples"], json!([["a", "b"]]));
    assert_eq!(fields["tags"]["items"]["examples"], json!(["c"]));
    assert_eq!(fields["email"]["examples"], json!(["bob@example.com"]));
    assert_eq!(
        schema["$defs"]["Email"]["examples"],
        json!(["ann@example.com"])
    );
    let query = rules.export().openapi(Placement::Query);
    assert_eq!(json!(query.parameters())[0]["example"], 34);
}

#[test]
fn utoipa_keeps_an_example() {
    #[derive(Sieve)]
    #[sieve(utoipa)]
    struct Search {
        #[sieve(example = "heron")]
        q: String,
    }

    let parameters = <Search as utoipa::IntoParams>::into_params(|| None);
    assert_eq!(json!(parameters)[0]["example"], "heron");
    let schema = json!(<Search as utoipa::PartialSchema>::schema());
    assert_eq!(schema["properties"]["q"]["examples"], json!(["heron"]));
}

#[test]
fn a_rule_file_keeps_its_examples_and_a_field_of_that_name() {
    let written =
        file("fields.example = 'required'\nfields.n = { rules = 'integer', example = '7' }");
    let read_back: RuleSetBuilder = serde_json::from_value(json!(written)).unwrap();
    let schema = json!(read_back.build().unwrap().export().json_schema());
    assert_eq!(schema["required"], json!(["example"]));
    assert_eq!(schema["properties"]["n"]["examples"], json!([7]));
}

#[test]
fn an_example_that_fails_its_rules_is_a_warning() {
    for (field, failed) in [
        ("rules = 'string|isbn', example = '123'", Some("isbn")),
        ("rules = 'trim|string|max:2', example = ' ab '", None),
        (
            "rules = 'string|min:3|unique:users', example = 'ab'",
            Some("min"),
        ),
        ("rules = 'string|unique:users', example = 'ab'", None),
        (
            "rules = 'string|confirmed|min:3', example = 'ab'",
            Some("min"),
        ),
        ("rules = 'string|same:other', example = 'ab'", None),
        (
            "rules = 'string|when:other,(missing),(min:3)', example = 'ab'",
            None,
        ),
        (
            "rules = 'list|each:(integer)', example = [1, 'x']",
            Some("integer"),
        ),
        (
            "fields.zip = 'required', example = { city = 'Bern' }",
            Some("required"),
        ),
        ("fields.zip = 'required', example = { zip = '3011' }", None),
    ] {
        let rules = file(&format!(
            "strict = true\nfields.other = 'string'\nfields.v = {{ {field} }}"
        ));
        let warnings = rules.clone().build().unwrap().warnings();
        assert_eq!(
            warnings.len(),
            usize::from(failed.is_some()),
            "{field}: {warnings:?}"
        );
        if let Some(code) = failed {
            let cause = warnings[0].cause();
            assert!(
                cause.starts_with(&format!("the example fails `{code}`")),
                "{cause}"
            );
            assert!(rules.deny_warnings(true).build().is_err());
        }
    }
    let too_large = RuleSet::builder().field("v", u8::field().example(300));
    assert_eq!(too_large.build().unwrap().warnings().len(), 1);
}

#[test]
fn the_example_of_a_secret_is_not_shown() {
    let own = Field::new("string|secret|min:12").example("hunter2");
    let within = Field::default()
        .field("key", "string|secret")
        .example(json!({"key": "hunter2"}));
    let builder = RuleSet::builder().field("own", own).field("within", within);
    let rules = builder.clone().build().unwrap();
    assert_eq!(rules.warnings().len(), 1);
    let export = rules.export();
    let shown = (
        export.json_schema(),
        export.openapi(Placement::Query),
        rules.warnings(),
        builder,
    );
    assert!(!format!("{shown:?}").contains("hunter2"));
}
