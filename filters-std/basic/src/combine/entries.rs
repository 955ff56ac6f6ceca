//! `each` and `some`.

use reqsieve_core::plugin::*;

use crate::lists::NOT_LIST;

#[derive(Deserialize, Serialize)]
struct Each {
    steps: Nested,
}

impl Sanitizer for Each {
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
        scope.apply_to_entries(&self.steps, value)
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.kind(Kind::List);
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        if !binder.nested(&mut self.steps, Nesting::ApplyToEntries)? {
            binder.changes_nothing();
        }
        Ok(())
    }

    fn describe(&self, description: &mut Description<'_>) {
        description
            .keyword("type", vec!["array".into(), "object".into()])
            .entries(&self.steps);
    }
}

#[derive(Clone, Debug, Deserialize, Serialize)]
struct SomeEntries {
    steps: Nested,
    #[serde(skip_serializing_if = "Option::is_none")]
    min: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max: Option<usize>,
}

impl SomeEntries {
    /// One, unless the rule asks for none at all.
    fn least(&self) -> usize {
        self.min.unwrap_or(usize::from(self.max != Some(0)))
    }
}

impl Validator for SomeEntries {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        value.entry_count().ok_or(Fault::case(NOT_LIST.0))?;
        let enough = self.max.map_or(self.least(), |max| max.saturating_add(1));
        let passing = value
            .entries()
            .filter_map(|entry| scope.attempt(&self.steps, entry))
            .take(enough)
            .count();
        if self.max.is_some_and(|max| passing > max) {
            Err(Fault::case("many"))
        } else if passing < self.least() {
            Err(if self.min.is_some() {
                Fault::case("few")
            } else {
                Fault::new()
            })
        } else {
            Ok(())
        }
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.kind(Kind::List);
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        crate::size::in_order(&self.least(), &self.max.unwrap_or(usize::MAX))?;
        binder
            .nested(&mut self.steps, Nesting::AttemptOnOther)
            .map(drop)
    }
}

reqsieve_core::built_in_builder! {
    /// What [`some`] makes.
    ///
    /// ```
    /// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
    /// use reqsieve::{List, Pipeline, Value, filters::some};
    ///
    /// let list = |texts: [&'static str; 3]| Value::List(List::from_iter(texts));
    /// let rule = Pipeline::new(some("uppercase").min(2))?;
    /// assert!(rule.check(list(["A", "b", "C"])).is_ok());
    /// assert!(rule.check(list(["A", "b", "c"])).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct SomeRule(SomeEntries);
    /// At least this many entries must pass. By default 1, or 0 if `max` is 0.
    fn min(min: usize);
    /// At most this many entries may pass. By default any number.
    fn max(max: usize);
}

define_filters! {
    /// Runs the rule on every entry of a list or map, and reports at the entry's path.
    ///
    /// # Rule arguments
    /// - `steps`: The rule for each entry.
    pub fn each(rule: impl Into<Rule>) => Each { steps: Nested::new(rule) };
    Filter::sanitizer::<Each>("each")
        .takes(Kinds::CONTAINER).changes(Kinds::CONTAINER)
        .message("{field} must be a list")
        .examples(&[
            cleans("each:(integer)", r#"["1", "2"]"#, "[1, 2]").json(),
            rejects("each:(integer)", r#"["1", "x"]"#).json(),
        ]);

    /// A list or map in which some entries pass the rule.
    ///
    /// # Rule arguments
    /// - `steps`: The rule that the entries are tested with.
    pub fn some(rule: impl Into<Rule>) -> SomeRule
        => SomeEntries { steps: Nested::new(rule), min: None, max: None };
    Filter::validator::<SomeEntries>("some")
        .takes(Kinds::CONTAINER)
        .message("{field} must have a matching item")
        .cases(&[
            ("few", "{field} must have at least {min} matching {min|item|items}"),
            ("many", "{field} must have at most {max} matching {max|item|items}"),
            NOT_LIST,
        ])
        .examples(&[accepts("some:(gt:5)", "[1, 9]").json(), rejects("some:(gt:5),max=1", "[8, 9]").json()]);
}
