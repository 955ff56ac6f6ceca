//! Every filter, by the rules of its examples, on arbitrary values.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use reqsieve::plugin::{Database, Example, Filter, FilterKind, Found, Kinds, Lookup};
use reqsieve::{Flaw, Format, Map, Number, Pipeline, Registry, Report, RuleSet, Upload, Value};

use super::built_in;

/// An example's rule, compiled for one value and for each entry of a list.
struct Trial {
    filter: &'static Filter,
    rule: &'static str,
    sets: Vec<RuleSet>,
    /// The example's input, which is close to what gets deep into the filter.
    seed: Value<'static>,
}

static TRIALS: LazyLock<Vec<Trial>> = LazyLock::new(|| {
    let trial = |filter, example: &Example| {
        let compile = |path| {
            RuleSet::builder()
                .named_type("sku", "string|size:9")
                .field(path, example.rule())
                .build()
        };
        let sets = [compile("v").unwrap()]
            .into_iter()
            .chain(compile("v.*"))
            .collect();
        Trial {
            filter,
            rule: example.rule(),
            sets,
            seed: seed(example),
        }
    };
    let filters = Registry::global().filters();
    filters
        .flat_map(|filter| {
            filter
                .get_examples()
                .iter()
                .map(move |example| trial(filter, example))
        })
        .collect()
});

/// An example reads `RULE VERB INPUT…`. A file's is no JSON, and gives null.
fn seed(example: &Example) -> Value<'static> {
    let text = example.to_string();
    let (_, input) = text[example.rule().len() + 1..].split_once(' ').unwrap();
    serde_json::Deserializer::from_str(input)
        .into_iter()
        .next()
        .and_then(Result::ok)
        .unwrap_or(Value::Null)
}

fn text() -> impl Strategy<Value = String> {
    let pieces = [
        " ",
        "\t",
        "\r\n",
        "\0",
        "\u{A0}",
        "\u{200B}",
        "\u{FEFF}",
        "\u{301}",
        "\u{200D}",
        "é",
        "ß",
        "İ",
        "ǆ",
        "ŉ",
        "Σ",
        "ﬁ",
        "中",
        "😀",
        "🇳",
        "<",
        ">",
        "<b>",
        "</",
        "<!--",
        "&",
        "&amp;",
        "&#",
        "\\",
        "\"",
        "'",
        "%",
        "@",
        ".",
        "..",
        "/",
        ":",
        "[",
        "]",
        "-",
        "+",
        "=",
        ",",
        "0",
        "9",
        "e9",
        "99999999999999999999",
        "a",
        "Z",
        "xn--",
        "http://",
        "con",
    ];
    prop_oneof![
        4 => prop::collection::vec(select(pieces.to_vec()), 0..7).prop_map(|pieces| pieces.concat()),
        1 => prop::collection::vec(any::<char>(), 0..12).prop_map(String::from_iter),
        1 => numeral(),
    ]
}

fn numeral() -> impl Strategy<Value = String> {
    let edges = [
        "0",
        "-0",
        "9223372036854775807",
        "-9223372036854775808",
        "18446744073709551616",
        "1e308",
        "1e-999",
        "9e9223372036854775807",
    ];
    prop_oneof![
        select(edges.to_vec()).prop_map(String::from),
        "-?[0-9]{1,22}(\\.[0-9]{1,22})?(e-?[0-9]{1,3})?",
        "-?[0-9]{1,2}(\\.[0-9]{1,3})?"
    ]
}

fn upload() -> impl Strategy<Value = Upload> {
    let starts: [&[u8]; 7] = [
        b"",
        b"\x89PNG\r\n\x1a\n",
        b"\xFF\xD8\xFF",
        b"GIF89a",
        b"RIFF\0\0\0\0WEBP",
        b"PK\x03\x04",
        b"<svg",
    ];
    (
        text(),
        any::<Option<String>>(),
        select(starts.to_vec()),
        prop::collection::vec(any::<u8>(), 0..40),
    )
        .prop_map(|(name, declared, start, rest)| {
            Upload::new(&name, declared.as_deref(), [start, &rest].concat())
        })
}

fn value() -> impl Strategy<Value = Value<'static>> {
    let number = |text: String| {
        Number::parse(&text).map_or(Value::Null, |number| Value::Number(number).into_owned())
    };
    let leaf = prop_oneof![
        1 => select(vec![Value::Null, true.into(), false.into(), Value::Unreadable(Flaw::Encoding)]),
        1 => any::<f64>().prop_map(Value::from),
        2 => numeral().prop_map(number),
        6 => text().prop_map(Value::from),
        1 => upload().prop_map(Value::from),
    ];
    let nested = leaf.clone().prop_recursive(3, 10, 4, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..4).prop_map(Value::from),
            prop::collection::btree_map(text(), inner, 0..4)
                .prop_map(|map| Value::Map(map.into_iter().collect())),
        ]
    });
    prop_oneof![leaf, nested]
}

