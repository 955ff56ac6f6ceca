//! This crate and the example plugin each have a `palindrome`, and this one has an `ipv4` too.

use reqsieve::plugin::*;
use reqsieve::{Form, Pipeline, Registry, RuleSet, RuleSetBuilder, Sieve, filters};
use reqsieve_example_plugin as example;

const THIS_CRATE: &str = env!("CARGO_PKG_NAME");
const EXAMPLE: &str = "reqsieve-example-plugin";
const BUILT_IN: &str = "reqsieve-filters-std";

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
struct Digits {
    even: bool,
}

impl Validator for Digits {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        let text = value.text()?;
        ensure(text.bytes().all(|byte| byte.is_ascii_digit()))?;
        ensure(!self.even || text.len().is_multiple_of(2))
    }
}

define_builder! {
    struct DigitsRule(Digits);
    /// Takes only an even number of digits.
    fn even();
}

define_filters! {
    /// Has the name of the example's filter.
    fn palindrome() -> DigitsRule;
    Filter::validator::<Digits>("palindrome");

    /// Has the name of a built-in filter.
    fn ipv4();
    Filter::validator::<Digits>("ipv4");

    /// Has a name of its own.
    fn pin();
    Filter::validator::<Digits>("pin");
}

fn passes(rule: impl Into<Rule>, registry: &Registry, text: &str) -> bool {
    let pipeline = Pipeline::with_registry(rule, registry).unwrap();
    pipeline.check(text).is_ok()
}

fn error(rule: &str) -> String {
    Pipeline::new(rule).unwrap_err().cause().to_owned()
}

fn warnings(registry: &Registry) -> Vec<String> {
    let all = registry.warnings().unwrap();
    all.iter().map(ToString::to_string).collect()
}

#[test]
fn a_constructor_runs_its_own_filter_whoever_is_preferred() {
    for preferred in [THIS_CRATE, EXAMPLE, BUILT_IN] {
        let registry = &Registry::new().prefer(preferred);
        let verdicts = |rule: Rule| ["12", "eye"].map(|text| passes(rule.clone(), registry, text));
        assert_eq!(verdicts(palindrome().even().into()), [true, false]);
        assert_eq!(verdicts(example::palindrome().into()), [false, true]);
        assert_eq!(verdicts(ipv4()), [true, false]);
        assert_eq!(verdicts(filters::not(example::palindrome())), [true, false]);
    }
}

#[test]
fn only_the_bare_name_of_a_clash_fails() {
    assert_eq!(
        error("trim|palindrome"),
        "the crates `reqsieve-example-plugin` and `reqsieve-tests` each register a filter `palindrome`: \
         write `reqsieve_example_plugin::palindrome` or `reqsieve_tests::palindrome`, or choose one with `Registry::prefer`"
    );
    assert!(passes("trim|pin", Registry::global(), " 12"));
    Registry::new().with_strict(true).check_all().unwrap();

    let registry = Registry::new().prefer(EXAMPLE).prefer(THIS_CRATE);
    assert!(passes("palindrome", &registry, "eye"));
}

#[test]
fn a_rule_string_can_name_the_crate() {
    let registry = Registry::global();
    for (rule, good, bad) in [
        ("trim|reqsieve_tests::palindrome:even", " 12", "121"),
        (
            "reqsieve-example-plugin::palindrome:ignore_case",
            "Eye",
            "12",
        ),
        ("not:(reqsieve_tests::palindrome)", "eye", "12"),
        ("reqsieve_filters_std::ipv4", "10.0.0.1", "12"),
    ] {
        assert!(passes(rule, registry, good), "{rule}");
        assert!(!passes(rule, registry, bad), "{rule}");
    }
    assert!(error("reqsieve_tests::pim").contains("has no filter `pim`; did you mean `pin`?"));
    assert!(error("acme::pin").contains("no crate `acme` registers a filter"));
}

#[test]
fn an_argument_may_still_start_with_a_colon() {
    for (rule, text) in [("split::", "a:b"), ("split::pin", "a:pinb")] {
        let rule = Pipeline::new(rule).unwrap();
        assert_eq!(rule.check(text).unwrap().to_string(), r#"["a","b"]"#);
    }
}

#[test]
fn a_rule_file_names_the_crate_only_where_the_name_is_shared() {
    let rules = RuleSet::builder().field("v", pin() | example::palindrome());
    let file = serde_json::to_string(&rules).unwrap();
    assert!(
        file.contains(r#"[{"pin":{}},{"reqsieve_example_plugin::palindrome":"#),
        "{file}"
    );
    let rules = RuleSetBuilder::from_json(&file).unwrap().build().unwrap();
    assert!(rules.check(&Form::query(b"v=121")).is_ok());
    assert_eq!(rules.check(&Form::query(b"v=12")).unwrap_err().count(), 1);
}

#[test]
fn an_application_can_still_replace_a_plugins_filter() {
    let registry = Registry::new().with_validator("pin", "", |_, _| Ok(()));
    assert!(passes(pin(), &registry, "abc"));
}

#[derive(Sieve)]
struct Host {
    #[sieve(ipv4)]
    address: String,
}

#[test]
fn replacing_a_built_in_filter_is_a_warning_until_a_crate_is_preferred() {
    let host = Host::sieve(&Form::query(b"address=12")).unwrap();
    assert_eq!(host.address, "12");
    let [warning] = &warnings(Registry::global())[..] else {
        panic!("one warning is expected");
    };
    assert!(warning.contains("`reqsieve-tests` replaces the built-in filter `ipv4`"));
    assert_eq!(Pipeline::new("ipv4").unwrap().warnings().len(), 1);
    assert_eq!(Pipeline::new("ipv6").unwrap().warnings(), []);

    assert!(Pipeline::with_registry("ipv4", &Registry::new().with_strict(true)).is_ok());
    let denying = Registry::new().with_deny_warnings(true);
    assert!(denying.check_all().is_err());
    assert!(Pipeline::with_registry("ipv4", &denying).is_err());

    for (preferred, takes_digits) in [(THIS_CRATE, true), (BUILT_IN, false)] {
        let registry = denying.clone().prefer(preferred);
        registry.check_all().unwrap();
        let rules = Host::rules(&registry).unwrap();
        assert_eq!(
            rules.check(&Form::query(b"address=12")).is_ok(),
            takes_digits
        );
    }
}

#[test]
fn preferring_an_unknown_crate_is_a_warning() {
    let registry = Registry::new().prefer(THIS_CRATE).prefer("reqsieve-test");
    let [warning] = &warnings(&registry)[..] else {
        panic!("one warning is expected");
    };
    assert!(
        warning.contains("did you mean `reqsieve-tests`?"),
        "{warning}"
    );
    registry.with_strict(true).check_all().unwrap();
}
