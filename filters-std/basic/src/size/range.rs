//! `min`, `max`, `between` and `size`.

use std::collections::BTreeMap;
use std::ops::Bound::{Included, Unbounded};

use reqsieve_core::plugin::*;

use super::bounds::{LOWER, UPPER};
use super::limit::{Limit, Size, kilobytes};
use super::{NO_BOUND, SIZED, in_order};
use crate::laravel::{cast, is_laravel};
use crate::types::{compare_numbers, number_in, other_operand};

type Bound = Operand<Limit>;

#[derive(Deserialize, Serialize)]
struct Min {
    min: Bound,
}

#[derive(Deserialize, Serialize)]
struct Max {
    max: Bound,
}

#[derive(Deserialize, Serialize)]
struct Between {
    min: Bound,
    max: Bound,
}

#[derive(Deserialize, Serialize)]
struct Exact {
    size: Bound,
}

impl Validator for Min {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        check(value, scope, Some(&self.min), None)
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.size_rule();
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        bind_range(binder, Some(&self.min), None);
        self.min.bind(binder)
    }

    fn describe(&self, description: &mut Description<'_>) {
        describe(Some(&self.min), None, description);
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        lint_range(Some(&self.min), None, lint);
    }
}

impl Validator for Max {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        check(value, scope, None, Some(&self.max))
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.size_rule();
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        bind_range(binder, None, Some(&self.max));
        self.max.bind(binder)
    }

    fn describe(&self, description: &mut Description<'_>) {
        describe(None, Some(&self.max), description);
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        lint_range(None, Some(&self.max), lint);
    }
}

impl Validator for Between {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        check(value, scope, Some(&self.min), Some(&self.max))
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.size_rule();
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        if let (Bound::Given(min), Bound::Given(max)) = (&self.min, &self.max) {
            in_order(&min.number, &max.number)?;
        }
        bind_range(binder, Some(&self.min), Some(&self.max));
        self.min.bind(binder)?;
        self.max.bind(binder)
    }

    fn describe(&self, description: &mut Description<'_>) {
        describe(Some(&self.min), Some(&self.max), description);
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        lint_range(Some(&self.min), Some(&self.max), lint);
    }
}

impl Validator for Exact {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        check(value, scope, Some(&self.size), Some(&self.size))
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.size_rule();
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        bind_range(binder, Some(&self.size), Some(&self.size));
        self.size.bind(binder)
    }

    fn describe(&self, description: &mut Description<'_>) {
        describe(Some(&self.size), Some(&self.size), description);
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        lint_range(Some(&self.size), Some(&self.size), lint);
    }
}

/// The number of a bound that is written in the rule, without a unit.
#[inline]
fn plain(bound: Option<&Bound>) -> Option<Option<&Number<'static>>> {
    match bound {
        None => Some(None),
        Some(Bound::Given(limit)) if limit.with_unit.is_none() => Some(Some(&limit.number)),
        Some(_) => None,
    }
}

/// In Laravel, the size of `12345` is 5 unless the field has a numeric rule.
#[inline]
pub(super) fn measures_as_text(info: &FieldInfo) -> bool {
    is_laravel(info) && !info.is(Kind::Number)
}

/// Spares the engine the call for the values that surely pass.
fn bind_range(binder: &mut Binder<'_>, min: Option<&Bound>, max: Option<&Bound>) {
    let whole = |bound, open| plain(bound)?.map_or(Some(open), Number::as_i64);
    let (Some(low), Some(high)) = (whole(min, i64::MIN), whole(max, i64::MAX)) else {
        return;
    };
    binder.passes_within(Measure::Entries, low..=high);
    if !measures_as_text(binder.info()) {
        binder.passes_within(Measure::Integer, low..=high);
        binder.passes_within(Measure::Fraction, low..=high);
    }
    if !binder.info().is(Kind::Number) {
        binder.passes_within(Measure::Characters, low..=high);
    }
}

#[inline]
fn check(
    value: &Value<'_>,
    scope: &Scope<'_>,
    min: Option<&Bound>,
    max: Option<&Bound>,
) -> Verdict {
    match (plain(min), plain(max)) {
        (Some(min), Some(max)) => measure(value, scope, min, max),
        _ => check_resolved(value, scope, min, max),
    }
}

