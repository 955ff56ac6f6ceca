//! Law 10: within the limits, time and memory are linear in the input, and no input overflows a
//! 2 MiB stack, in a debug build too.
//!
//! Nothing is timed. The calls of a filter on every field stand for time, and the bytes that a run
//! allocates for both time and memory.

use std::cell::Cell;
use std::process::Command;
use std::sync::LazyLock;

use reqsieve::plugin::{Declaration, Deserialize, Filter, Scope, Serialize, Validator, Verdict};
use reqsieve::{Form, Json, Limits, Registry, RuleSet, Sieve};
use serde_json::Value;

use crate::family::{Family, Request};
use crate::generate::{Case, Shape};
use crate::model::{Rules, Step};
use crate::recursive::{Body, Chain, Comment, Nest, RichText, TaggedNode, UntaggedNode, nested};
use crate::runner::{Trial, Tried, holds};
use crate::sent::{Sent, with_input};

thread_local! {
    static CALLS: Cell<u64> = const { Cell::new(0) };
}

/// Passes everything, and counts its calls. As a size rule it does not look into a list or map. A
/// check that does, at each level of a recursive type, rightly costs size times depth.
#[derive(Deserialize, Serialize)]
struct Counted;

impl Validator for Counted {
    fn validate(&self, _: &reqsieve::Value<'_>, _: &Scope<'_>) -> Verdict {
        CALLS.set(CALLS.get() + 1);
        Ok(())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.size_rule();
    }
}

static COUNTING: LazyLock<Registry> =
    LazyLock::new(|| Registry::new().with_filter(Filter::validator::<Counted>("counted")));

fn counting(rules: &Rules) -> Result<RuleSet, String> {
    let mut rules = rules.clone();
    rules.edit_fields(&mut |field| {
        if field.shape != Shape::Root {
            field.rule.0.insert(0, Step::Check("counted"));
        }
    });
    rules.compile_with(&COUNTING)
}

#[derive(Debug)]
struct Work {
    calls: u64,
    bytes: u64,
}

impl Work {
    fn of(run: impl FnOnce()) -> Self {
        CALLS.set(0);
        let bytes = allocation_counter::measure(run).bytes_total;
        Self {
            calls: CALLS.get(),
            bytes,
        }
    }

    /// The allowances are for what does not grow with the input, such as a full report.
    fn is_at_most(&self, times: u64, smaller: &Self, change: &str) -> Trial {
        if self.calls > times * smaller.calls + 100
            || self.bytes > times * smaller.bytes + (128 << 10)
        {
            return Err(format!("{change} takes {self:?} in place of {smaller:?}"));
        }
        Ok(Tried::Held)
    }
}

/// The input with the entries of each outermost list repeated, if it has such entries.
pub(super) fn widened(sent: &Sent, times: usize) -> Option<Sent> {
    fn widen(value: &mut Value, times: usize) {
        match value {
            Value::Array(list) => {
                *list = list
                    .iter()
                    .cycle()
                    .take(list.len() * times)
                    .cloned()
                    .collect()
            }
            Value::Object(map) => map.values_mut().for_each(|entry| widen(entry, times)),
            _ => {}
        }
    }
    let mut wide = sent.clone();
    widen(&mut wide.document, times);
    (wide.document != sent.document).then_some(wide)
}

/// A buffer that doubles may be up to twice the size that it needs, so ten times the entries may
/// take twenty times the bytes. Work that grew with the square would take a hundred times.
fn grows_in_step(sent: &Sent, work: impl Fn(&Sent) -> Work) -> Trial {
    let (Some(small), Some(large)) = (widened(sent, 15), widened(sent, 150)) else {
        return Ok(Tried::Skipped);
    };
    let small = work(&small);
    work(&large).is_at_most(20, &small, "repeating each list 150 times, not 15,")
}

#[test]
fn law_10_work_grows_in_step_with_lists() {
    holds(200, |case: &Case, _| {
        let rules = counting(&case.rules)?;
        grows_in_step(&case.inputs[0], |sent| {
            with_input!(sent, |input| Work::of(|| drop(rules.check(input))))
        })
    });
}

#[test]
fn law_10_work_grows_in_step_with_lists_in_derived_types() {
    holds(200, |Request(sent): &Request, _| {
        let rules = Family::rules(&COUNTING).unwrap();
        grows_in_step(sent, |sent| {
            with_input!(sent, |input| Work::of(|| drop(rules.check(input))))
        })
    });
}

