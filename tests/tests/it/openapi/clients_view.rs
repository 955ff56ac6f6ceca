//! Schemas of what a client should send.

use reqsieve::export::Placement;
use reqsieve::plugin::FilterKind;
use reqsieve::{Field, Registry, RuleSet, Sieve};
use serde_json::{Value as Json, json};

fn schema(fields: &[(&str, &str)]) -> Json {
    let rules = fields.iter().fold(RuleSet::builder(), |all, (path, rule)| {
        all.field(*path, *rule)
    });
    json!(rules.build().unwrap().export().for_clients().json_schema())["properties"]["v"].take()
}

#[test]
fn a_field_is_described_in_its_clean_form() {
    for (rule, expected) in [
        ("trim|max:80", json!({"type": "string", "maxLength": 80})),
        (
            "trim|lower|email",
            json!({"type": "string", "format": "email"}),
        ),
        ("in:a,b", json!({"type": "string", "enum": ["a", "b"]})),
        (
            "nullable|in:a,b",
            json!({"type": ["string", "null"], "enum": ["a", "b", null]}),
        ),
        (
            "default:3|integer",
            json!({"type": "integer", "format": "int64", "default": 3}),
        ),
        (
            "array|max:2",
            json!({"type": "array", "maxItems": 2, "items": {}}),
        ),
        (
            "required|string|secret|min:12",
            json!({"type": "string", "minLength": 1}),
        ),
    ] {
        let mut found = schema(&[("v", rule)]);
        found.as_object_mut().unwrap().remove("description");
        assert_eq!(found, expected, "{rule}");
    }
    assert_eq!(schema(&[("v", "split|list|max:3")])["maxItems"], 3);
    assert_eq!(
        schema(&[("v", "string|split|list|max:3")])["type"],
        "string"
    );
}

#[test]
fn a_wildcard_is_a_list_and_names_are_an_object() {
    let item = json!({"type": "object", "properties": {"sku": {"type": "string"}}});
    assert_eq!(
        schema(&[("v.*.sku", "string")]),
        json!({"type": "array", "items": item})
    );
    assert_eq!(schema(&[("v", "array"), ("v.sku", "string")]), item);
    assert_eq!(
        schema(&[("v", "object"), ("v.*", "string")])["additionalProperties"]["type"],
        "string"
    );
}

#[test]
fn a_field_that_may_be_excluded_is_described_but_not_required() {
    let rules = RuleSet::builder()
        .field("v", "exclude_if:k,a|required|email")
        .build()
        .unwrap();
    let schema = json!(rules.export().for_clients().json_schema());
    assert_eq!(schema["properties"]["v"]["format"], "email");
    assert!(schema["required"].is_null());
}

#[test]
fn every_filter_gives_a_valid_schema() {
    let filters = Registry::global()
        .filters()
        .filter(|filter| filter.kind() != FilterKind::Modifier);
    for example in filters.flat_map(|filter| filter.get_examples()) {
        if let Ok(rules) = RuleSet::builder().field("v", example.rule()).build() {
            let schema = json!(rules.export().for_clients().json_schema());
            assert!(jsonschema::meta::is_valid(&schema), "{schema}");
        }
    }
}

#[test]
fn derived_types_are_named_and_keep_their_comments() {
    /// An e-mail address.
    #[derive(Sieve)]
    #[sieve(trim, email)]
    struct Email(String);

    /// A person.
    ///
    ///     indented
    #[derive(Sieve)]
    struct Person {
        /// Where to write.
        email: Email,
        backup: Option<Email>,
        #[sieve(max(20))]
        short: Email,
        friends: Vec<Person>,
    }

    let rules = Person::rules(Registry::global()).unwrap().to_rule_set();
    let api = rules.export().for_clients().openapi(Placement::Body);
    let (schemas, email) = (json!(api.schemas()), "#/components/schemas/Email");
    let names: Vec<_> = api.schemas().iter().map(|(name, _)| name).collect();
    assert_eq!(names, ["Email", "Person", "PersonForm"]);
    assert_eq!(
        schemas["Email"],
        json!({"description": "An e-mail address.", "type": "string", "format": "email", "minLength": 1})
    );
    assert_eq!(
        schemas["Person"]["description"],
        "A person.\n\n    indented"
    );
    let fields = &schemas["Person"]["properties"];
    assert_eq!(
        fields["email"],
        json!({"description": "Where to write.", "$ref": email})
    );
    assert_eq!(
        fields["backup"],
        json!({"anyOf": [{"$ref": email}, {"type": "null"}]})
    );
    assert_eq!(fields["short"]["maxLength"], 20);
    assert_eq!(
        fields["friends"]["items"]["$ref"],
        "#/components/schemas/Person"
    );

    assert!(
        !rules
            .export()
            .json_schema()
            .to_string()
            .contains("A person")
    );
}

#[test]
fn parameters_are_spelt_as_the_server_reads_them_in_either_view() {
    let header = || Field::new("required|string").from_namespace("server");
    let rules = RuleSet::builder()
        .field("x_user", header())
        .field("authorization", header())
        .field("id", "integer")
        .field("rows.*.sku", "string")
        .field("counts", Field::new("object").from_namespace("post"))
        .build()
        .unwrap();
    for export in [rules.export(), rules.export().for_clients()] {
        let operation = json!(
            export
                .route("/{shop}/{id}")
                .openapi(Placement::Query)
                .operation()
        );
        let parameters = operation["parameters"].as_array().unwrap().iter();
        let found: Vec<_> = parameters
            .map(|one| json!([one["in"], one["name"], one["style"]]))
            .collect();
        assert_eq!(
            json!(found),
            json!([
                ["header", "x_user", null],
                ["path", "id", null],
                ["query", "rows", "deepObject"],
                ["path", "shop", null]
            ])
        );
        let form = &operation["requestBody"]["content"][super::client::FORM];
        assert_eq!(form["encoding"]["counts"]["style"], "deepObject");
    }
}
