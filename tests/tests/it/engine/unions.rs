use reqsieve::{Context, Field, Form, Json, RuleSet, RuleSetBuilder};

use super::{bad_rules, faults, fields, report, rules, run};

const PAY: &str = r#"
    every_field = "trim"
    [types]
    card = { fields = { number = "required|string|digits:4" } }
    [fields]
    "pay.amount" = "integer"
    [fields.pay]
    rules = "required"
    tag = "kind"
    variants.card = "type:card"
    variants.bank = { fields = { iban = "required|upper" }, unknown = "reject" }
    variants.cash = {}
"#;

#[test]
fn a_tag_chooses_the_variant_and_stays_in_the_output() {
    let rules = rules(PAY);
    assert_eq!(
        run(
            &rules,
            r#"{"pay":{"number":"1234","iban":"x","kind":" card","amount":"5"}}"#
        ),
        r#"{"pay":{"number":"1234","kind":"card","amount":5}}"#
    );
    assert_eq!(
        run(&rules, r#"{"pay":{"kind":"cash","x":1}}"#),
        r#"{"pay":{"kind":"cash"}}"#
    );
    assert_eq!(
        run(&rules, r#"{"pay":{"kind":"bank","number":"x"}}"#),
        "pay.iban:required pay.number:unknown_field"
    );
    let form = Form::query(b"pay[kind]=bank&pay[iban]=de");
    assert_eq!(
        rules.check(&form).unwrap().get("pay.iban").as_str(),
        Some("DE")
    );
}

#[test]
fn a_missing_or_unknown_tag_lists_the_variants() {
    let rules = rules(PAY);
    for tag in [r#""kind":"gold","#, r#""kind":[],"#, r#""kind":null,"#, ""] {
        let report = report(&rules, &format!(r#"{{"pay":{{{tag}"amount":"x"}}}}"#));
        assert_eq!(faults(&report), "pay.kind:type pay.amount:integer");
        assert_eq!(
            report.violations()[0].detail(),
            "pay.kind must be one of card, bank, cash"
        );
    }
    assert_eq!(run(&rules, r#"{"pay":"card"}"#), "pay:type");
    assert_eq!(run(&rules, "{}"), "pay:required");
}

#[test]
fn without_a_tag_the_first_variant_that_passes_is_taken_or_else_the_closest() {
    let rules = fields(
        r#"
        v.variants.id = "integer|min:1"
        v.variants.name = "string|min:3"
        v.variants.bank = { fields = { iban = "required" } }
        v.variants.card = { fields = { number = "required|integer", cvc = "required" } }
        "#,
    );
    for (input, result) in [
        ("7", r#"{"v":7}"#),
        (r#""007""#, r#"{"v":"007"}"#),
        (r#""7""#, r#"{"v":7}"#),
        (r#"" ""#, r#"{"v":null}"#),
        (r#"{"cvc":1,"iban":2}"#, r#"{"v":{"iban":2}}"#),
        ("0", "v:min"),
        (r#""ab""#, "v:min"),
        (r#"{"number":"x"}"#, "v.number:integer v.cvc:required"),
        ("null", "v:integer"),
    ] {
        assert_eq!(
            run(&rules, &format!(r#"{{"v":{input}}}"#)),
            result,
            "{input}"
        );
    }
}

#[test]
fn the_whole_input_may_be_a_union() {
    let rules = rules("tag = 'op'\nvariants.add.fields.n = 'required|integer'\nvariants.2 = {}");
    let request =
        reqsieve::http::Request::post("/?op=add").header("content-type", "application/json");
    let request = request.body(r#"{"n":"4"}"#).unwrap();
    let context = Context::from_request(&request).unwrap();
    assert_eq!(
        rules.check(&context).unwrap().to_string(),
        r#"{"n":4,"op":"add"}"#
    );
    assert_eq!(run(&rules, r#"{"op":2}"#), r#"{"op":2}"#);
    assert_eq!(run(&rules, r#"{"n":1}"#), "op:type");
}

#[test]
fn other_fields_see_a_variant_cleaned() {
    let rules = rules(&PAY.replace("[fields]", "[fields]\nbic = 'required_if:pay.iban,DE'"));
    assert_eq!(
        run(&rules, r#"{"pay":{"kind":"bank","iban":" de"}}"#),
        "bic:required_if"
    );
}

#[test]
fn an_outcome_notes_only_the_chosen_variant() {
    let rules = fields(
        "v.variants.a.fields = { x = 'trim', y = 'required' }\nv.variants.b.fields.z = 'trim'",
    );
    let input = Json::new(br#"{"v":{"x":" 1","z":" 2"}}"#);
    let outcome = rules.outcome(&input);
    assert_eq!(outcome.passed().collect::<Vec<_>>(), ["v.z", "v"]);
    assert!(outcome.changed("v.z") && !outcome.changed("v.x"));
}

#[test]
fn mistakes_in_a_union_are_rule_errors() {
    for (toml, cause) in [
        ("[fields]\nv.tag = 'kind'", "at least one variant"),
        ("[fields]\nv.variants.a.fields.x = 'nope'", "field `v.a.x`"),
        ("[types]\nunused.variants.a = 'nope'", "unknown filter"),
        (
            "[types]\nt.variants.a = 'type:t'\n[fields]\nv = 'type:t'",
            "defined as itself",
        ),
    ] {
        assert!(bad_rules(toml).contains(cause), "{}", bad_rules(toml));
    }
}

#[test]
fn a_union_is_written_to_a_file_and_read_again() {
    let pay = Field::default()
        .tag("kind")
        .variant("cash", Field::default());
    let pay = pay.variant("bank", Field::default().field("iban", "required"));
    let written = RuleSet::builder().field("pay", pay).to_toml().unwrap();
    let rules = RuleSetBuilder::from_toml(&written)
        .unwrap()
        .build()
        .unwrap();
    assert_eq!(
        run(&rules, r#"{"pay":{"kind":"bank"}}"#),
        "pay.iban:required"
    );
    assert_eq!(
        run(&rules, r#"{"pay":{"kind":"cash"}}"#),
        r#"{"pay":{"kind":"cash"}}"#
    );
}

#[test]
fn a_tagged_union_is_exported_as_one_of_with_a_discriminator() {
    for toml in [PAY.to_owned(), PAY.replace("every_field", "#")] {
        let rules = rules(&toml);
        let schema = rules.export().json_schema();
        assert_eq!(schema.get("properties.pay.oneOf").entry_count(), Some(3));
        assert_eq!(
            schema.get("properties.pay.discriminator").to_string(),
            r##"{"propertyName":"kind","mapping":{"card":"#/$defs/pay_card","bank":"#/$defs/pay_bank","cash":"#/$defs/pay_cash"}}"##
        );
        let schema = jsonschema::validator_for(&serde_json::to_value(&schema).unwrap()).unwrap();
        for pay in [
            r#"{"kind":"card","number":"1234"}"#,
            r#"{"kind":" cash"}"#,
            r#"{"kind":"card"}"#,
            r#"{"kind":"bank","iban":"x","y":1}"#,
            r#"{"kind":"gold"}"#,
            r#"{"amount":1}"#,
        ] {
            let input = format!(r#"{{"pay":{pay}}}"#);
            let is_valid = rules.check(&Json::new(input.as_bytes())).is_ok();
            assert_eq!(
                schema.is_valid(&serde_json::from_str(&input).unwrap()),
                is_valid,
                "{input}"
            );
        }
    }
}

#[test]
fn any_can_say_why_each_branch_failed() {
    let rules = fields("to = 'any:(email),(integer|min:5),explain'\nplain = 'any:(email),(url)'");
    let report = report(&rules, r#"{"to":"3","plain":"3"}"#);
    assert_eq!(faults(&report), "to:any to:email to:min plain:any");
    assert_eq!(
        report.violations()[2]
            .params()
            .get("branch")
            .unwrap()
            .to_string(),
        "1"
    );
}

#[test]
fn a_rule_sees_the_undeclared_children_of_a_union() {
    let rules = rules(
        "[fields]
         pay = { tag = 'kind', variants.card = { fields = { number = 'trim' } } }
         reason = 'required_with:pay.refund'
         again = 'same:pay.number'",
    );
    let refund = r#"{"pay":{"kind":"card","refund":1}}"#;
    assert_eq!(run(&rules, refund), "reason:required_with");
    assert_eq!(
        run(
            &rules,
            r#"{"pay":{"kind":"card","number":" 12 "},"again":"12"}"#
        ),
        r#"{"pay":{"number":"12","kind":"card"},"again":"12"}"#
    );
}

#[test]
fn a_unions_presence_rules_and_default_catch_what_a_variant_empties() {
    let with = |rule: &str| {
        fields(&format!(
            "name = {{ rules = '{rule}', variants = {{ text = 'string|remove:digit' }} }}"
        ))
    };
    assert_eq!(run(&with("required"), r#"{"name":"12"}"#), "name:required");
    assert_eq!(
        run(&with("default:ann"), r#"{"name":"12"}"#),
        r#"{"name":"ann"}"#
    );
}

#[test]
fn a_variant_that_splits_gets_a_forms_text() {
    let rules = fields("tags = { variants = { text = 'max:3|split' } }\n'tags.*' = 'alpha'");
    let form = Form::query(b"tags=a,b");
    assert_eq!(
        rules.check(&form).unwrap().get("tags.1").as_str(),
        Some("b")
    );
    assert!(rules.check(&Form::query(b"tags=a,b,c")).is_err());
}

#[test]
fn a_variants_rules_make_a_single_value_in_place_of_children_a_fault() {
    let rules = fields("items = { variants = { few = 'max:4' } }\n'items.*.name' = 'string'");
    assert_eq!(run(&rules, r#"{"items":["ab"]}"#), "items.0:type");
}
