//! `in` and `not_in`.

use reqsieve_core::plugin::*;

use super::choices::Choice;
use super::{Choices, NO_OTHER};
use crate::laravel::{cast, is_laravel};

#[derive(Deserialize, Serialize)]
struct In<const WANTED: bool> {
    values: Choices,
}

impl<const WANTED: bool> In<WANTED> {
    #[inline]
    fn check(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        ensure(self.values.contains(value, || scope.info(), scope)? == WANTED)
    }
}

impl<const WANTED: bool> Validator for In<WANTED> {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        // Where `boolean` has converted `"0"`, PHP would still see that text.
        if is_laravel(scope.info())
            && !scope.info().is(Kind::Bool)
            && let Some(is_listed) =
                cast(value).and_then(|text| self.values.has_word(|word| word == text))
        {
            return ensure(is_listed == WANTED);
        }
        if value.entry_count().is_none() {
            return self.check(value, scope);
        }
        let is_declared = scope.info().is(Kind::List) || scope.info().is(Kind::Map);
        if WANTED && !is_declared {
            return self.check(value, scope);
        }
        value
            .entries()
            .try_for_each(|entry| self.check(&entry, scope))
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        self.values.bind(binder)
    }

    fn describe(&self, description: &mut Description<'_>) {
        let info = description.info();
        let Some(values) = self
            .values
            .json_values(info)
            .filter(|values| !values.is_empty())
        else {
            return;
        };
        let listed = Map::from_iter([("enum", values.clone())]);
        match (WANTED, info.is(Kind::List) || info.is(Kind::Map)) {
            (true, false) => description.keyword("enum", values),
            (true, true) => description
                .keyword("items", listed.clone())
                .keyword("additionalProperties", listed),
            (false, false) => description.keyword("not", listed),
            (false, true) => description,
        };
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        self.values.lint(lint);
        let info = lint.info();
        // In a list, it is the entries that must match.
        if WANTED && !info.is(Kind::List) && !info.is(Kind::Map) {
            let kinds = self.values.as_slice().iter().map(Choice::kinds);
            lint.takes(kinds.reduce(Kinds::or).unwrap_or(Kinds::ANY));
        }
    }
}

define_filters! {
    /// One of the values. In a field that is declared as a list, every entry must be.
    ///
    /// This is the rule `in`. Values given in Rust are compared strictly by type.
    ///
    /// # Rule arguments
    /// - `values`: The values that pass.
    pub fn one_of<'a>(values: impl IntoIterator<Item: Into<Value<'a>>>)
        => In::<true> { values: Choices::new(values) };
    Filter::validator::<In<true>>("in")
        .takes(Kinds::ANY)
        .message("{field} must be one of {values}")
        .cases(&[NO_OTHER])
        .examples(&[
            accepts("in:asc,desc", "asc"),
            rejects("in:asc,desc", "ASC"),
            accepts("list|in:1,2,3", "[3, 1]").json(),
        ]);

    /// None of the values. In a list, no entry may be.
    ///
    /// Values given in Rust are compared strictly by type.
    ///
    /// # Rule arguments
    /// - `values`: The values that are refused.
    pub fn not_in<'a>(values: impl IntoIterator<Item: Into<Value<'a>>>)
        => In::<false> { values: Choices::new(values) };
    Filter::validator::<In<false>>("not_in")
        .takes(Kinds::ANY)
        .message("{field} has a value that is not allowed")
        .cases(&[NO_OTHER])
        .examples(&[accepts("not_in:root,admin", "ann"), rejects("integer|not_in:7", "007")]);
}