#[inline(never)]
fn check_resolved(
    value: &Value<'_>,
    scope: &Scope<'_>,
    min: Option<&Bound>,
    max: Option<&Bound>,
) -> Verdict {
    let fetch = |bound: Option<&Bound>| match bound {
        Some(Bound::Field(path)) => other_operand(path, scope),
        _ => Ok(Value::Absent),
    };
    let (sent_min, sent_max) = (fetch(min)?, fetch(max)?);
    let (low, high) = (resolve(min, &sent_min)?, resolve(max, &sent_max)?);
    let verdict = measure(value, scope, low.as_ref(), high.as_ref());
    match (with_unit(min).or(with_unit(max)), value) {
        (None, _) => verdict,
        (Some(_), Value::File(_)) => verdict.map_err(|_| unit_fault(min, max)),
        (Some(_), _) => Err(Fault::case("not_file")),
    }
}

/// If only one bound has a unit, the message gives the other its kilobytes.
fn unit_fault(min: Option<&Bound>, max: Option<&Bound>) -> Fault {
    let bare = [("min", min), ("max", max)]
        .into_iter()
        .filter_map(|(name, bound)| Some((name, plain(bound)??)));
    bare.fold(Fault::case("unit"), |fault, (name, number)| {
        fault.with(name, format!("{number}KB"))
    })
}

fn with_unit(bound: Option<&Bound>) -> Option<&str> {
    match bound? {
        Bound::Given(limit) => limit.with_unit.as_deref(),
        Bound::Field(_) => None,
    }
}

fn resolve<'b>(bound: Option<&'b Bound>, sent: &'b Value<'_>) -> Result<Option<Number<'b>>, Fault> {
    let number = |bound: &'b Bound| match bound {
        Bound::Given(limit) => Ok(limit.number.view()),
        Bound::Field(_) => number_in(sent).ok_or(Fault::case(NO_BOUND.0)),
    };
    bound.map(number).transpose()
}

#[inline]
fn measure(
    value: &Value<'_>,
    scope: &Scope<'_>,
    min: Option<&Number<'_>>,
    max: Option<&Number<'_>>,
) -> Verdict {
    let fits = |size: &Number<'_>| {
        min.is_none_or(|min| compare_numbers(size, min, scope.info()).is_ge())
            && max.is_none_or(|max| compare_numbers(size, max, scope.info()).is_le())
    };
    let whole = |bound: Option<&Number<'_>>, open| bound.map_or(Some(open), Number::as_i64);
    let ends = whole(min, i64::MIN).zip(whole(max, i64::MAX));
    let counts = |count: usize| {
        let count = i64::try_from(count).unwrap_or(i64::MAX);
        ends.map_or_else(
            || fits(&count.into()),
            |(low, high)| low <= count && count <= high,
        )
    };
    let (passes, case) = match value {
        Value::Number(_) | Value::Bool(_) | Value::Null
            if measures_as_text(scope.info())
                || (value.as_bool().is_some() && is_laravel(scope.info())) =>
        {
            let case = if scope.info().is(Kind::List) {
                "list"
            } else {
                "text"
            };
            (cast(value).is_some_and(|text| counts(text.len())), case)
        }
        Value::Number(number) => (fits(number), ""),
        Value::Text(text) => match scope
            .info()
            .is(Kind::Number)
            .then(|| Number::parse(text))
            .flatten()
        {
            Some(number) => (fits(&number), ""),

            None => (
                counts(if text.is_ascii() {
                    text.len()
                } else {
                    text.chars().count()
                }),
                "text",
            ),
        },
        Value::List(list) => (counts(list.len()), "list"),
        Value::Map(map) => (counts(map.len()), "list"),
        Value::File(file) => (fits(&kilobytes(file)), "file"),
        Value::Null => (counts(0), "type"),
        _ => (false, "type"),
    };
    if passes {
        Ok(())
    } else {
        Err(Fault::case(case))
    }
}

fn lint_range(min: Option<&Bound>, max: Option<&Bound>, lint: &mut Lint<'_>) {
    let end = |bound: Option<&Bound>| match bound {
        Some(Bound::Given(limit)) => Included(limit.number.clone()),
        _ => Unbounded,
    };
    lint.allows("size", (end(min), end(max)));
    if with_unit(min).or(with_unit(max)).is_some() {
        lint.takes(Kinds::FILE);
    } else if is_laravel(lint.info()) {
        lint.takes(SIZED.or(Kinds::BOOL));
    }
}

