//! How a text starts and ends, and what it holds.

use std::slice::{from_mut, from_ref};

use reqsieve_core::plugin::*;

use super::NOT_TEXT;
use super::ecma::ecma_literals;
use crate::laravel::text_or_number;

/// A text to look for.
type Part = Operand<String>;

#[derive(Deserialize, Serialize)]
struct Starts<const WANTED: bool> {
    prefixes: Vec<Part>,
}

impl<const WANTED: bool> Validator for Starts<WANTED> {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        let text = text_or_number(value, scope)?;
        ensure(any(&self.prefixes, scope, |prefix| text.starts_with(prefix))? == WANTED)
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        bind_all(&mut self.prefixes, binder)
    }

    fn describe(&self, description: &mut Description<'_>) {
        if WANTED && let Some(literals) = literals(&self.prefixes) {
            description.pattern(&format!("^{literals}"));
        }
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        lint.exact_words(self.prefixes.iter().filter_map(given));
    }
}

#[derive(Deserialize, Serialize)]
struct Ends<const WANTED: bool> {
    suffixes: Vec<Part>,
}

impl<const WANTED: bool> Validator for Ends<WANTED> {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        let text = text_or_number(value, scope)?;
        ensure(any(&self.suffixes, scope, |suffix| text.ends_with(suffix))? == WANTED)
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        bind_all(&mut self.suffixes, binder)
    }

    fn describe(&self, description: &mut Description<'_>) {
        if WANTED && let Some(literals) = literals(&self.suffixes) {
            description.pattern(&format!("{literals}$"));
        }
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        lint.exact_words(self.suffixes.iter().filter_map(given));
    }
}

#[derive(Deserialize, Serialize)]
struct ContainsText {
    text: Part,
}

impl Validator for ContainsText {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        let text = value.text()?;
        ensure(any(from_ref(&self.text), scope, |part| {
            text.contains(part)
        })?)
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        bind_all(from_mut(&mut self.text), binder)
    }

    fn describe(&self, description: &mut Description<'_>) {
        if let Some(literals) = literals(from_ref(&self.text)) {
            description.pattern(&literals);
        }
    }
}

/// Whether any part is found. One from the request that is not text, or is empty, is a fault.
#[inline]
fn any(parts: &[Part], scope: &Scope<'_>, finds: impl Fn(&str) -> bool) -> Result<bool, Fault> {
    parts.iter().try_fold(false, |found, part| match part {
        Part::Given(part) => Ok(found || finds(part)),
        Part::Field(path) => match scope.other(path).as_str() {
            None | Some("") => Err(Fault::new()),
            Some(part) => Ok(found || finds(part)),
        },
    })
}

/// The empty text is part of every text, so a stray comma would decide every verdict.
fn bind_all(parts: &mut [Part], binder: &mut Binder<'_>) -> Result<(), RuleError> {
    let is_empty = |part: &Part| matches!(part, Part::Given(text) if text.is_empty());
    if parts.is_empty() || parts.iter().any(is_empty) {
        return Err(RuleError::new(
            "every argument must be some text to look for",
        ));
    }
    parts.iter_mut().try_for_each(|part| part.bind(binder))
}

fn given(part: &Part) -> Option<String> {
    match part {
        Part::Given(text) => Some(text.clone()),
        Part::Field(_) => None,
    }
}

/// A pattern for any of the parts, unless one comes from the request.
fn literals(parts: &[Part]) -> Option<String> {
    let texts: Option<Vec<_>> = parts.iter().map(given).collect();
    Some(ecma_literals(&texts?))
}

fn owned(parts: impl IntoIterator<Item: Into<String>>) -> Vec<Part> {
    parts
        .into_iter()
        .map(|part| Part::Given(part.into()))
        .collect()
}

define_filters! {
    /// Text that begins with one of the prefixes.
    ///
    /// # Rule arguments
    /// - `prefixes`: The beginnings that pass.
    pub fn starts_with(prefixes: impl IntoIterator<Item: Into<String>>)
        => Starts::<true> { prefixes: owned(prefixes) };
    Filter::validator::<Starts<true>>("starts_with")
        .takes(Kinds::TEXT)
        .message("{field} must start with one of: {prefixes}")
        .cases(&[NOT_TEXT])
        .examples(&[accepts("starts_with:a,b", "banana"), rejects("starts_with:a,b", "cherry")]);

    /// Text that begins with none of the prefixes.
    ///
    /// # Rule arguments
    /// - `prefixes`: The beginnings that are refused.
    pub fn doesnt_start_with(prefixes: impl IntoIterator<Item: Into<String>>)
        => Starts::<false> { prefixes: owned(prefixes) };
    Filter::validator::<Starts<false>>("doesnt_start_with")
        .takes(Kinds::TEXT)
        .message("{field} must not start with: {prefixes}")
        .cases(&[NOT_TEXT])
        .examples(&[accepts("doesnt_start_with:_,-", "a_b"), rejects("doesnt_start_with:_,-", "_ab")]);

    /// Text that ends with one of the suffixes.
    ///
    /// # Rule arguments
    /// - `suffixes`: The endings that pass.
    pub fn ends_with(suffixes: impl IntoIterator<Item: Into<String>>)
        => Ends::<true> { suffixes: owned(suffixes) };
    Filter::validator::<Ends<true>>("ends_with")
        .takes(Kinds::TEXT)
        .message("{field} must end with one of: {suffixes}")
        .cases(&[NOT_TEXT])
        .examples(&[accepts("ends_with:.jpg,.png", "a.png"), rejects("ends_with:.jpg,.png", "a.PNG")]);

    /// Text that ends with none of the suffixes.
    ///
    /// # Rule arguments
    /// - `suffixes`: The endings that are refused.
    pub fn doesnt_end_with(suffixes: impl IntoIterator<Item: Into<String>>)
        => Ends::<false> { suffixes: owned(suffixes) };
    Filter::validator::<Ends<false>>("doesnt_end_with")
        .takes(Kinds::TEXT)
        .message("{field} must not end with: {suffixes}")
        .cases(&[NOT_TEXT])
        .examples(&[accepts("doesnt_end_with:-", "edge-1"), rejects("doesnt_end_with:-", "edge-")]);

    /// Text that holds the given text, in the same letter case.
    ///
    /// # Rule arguments
    /// - `text`: The text to look for.
    pub fn contains_text(text: impl Into<String>)
        => ContainsText { text: Part::Given(text.into()) };
    Filter::validator::<ContainsText>("contains_text")
        .takes(Kinds::TEXT)
        .message("{field} must contain {text}")
        .cases(&[NOT_TEXT])
        .examples(&[accepts("contains_text:dog", "hot dogs"), rejects("contains_text:dog", "Dogs")]);
}
