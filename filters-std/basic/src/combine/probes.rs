//! `not` and `unchanged`, which try a rule and keep the value as it was.

use reqsieve_core::plugin::*;

#[derive(Deserialize, Serialize)]
struct Not {
    steps: Nested,
}

impl Validator for Not {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        ensure(scope.attempt(&self.steps, value.view()).is_none())
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        binder.nested(&mut self.steps, Nesting::Attempt).map(drop)
    }
}

#[derive(Deserialize, Serialize)]
struct Unchanged {
    steps: Nested,
}

impl Validator for Unchanged {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        let is_same = |cleaned: Value<'_>| {
            cleaned == *value
                || cleaned
                    .as_str()
                    .is_some_and(|text| value.as_str() == Some(text))
        };
        ensure(
            scope
                .attempt(&self.steps, value.view())
                .is_some_and(is_same),
        )
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        binder.nested(&mut self.steps, Nesting::Attempt).map(drop)
    }
}

define_filters! {
    /// Fails the rule.
    ///
    /// # Rule arguments
    /// - `steps`: The rule that the value must fail.
    pub fn not(rule: impl Into<Rule>) => Not { steps: Nested::new(rule) };
    Filter::validator::<Not>("not")
        .takes(Kinds::ANY)
        .message("{field} has a value that is not allowed")
        .examples(&[accepts("not:(email)", "ann"), rejects("not:(email)", "ann@example.com")]);

    /// These sanitizers would change nothing.
    ///
    /// # Rule arguments
    /// - `steps`: The sanitizers to try.
    pub fn unchanged(rule: impl Into<Rule>) => Unchanged { steps: Nested::new(rule) };
    Filter::validator::<Unchanged>("unchanged")
        .takes(Kinds::ANY)
        .message("{field} is not in the expected form")
        .examples(&[accepts("unchanged:(trim)", "a b"), rejects("unchanged:(trim)", " a")]);
}