fn document(value: Value<'static>) -> Value<'static> {
    Map::from_iter([("v", value)]).into()
}

/// The value alone; spliced into the example's text; or in place of one field of its document.
fn inputs(
    seed: &Value<'static>,
    value: &Value<'static>,
    splice: &str,
    at: Index,
) -> Vec<Value<'static>> {
    let mut inputs = vec![
        document(value.clone()),
        document(seed.clone()),
        Map::default().into(),
    ];
    match seed {
        Value::Text(text) => {
            let (before, after) = text.split_at(text.floor_char_boundary(at.index(text.len() + 1)));
            let texts = [
                format!("{before}{splice}{after}"),
                format!("{before}{splice}"),
                before.to_owned(),
            ];
            inputs.extend(texts.map(|text| document(text.into())));
        }
        Value::Map(fields) => inputs.extend(fields.iter().map(|(name, _)| {
            let mut fields = fields.clone();
            fields.insert(name.to_owned(), value.clone());
            Value::Map(fields)
        })),
        _ => {}
    }
    inputs
}

struct EmptyDatabase;

impl Database for EmptyDatabase {
    fn find<'a>(&'a self, lookup: &'a Lookup) -> Found<'a> {
        Box::pin(async { Ok(vec![false; lookup.values().len()]) })
    }
}

/// What is wrong with a report, if anything.
fn flaw(report: &Report, trial: &Trial) -> Option<String> {
    let is_own = report
        .violations()
        .iter()
        .any(|violation| violation.code() == trial.filter.name());
    let has_placeholder = |violation: &reqsieve::Violation| {
        violation.field() == Some("v")
            && violation.detail().contains('{')
            && !trial.rule.contains('{')
    };
    match serde_json::from_str::<serde::de::IgnoredAny>(&report.render(Format::Problem)) {
        Err(error) => Some(format!("a report that is no JSON: {error}")),
        _ if report.status() >= 500 => Some(format!("a server error: {report}")),
        _ if is_own && trial.filter.get_message().is_empty() => {
            Some("a failure without a message".into())
        }
        _ if report.violations().iter().any(has_placeholder) => {
            Some(format!("an unfilled placeholder: {report}"))
        }
        _ => None,
    }
}

/// A second run of these escapes, decodes, unwraps or converts once more. HTML need not parse back
/// to the tree that it was written from.
const NOT_IDEMPOTENT: &str = "clean_html html_to_text add_slashes strip_slashes escape_html nl2br obfuscate_email url_encode replace first last from_json reformat_date \
                              php_float php_sanitize_add_slashes php_sanitize_encoded php_sanitize_special_chars php_unsafe_raw";

static IDEMPOTENT: LazyLock<Vec<(&str, Pipeline, Value<'static>)>> = LazyLock::new(|| {
    let is_wanted = |filter: &&Filter| {
        filter.kind() == FilterKind::Sanitizer
            && !NOT_IDEMPOTENT
                .split_whitespace()
                .any(|name| name == filter.name())
    };
    // A rule of several steps, or with nested ones, need not be idempotent as a whole.
    let is_alone = |example: &&Example| !example.rule().contains(['|', '(', '{']);
    let examples = built_in()
        .filter(is_wanted)
        .flat_map(Filter::get_examples)
        .filter(is_alone);
    let compile = |rule| Pipeline::new(format!("blankable|{rule}")).unwrap();
    examples
        .map(|example| (example.rule(), compile(example.rule()), seed(example)))
        .collect()
});

/// Whether the rule's only step is the filter, though that may have nested rules.
fn is_only_step(trial: &Trial) -> bool {
    let mut depth = 0;
    let has_more = trial.rule.contains(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == '|' && depth == 0
    });
    !has_more && trial.rule.split(':').next() == Some(trial.filter.name())
}

