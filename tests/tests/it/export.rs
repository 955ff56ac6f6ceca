//! JSON Schema, OpenAPI and HTML attributes.

use proptest::prelude::*;
use proptest::sample::select;
use reqsieve::export::Placement;
use reqsieve::plugin::*;
use reqsieve::{Registry, RuleSet, RuleSetBuilder, Sieve};
use serde_json::{Value as Json, json};

fn rules(toml: &str) -> RuleSet {
    RuleSetBuilder::from_toml(toml).unwrap().build().unwrap()
}

fn one(rule: &str) -> RuleSet {
    RuleSet::builder().field("v", rule).build().unwrap()
}

fn schema(rules: &RuleSet) -> Json {
    serde_json::to_value(rules.export().json_schema()).unwrap()
}

fn passes(rules: &RuleSet, document: &Json) -> bool {
    rules
        .check(&Value::from_serialize(document).unwrap())
        .is_ok()
}

/// Each good document passes both the rules and the schema, and each bad one fails both.
#[track_caller]
fn agree(rules: &RuleSet, good: &[Json], bad: &[Json]) {
    let schema = schema(rules);
    let validator = jsonschema::validator_for(&schema).unwrap();
    for (documents, expected) in [(good, true), (bad, false)] {
        for document in documents {
            assert_eq!(passes(rules, document), expected, "rules on {document}");
            assert_eq!(
                validator.is_valid(document),
                expected,
                "{schema} on {document}"
            );
        }
    }
}

/// Steps for a value of any type, separated by spaces.
const GENERAL: &str = "required present filled nullable sometimes blankable bail prohibited missing \
    exclude exclude_if:k,a required_if:k,a when:k,(in:a),(exclude) when:k,(in:a),(default:3) \
    when:k,(in:a),(required) min:2 max:3 between:1,2.5 size:2 min_length:2 max_length:2 in:a,3,true \
    not_in:a,3 equals:3 trim lower strip_tags truncate:2 keep:digit or_null:(min:2) default:3 first \
    any:(min:3),(trim|in:a) not:(max:1) split";

/// A type rule, more steps that suit it, and values of that type.
fn kinds() -> Vec<(&'static str, &'static str, Json)> {
    vec![
        (
            "string",
            r"alpha alpha_dash:ascii slug email digits:2 starts_with:a,. ends_with:b contains_text:a squish upper
              regex:/^a.?$/i regex:/^\d+$/ regex:/^b$/m not_regex:/\s/ regex:/\bb/ hex_color accepted numeric integer boolean",
            json!([
                "",
                " ",
                "\u{3000}\u{85}\u{2028}    ",
                "a",
                "A",
                " a ",
                "ab",
                "abcd",
                "3",
                "03",
                "a\nb",
                "éb",
                "<b></b>",
                "<i>a</i>",
                "a,b",
                "true",
                "on",
                "😀😀",
                "a@example.com",
                "#abc",
                "\u{FEFF}",
                "a\r",
                null
            ]),
        ),
        (
            "integer",
            "gt:2 lte:3 multiple_of:3 clamp:2,3 digits:1 in:03,2 port",
            json!([-3, 0, 1, 2, 3, 3.0, 4, 12, null]),
        ),
        (
            "numeric",
            "gte:2.5 lt:3 multiple_of:0.1 round decimal:0,1",
            json!([0.3, 1, 2, 2.5, 2.55, 3, 3.2, null]),
        ),
        (
            "boolean",
            "accepted declined in:yes in:0",
            json!([true, false, null]),
        ),
        (
            "list",
            "each:(string|min:2) each:(trim|in:a) each:(exclude) each:(default:a) dedupe distinct contains:a some:(in:a) array_keys:0",
            json!([
                [],
                ["a"],
                [" a", "a"],
                ["a", "a", "a", "a"],
                ["", "", "ab"],
                ["3", "ab"],
                null
            ]),
        ),
        (
            "object",
            "array_keys:a,b required_array_keys:a each:(string|max:1) type:node",
            json!([{}, {"a": "a"}, {"a": " A", "b": ""}, {"b": "ab", "c": "a"}, {"a": "a", "next": {"a": ""}}, null]),
        ),
    ]
}

/// A rule with a type rule somewhere in it, a rule for the children, and the values to try.
fn cases() -> impl Strategy<Value = (String, Option<(&'static str, String)>, Json)> {
    let steps = |own: &'static str, most| {
        let all: Vec<_> = GENERAL
            .split_whitespace()
            .chain(own.split_whitespace())
            .collect();
        prop::collection::vec(select(all), 0..most)
    };
    select(kinds()).prop_flat_map(move |(kind, own, values)| {
        let child = (
            select(vec!["v.*", "v.a", "v.0"]),
            steps("string", 3).prop_map(|steps| steps.join("|")),
        );
        let child = prop::option::of(child)
            .prop_map(move |child| child.filter(|_| matches!(kind, "list" | "object")));
        (steps(own, 3), steps(own, 3), child).prop_map(move |(before, after, child)| {
            (
                [before, vec![kind], after].concat().join("|"),
                child,
                values.clone(),
            )
        })
    })
}