/// Many texts cost about the same at the bottom of a deep document as in a flat one, since the two
/// are of about one size. That goes for valid input, and for input with a fault at the very end.
fn depth_adds_little(text: &RichText, is_valid: bool, work: impl Fn(&Json<'_>) -> Work) -> Trial {
    let Some((kind, _)) = text.levels.last() else {
        return Ok(Tried::Skipped);
    };
    let work_at = |above: &[(&'static str, usize)]| {
        let levels = above
            .iter()
            .map(|(kind, _)| (*kind, 0))
            .chain([(*kind, 150)])
            .collect();
        let mut json = RichText {
            levels,
            ..text.clone()
        }
        .json();
        if !is_valid {
            let last = json.rfind(r#"" Some words ""#).unwrap();
            json.replace_range(last..last + 14, "7");
        }
        work(&Json::new(json.as_bytes()))
    };
    let above = &text.levels[..text.levels.len() - 1];
    let change = format!("with 150 texts at the bottom (the last valid: {is_valid}), this depth");
    work_at(above).is_at_most(4, &work_at(&above[..above.len().min(1)]), &change)
}

#[test]
fn law_10_depth_does_not_multiply_the_work() {
    holds(60, |text: &RichText, dice| {
        let rules = counting(&text.rules())?;
        depth_adds_little(text, dice.percent(50), |input| {
            Work::of(|| drop(rules.check(input)))
        })
    });
}

#[test]
fn law_10_depth_does_not_multiply_the_work_in_derived_types() {
    let tagged = Body::<TaggedNode>::rules(&COUNTING).unwrap();
    let untagged = Body::<UntaggedNode>::rules(&COUNTING).unwrap();
    holds(20, |text: &RichText, dice| {
        let is_valid = dice.percent(50);
        depth_adds_little(text, is_valid, |input| {
            Work::of(|| drop(tagged.check(input)))
        })
        .map_err(|complaint| format!("`TaggedNode`: {complaint}"))?;
        // With a fault, `Other` is tried at each level, and its `trim` is for all that is below it.
        depth_adds_little(text, true, |input| Work::of(|| drop(untagged.check(input))))
            .map_err(|complaint| format!("`UntaggedNode`: {complaint}"))
    });
}

/// Runs the calling test on a 2 MiB stack, in a process of its own, since an overflow ends the
/// process. The test prints each input before it is read, so the last one printed is the culprit.
fn on_a_small_stack(test: &str, run: fn()) {
    const IS_CHILD: &str = "REQSIEVE_LAWS_ON_SMALL_STACK";
    if std::env::var_os(IS_CHILD).is_some() {
        let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(run);
        return thread.unwrap().join().unwrap();
    }
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args([&format!("laws::growth::{test}"), "--exact", "--nocapture"]);
    let output = command.env(IS_CHILD, "1").output().unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    let last = printed.rsplit("Reading ").next().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success() && last.contains("1 passed"),
        "{last}\n{errors}"
    );
}

/// JSON of any depth up to the highest limit that can be set.
fn deep_json(text: &str) -> Json<'_> {
    Json::new(text.as_bytes()).limits(Limits::new().nesting(180))
}

/// Reads the pattern nested to each depth, with its own innermost value and with a wrong one.
fn read_deeply<T: for<'a> Sieve<'a>>(depths: [usize; 3], [open, inner, close]: [&str; 3]) {
    let rules = Body::<T>::rules(Registry::global()).unwrap();
    let name = std::any::type_name::<T>();
    for form in ["", "v=x", "v[x]=1", "v[]=x"] {
        println!("Reading `{name}` from the form `{form}`");
        let input = Form::query(form.as_bytes());
        drop((rules.check(&input), rules.to_rule_set().check(&input)));
    }
    for depth in depths {
        for inner in [inner, "true"] {
            println!("Reading `{name}` from {inner} within {depth} of {open}{close}");
            let text = nested(depth, [open, inner, close]);
            for input in [deep_json(&text), deep_json(&text).exact()] {
                drop((rules.check(&input), rules.to_rule_set().check(&input)));
            }
        }
    }
}

#[test]
fn law_10_derived_types_fit_a_small_stack() {
    on_a_small_stack("law_10_derived_types_fit_a_small_stack", || {
        let rich_text = [
            r#"{"type":"item","content":["#,
            r#"{"type":"text","text":"a"}"#,
            "]}",
        ];
        read_deeply::<TaggedNode>([15, 62, 89], rich_text);
        read_deeply::<UntaggedNode>([15, 62, 89], rich_text);
        read_deeply::<Nest>([30, 126, 179], ["[", "1", "]"]);
        read_deeply::<Chain>([30, 125, 178], [r#"{"reply":"#, r#"{"id":1}"#, "}"]);
        read_deeply::<Comment>([30, 125, 178], [r#"{"text":" a ","reply":"#, "{}", "}"]);
    });
}

#[test]
fn law_10_rule_files_fit_a_small_stack() {
    on_a_small_stack("law_10_rule_files_fit_a_small_stack", || {
        holds(25, |text: &RichText, dice| {
            let depth = dice.pick(&[30, 62, 89]);
            println!("Reading {depth} levels of rich text with\n{}", text.rules());
            let rules = text.rules().compile()?;
            let levels = vec![("item", 0); depth];
            let json = RichText {
                levels,
                ..text.clone()
            }
            .json();
            drop((
                rules.check(&deep_json(&json)),
                rules.outcome(&deep_json(&json)),
            ));
            Ok(Tried::Held)
        });
        holds(300, |case: &Case, _| {
            if case.rules.types.is_empty() {
                return Ok(Tried::Skipped);
            }
            println!(
                "Reading deep `tree` and `mixed`, and `mixed=x`, with\n{}",
                case.rules
            );
            let rules = case.rules.compile()?;
            let tree = format!(
                "{}{{}}{}",
                r#"{"name":"ab","n":2,"next":"#.repeat(178),
                "}".repeat(178)
            );
            let json = format!(
                r#"{{"kind":"ab","tree":{tree},"mixed":{}2{}}}"#,
                "[".repeat(179),
                "]".repeat(179)
            );
            drop((
                rules.check(&deep_json(&json)),
                rules.check(&Form::query(b"mixed=x")),
            ));
            Ok(Tried::Held)
        });
    });
}