fn describe(min: Option<&Bound>, max: Option<&Bound>, description: &mut Description<'_>) {
    for (end, bound) in [(LOWER, min), (UPPER, max)] {
        match plain(bound) {
            Some(Some(number)) => end.describe_size(number, description),
            Some(None) => {}
            None => {
                description.partial();
            }
        }
    }
}

const NO_SIZE: (&str, &str) = ("type", "{field} must be text, a number, a list or a file");
const NOT_FILE: (&str, &str) = ("not_file", "{field} must be a file");

define_filters! {
    /// At least this size: a number's value, a text's characters, a list's entries, a file's
    /// kilobytes.
    ///
    /// # Rule arguments
    /// - `min`: The least size that passes. For a file it may have a unit, as in `500B` or `2MB`.
    pub fn min(min: impl Into<Size>) => BTreeMap::from([("min", min.into())]);
    Filter::validator::<Min>("min")
        .takes(SIZED)
        .message("{field} must be at least {min}")
        .cases(&[
            ("text", "{field} must be at least {min} {min|character|characters} long"),
            ("list", "{field} must have at least {min} {min|item|items}"),
            ("file", "{field} must be at least {min} {min|kilobyte|kilobytes}"),
            ("unit", "{field} must be at least {min} in size"),
            NO_SIZE,
            NOT_FILE,
            NO_BOUND,
        ])
        .examples(&[accepts("min:3", "abc"), rejects("min:3", "10"), accepts("integer|min:3", "10")]);

    /// At most this size: a number's value, a text's characters, a list's entries, a file's
    /// kilobytes.
    ///
    /// # Rule arguments
    /// - `max`: The greatest size that passes. For a file it may have a unit, as in `500B` or
    ///   `2MB`.
    pub fn max(max: impl Into<Size>) => BTreeMap::from([("max", max.into())]);
    Filter::validator::<Max>("max")
        .takes(SIZED)
        .message("{field} must be at most {max}")
        .cases(&[
            ("text", "{field} must be at most {max} {max|character|characters} long"),
            ("list", "{field} must have at most {max} {max|item|items}"),
            ("file", "{field} must be at most {max} {max|kilobyte|kilobytes}"),
            ("unit", "{field} must be at most {max} in size"),
            NO_SIZE,
            NOT_FILE,
            NO_BOUND,
        ])
        .examples(&[
            accepts("max:3", "日本語"),
            rejects("max:1", "[1, 2]").json(),
            rejects("max:4B", "notes.txt").file(b"hello"),
            accepts("integer|max:{budget}", r#"{"v": 90, "budget": 100}"#).document(),
        ]);

    /// A size from MIN to MAX, both included, measured as for `min`.
    ///
    /// # Rule arguments
    /// - `min`: The least size that passes.
    /// - `max`: The greatest size that passes.
    pub fn between(min: impl Into<Size>, max: impl Into<Size>)
        => BTreeMap::from([("min", min.into()), ("max", max.into())]);
    Filter::validator::<Between>("between")
        .takes(SIZED)
        .message("{field} must be between {min} and {max}")
        .cases(&[
            ("text", "{field} must be between {min} and {max} {max|character|characters} long"),
            ("list", "{field} must have between {min} and {max} {max|item|items}"),
            ("file", "{field} must be between {min} and {max} {max|kilobyte|kilobytes}"),
            ("unit", "{field} must be between {min} and {max} in size"),
            NO_SIZE,
            NOT_FILE,
            NO_BOUND,
        ])
        .examples(&[accepts("integer|between:13,120", "13"), rejects("between:3,5", "ab")]);

    /// Exactly this size, measured as for `min`.
    ///
    /// # Rule arguments
    /// - `size`: The size that passes.
    pub fn size(size: impl Into<Size>) => BTreeMap::from([("size", size.into())]);
    Filter::validator::<Exact>("size")
        .takes(SIZED)
        .message("{field} must be {size}")
        .cases(&[
            ("text", "{field} must be {size} {size|character|characters} long"),
            ("list", "{field} must have {size} {size|item|items}"),
            ("file", "{field} must be {size} {size|kilobyte|kilobytes}"),
            ("unit", "{field} must be {size} in size"),
            NO_SIZE,
            NOT_FILE,
            NO_BOUND,
        ])
        .examples(&[accepts("size:2", "NO"), rejects("size:2", "[1]").json()]);
}