proptest! {
    #[test]
    fn a_schema_takes_every_well_typed_document_that_the_rules_take((rule, child, values) in cases()) {
        let node = reqsieve::Field::default().field("a", "string|max:1").field("next", "type:node");
        let builder = RuleSet::builder().named_type("node", node).field("v", rule.as_str());
        let builder = child.iter().fold(builder, |all, (path, rule)| all.field(*path, rule.as_str()));
        let rules = builder.build().unwrap();
        let schema = schema(&rules);
        let validator = jsonschema::validator_for(&schema).unwrap();
        for value in values.as_array().unwrap() {
            for document in [json!({"v": value}), json!({"v": value, "k": "a"}), json!({}), json!({"k": "a"})] {
                prop_assert!(!passes(&rules, &document) || validator.is_valid(&document), "{} refuses {}", schema, document);
            }
        }
    }
}

#[test]
fn every_filter_is_mapped_or_named() {
    let plain = schema(&one(""));
    for filter in Registry::global()
        .filters()
        .filter(|filter| filter.kind() != FilterKind::Modifier)
    {
        for example in filter.get_examples() {
            let Ok(rules) = RuleSet::builder().field("v", example.rule()).build() else {
                continue;
            };
            let schema = schema(&rules);
            assert_ne!(schema, plain, "{example}");
            assert!(jsonschema::meta::is_valid(&schema), "{schema}");
        }
    }
}

#[test]
fn schemas_refuse_what_the_rules_refuse() {
    let signup = rules(
        r#"
        unknown = "reject"
        [fields]
        name = 'required|string|between:2,5|regex:/^[a-z]+$/i|confirmed'
        age = "nullable|integer|between:13,120"
        plan = "default:free|in:free,pro"
        tags = "list|max:2"
        "tags.*" = "required|string"
        "home.city" = "required|string"
        "#,
    );
    let with = |name: &str, value: Json| {
        let mut document =
            json!({"name": "Ann", "name_confirmation": "Ann", "home": {"city": "Ely"}});
        document[name] = value;
        document
    };
    agree(
        &signup,
        &[
            with("age", json!(null)),
            with("plan", json!(" ")),
            with("plan", json!(null)),
            with("tags", json!(["a"])),
        ],
        &[
            with("name", json!("A1")),
            with("age", json!(12)),
            with("plan", json!("gold")),
            with("tags", json!(["a", "b", "c"])),
            with("tags", json!([""])),
            with("home", json!({})),
            with("home", json!(null)),
            with("extra", json!(1)),
        ],
    );
}

#[test]
fn a_recursive_type_becomes_a_definition() {
    let tree = rules(
        r#"
        types.node.fields = { name = "required|string", "children.*" = "type:node" }
        fields.tree = "type:node"
        "#,
    );
    let deep = |leaf: Json| json!({"tree": {"name": "a", "children": [{"name": "b", "children": [leaf]}]}});
    agree(
        &tree,
        &[json!({}), deep(json!({"name": "c"}))],
        &[deep(json!({})), deep(json!({"name": 1}))],
    );

    let api = tree.export().title("Tree").openapi(Placement::Body);
    let body = api.request_body().unwrap().to_string();
    let all = body + &Value::from(api.schemas().clone()).to_string();
    let references: Vec<_> = all
        .split("#/components/schemas/")
        .skip(1)
        .filter_map(|rest| rest.split('"').next())
        .collect();
    assert!(!references.is_empty());
    assert!(
        references
            .iter()
            .all(|name| name.starts_with("Tree_") && api.schemas().get(name).is_some()),
        "{all}"
    );
}

#[test]
fn checks_after_a_sanitizer_are_named() {
    assert_eq!(
        schema(&one("required|trim|string|max:5|required_if:kind,a,b"))["properties"]["v"],
        json!({"description": "The server also applies `trim`, `max:5`, `required_if:kind,a,b`.", "type": "string", "minLength": 1})
    );
}