/// How a filter that passed `sent` and gave `clean` has gone against what it says about kinds.
fn broken_declaration(
    filter: &Filter,
    sent: &Value<'_>,
    clean: &Value<'_>,
) -> Option<&'static str> {
    if sent.kind().is_none() || sent.is_blank() {
        return None;
    }
    if filter
        .get_takes()
        .is_some_and(|takes| !takes.includes(sent))
    {
        return Some("takes another kind");
    }
    // A value that ends up blank becomes null.
    clean.kind()?;
    let is_changed = filter.get_changes().is_none_or(|changes| match sent {
        // Validators see the text of a converted number, but sanitizers leave it alone.
        Value::Number(_) => changes.overlaps(Kinds::NUMBER),
        _ => changes.includes(sent),
    });
    match filter.get_gives().filter(|_| is_changed) {
        Some(gives) if !gives.includes(clean) => Some("gives another kind"),
        None if clean.kind() != sent.kind() => Some("does not keep the kind"),
        None if !is_changed && !Kinds::CONTAINER.includes(sent) && clean != sent => {
            Some("changes another kind")
        }
        _ => None,
    }
}

/// Runs every filter on the [`inputs`] that are made of these.
fn broken_declarations(value: &Value<'static>, splice: &str, at: Index) -> Vec<String> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .build()
        .unwrap();
    let mut broken = Vec::new();
    for trial in TRIALS.iter().filter(|trial| is_only_step(trial)) {
        for input in inputs(&trial.seed, value, splice, at) {
            if let Ok(clean) = runtime.block_on(trial.sets[0].check_with(&input, &EmptyDatabase))
                && let Some(how) =
                    broken_declaration(trial.filter, &input.get("v"), &clean.get("v"))
            {
                broken.push(format!("{} {how}: {input} gave {clean}", trial.rule));
            }
        }
    }
    broken
}

/// Values of every kind, of the sorts that filters are likely to take.
fn plain_value() -> impl Strategy<Value = Value<'static>> {
    let texts = [
        "1",
        "0",
        "12",
        "1.5",
        "1e3",
        "20240301",
        "+442079460958",
        "4012345678901",
        "a",
        "yes",
    ];
    let mut values: Vec<Value<'static>> = texts.map(Value::from).into();
    values.extend([
        true.into(),
        false.into(),
        1.into(),
        0.into(),
        1.5.into(),
        20_240_301.into(),
    ]);
    let singles = values.clone();
    values.extend(singles.iter().map(|value| vec![value.clone()].into()));
    values.extend(
        singles
            .into_iter()
            .map(|value| Map::from_iter([("a", value)]).into()),
    );
    values.push(Upload::new("a.txt", None, &b"words"[..]).into());
    select(values)
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn no_value_makes_a_filter_panic(value in value(), splice in text(), at: Index) {
        let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
        for trial in TRIALS.iter() {
            for input in inputs(&trial.seed, &value, &splice, at) {
                for rules in &trial.sets {
                    let run = || runtime.block_on(rules.check_with(&input, &EmptyDatabase)).map(|clean| clean.to_string());
                    let problem = match catch_unwind(AssertUnwindSafe(run)) {
                        Err(_) => Some("a panic".into()),
                        Ok(Err(report)) => flaw(&report, trial),
                        Ok(Ok(json)) => serde_json::from_str::<serde::de::IgnoredAny>(&json).err().map(|_| json),
                    };
                    prop_assert_eq!(problem, None, "{} on {:?}", trial.rule, input);
                }
            }
        }
    }

    #[test]
    fn filters_take_and_give_what_they_declare(value in value(), plain in plain_value(), splice in text(), at: Index) {
        let broken = [value, plain].map(|value| broken_declarations(&value, &splice, at)).concat();
        prop_assert!(broken.is_empty(), "{}", broken.join("\n"));
    }

    #[test]
    fn cleaning_twice_is_cleaning_once(value in value(), splice in text(), at: Index) {
        let mut changed = Vec::new();
        for (rule, pipeline, seed) in IDEMPOTENT.iter() {
            for input in inputs(seed, &value, &splice, at) {
                let input = input.get("v");
                let Ok(once) = pipeline.check(input.view()) else { continue };
                let twice = pipeline.check(once.view()).map(|twice| twice.to_string()).map_err(|report| report.to_string());
                if twice != Ok(once.to_string()) {
                    changed.push(format!("{rule}: {input}, then {once}, then {twice:?}"));
                }
            }
        }
        prop_assert!(changed.is_empty(), "{}", changed.join("\n"));
    }
}

/// Each case runs every example's rule, so a few are the default. `PROPTEST_CASES` asks for more.
fn config() -> ProptestConfig {
    let asked = ProptestConfig {
        max_shrink_iters: 200,
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    match std::env::var_os("PROPTEST_CASES") {
        Some(_) => asked,
        None => ProptestConfig { cases: 64, ..asked },
    }
}
