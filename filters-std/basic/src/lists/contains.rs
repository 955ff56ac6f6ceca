//! `contains`, `doesnt_contain` and `same_items`.

use reqsieve_core::plugin::*;

use super::NOT_LIST;
use crate::compare::{Choices, NO_OTHER};

fn entry_count(value: &Value<'_>) -> Result<usize, Fault> {
    value.entry_count().ok_or(Fault::case(NOT_LIST.0))
}

#[derive(Deserialize, Serialize)]
struct Contains<const WANTED: bool> {
    values: Choices,
}

impl<const WANTED: bool> Validator for Contains<WANTED> {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        entry_count(value)?;
        self.values.as_slice().iter().try_for_each(|choice| {
            let mut matches = value
                .entries()
                .map(|entry| choice.matches(&entry, scope.info(), scope));
            let found = matches
                .find(|found| !matches!(found, Ok(false)))
                .transpose()?;
            ensure(found.is_some() == WANTED)
        })
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.kind(Kind::List);
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        self.values.bind(binder)
    }

    fn describe(&self, description: &mut Description<'_>) {
        for choice in self.values.as_slice().iter().filter(|_| WANTED) {
            match choice.json_values(description.info()) {
                Some(values) => description.keyword("contains", Map::from_iter([("enum", values)])),
                None => description.partial(),
            };
        }
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        self.values.lint(lint);
    }
}

#[derive(Deserialize, Serialize)]
struct SameItems {
    values: Choices,
}

impl Validator for SameItems {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        let mut unmatched: Vec<_> = self.values.as_slice().iter().collect();
        ensure(entry_count(value)? == unmatched.len())?;
        for entry in value.entries() {
            let at = unmatched
                .iter()
                .position(|choice| choice.matches(&entry, scope.info(), scope).unwrap_or(false));
            unmatched.swap_remove(at.ok_or_else(Fault::new)?);
        }
        Ok(())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.kind(Kind::List);
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        self.values.bind(binder)
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        self.values.lint(lint);
    }
}

define_filters! {
    /// A list or map that holds each of the values. For text, see `contains_text`.
    ///
    /// # Rule arguments
    /// - `values`: The entries that are needed.
    pub fn contains<'a>(values: impl IntoIterator<Item: Into<Value<'a>>>)
        => Contains::<true> { values: Choices::new(values) };
    Filter::validator::<Contains<true>>("contains")
        .takes(Kinds::CONTAINER)
        .message("{field} must contain {values}")
        .cases(&[NOT_LIST, NO_OTHER])
        .examples(&[accepts("contains:1,2", "[3, 2, 1]").json(), rejects("contains:1,2", "[1]").json()]);

    /// A list or map that holds none of the values.
    ///
    /// # Rule arguments
    /// - `values`: The entries that are refused.
    pub fn doesnt_contain<'a>(values: impl IntoIterator<Item: Into<Value<'a>>>)
        => Contains::<false> { values: Choices::new(values) };
    Filter::validator::<Contains<false>>("doesnt_contain")
        .takes(Kinds::CONTAINER)
        .message("{field} must not contain {values}")
        .cases(&[NOT_LIST, NO_OTHER])
        .examples(&[accepts("doesnt_contain:1,2", "[3]").json(), rejects("doesnt_contain:1,2", "[2, 3]").json()]);

    /// A list or map of exactly these values, in any order.
    ///
    /// # Rule arguments
    /// - `values`: All the entries.
    pub fn same_items<'a>(values: impl IntoIterator<Item: Into<Value<'a>>>)
        => SameItems { values: Choices::new(values) };
    Filter::validator::<SameItems>("same_items")
        .takes(Kinds::CONTAINER)
        .message("{field} must hold exactly {values}")
        .cases(&[NOT_LIST])
        .examples(&[accepts("same_items:1,2", "[2, 1]").json(), rejects("same_items:1,2", "[1, 1]").json()]);
}