#[test]
fn openapi_puts_each_field_in_its_place() {
    let rules = rules(
        r#"
        [fields]
        page = "default:1|integer|min:1"
        id = { rules = "integer", from = "path" }
        HTTP_X_API_KEY = { rules = "required|string", from = "server" }
        user = { rules = "required", from = "local" }
        cover = { rules = "required|image", from = "post" }
        "#,
    );
    let operation =
        serde_json::to_value(rules.export().openapi(Placement::Query).operation()).unwrap();
    assert_eq!(
        operation["parameters"],
        json!([
            {"name": "page", "in": "query", "schema": {"type": "integer", "minimum": 1, "default": 1}},
            {"name": "id", "in": "path", "required": true, "schema": {"type": "integer"}},
            {"name": "x-api-key", "in": "header", "required": true, "schema": {"type": "string", "minLength": 1}},
        ])
    );
    assert_eq!(operation["description"], "`user` is read from `local`.");
    assert_eq!(
        operation["requestBody"]["content"]["multipart/form-data"]["schema"]["required"],
        json!(["cover"])
    );
}

#[test]
fn a_derived_type_describes_what_it_checks_itself() {
    #[derive(Sieve)]
    #[serde(rename_all = "lowercase")]
    enum Order {
        Asc,
        Desc,
    }

    #[derive(Sieve)]
    #[expect(dead_code)]
    struct Search {
        order: Order,
        limit: Option<u8>,
        id: u64,
        exact: bool,
    }

    let rules = Search::rules(Registry::global()).unwrap().to_rule_set();
    let schema = schema(&rules);
    assert_eq!(
        schema["properties"]["order"]["enum"],
        json!(["asc", "desc"])
    );
    assert_eq!(
        schema["properties"]["limit"],
        json!({"type": ["integer", "null"], "minimum": 0, "maximum": 255})
    );
    assert_eq!(
        schema["properties"]["id"],
        json!({"type": "integer", "minimum": 0, "maximum": u64::MAX})
    );
    assert_eq!(schema["required"], json!(["order", "id", "exact"]));
    let api = rules.export().openapi(Placement::Query);
    let required: Vec<_> = api
        .parameters()
        .iter()
        .map(|parameter| !parameter.get("required").is_absent())
        .collect();
    assert_eq!(required, [true, false, true, false]);
}

#[test]
fn html_attributes_are_escaped_and_carry_messages() {
    let rules = rules(
        r#"
        [fields]
        name = { rules = "trim|required|max:9|max:20|not_in:root", label = '<"Tom" & Co>' }
        "items.*.qty" = "integer|min:1"
        phone = "keep:digit|digits:10"
        login = "lower|slug|max:9|confirmed"
        news = "required|boolean"
        "#,
    );
    let export = rules.export();
    let label = "&lt;&quot;Tom&quot; &amp; Co&gt;";
    assert_eq!(
        export.html_field("name").unwrap().to_string(),
        format!(
            "name=\"name\" required=\"\" data-msg-required=\"{label} is required\" maxlength=\"9\" \
             data-msg-maxlength=\"{label} must be at most 9 characters long\" data-server-rules=\"trim|not_in:root\""
        )
    );
    let quantity = export.language("de").html_field("items.2.qty").unwrap();
    assert_eq!(quantity.attribute("name"), Some("items[2][qty]"));
    assert_eq!(
        quantity.attribute("data-msg-min"),
        Some("items.2.qty muss mindestens 1 sein")
    );
    assert_eq!(
        export.html_field("phone").unwrap().attribute("pattern"),
        None
    );
    assert_eq!(
        export.html_field("news").unwrap().attribute("required"),
        None
    );
    let login = export.html_field("login").unwrap();
    assert_eq!(
        (login.attribute("maxlength"), login.attribute("pattern")),
        (Some("9"), None)
    );
    let paths: Vec<_> = export
        .html()
        .iter()
        .map(|field| field.path().to_owned())
        .collect();
    assert_eq!(
        paths,
        [
            "name",
            "items.0.qty",
            "phone",
            "login",
            "login_confirmation",
            "news",
            "news"
        ]
    );
}

#[test]
fn a_plugin_gives_its_own_mapping() {
    #[derive(Deserialize, Serialize)]
    struct Even;

    impl Validator for Even {
        fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
            ensure(
                value
                    .as_number()
                    .and_then(Number::as_i64)
                    .is_some_and(|number| number % 2 == 0),
            )
        }

        fn describe(&self, description: &mut Description<'_>) {
            description.keyword("multipleOf", 2).attribute("step", 2);
        }
    }

    let registry = Registry::new()
        .with_filter(Filter::validator::<Even>("even").message("{field} must be even"));
    let rules = RuleSet::builder()
        .field("v", "integer|even")
        .build_with(&registry)
        .unwrap();
    agree(&rules, &[json!({"v": 2})], &[json!({"v": 3})]);
    assert_eq!(
        rules.export().html()[0].attribute("data-msg-step"),
        Some("v must be even")
    );
}
