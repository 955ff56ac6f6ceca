//! `equals`.

use reqsieve_core::plugin::*;

use super::NO_OTHER;
use super::choices::Choice;
use super::identity::case_folded;

#[derive(Clone, Debug, Deserialize, Serialize)]
struct Equals {
    expected: Choice,
    #[serde(default, skip_serializing_if = "crate::arguments::is_unset")]
    ignore_case: bool,
}

impl Equals {
    fn matches_in_any_case(&self, value: &Value<'_>, scope: &Scope<'_>) -> bool {
        let expected = match &self.expected.operand {
            Operand::Given(literal) => literal.value().view(),
            Operand::Field(path) => scope.other(path),
        };
        value
            .as_str()
            .zip(expected.as_str())
            .is_some_and(|(text, expected)| case_folded(text).eq(case_folded(expected)))
    }
}

impl Validator for Equals {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        ensure(
            self.expected.matches(value, scope.info(), scope)?
                || (self.ignore_case && self.matches_in_any_case(value, scope)),
        )
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        self.expected.bind(binder)
    }

    fn describe(&self, description: &mut Description<'_>) {
        if let Some(values) = self
            .expected
            .json_values(description.info())
            .filter(|_| !self.ignore_case)
        {
            description.keyword("enum", values);
        }
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        lint.takes(self.expected.kinds());
    }
}

reqsieve_core::built_in_builder! {
    /// What [`equals`] makes.
    ///
    /// ```
    /// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
    /// use reqsieve::{Pipeline, filters::equals};
    ///
    /// let rule = Pipeline::new(equals("yes").ignore_case())?;
    /// assert!(rule.check("YES").is_ok() && rule.check("no").is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct EqualsRule(Equals);
    /// Takes text in any letter case.
    fn ignore_case();
}

define_filters! {
    /// This value, or that of `{path}`. The message shows the value: for a secret, use
    /// `{local:name}`.
    ///
    /// A value given in Rust is compared strictly by type. [`same`](crate::same) compares with
    /// another field.
    ///
    /// # Rule arguments
    /// - `expected`: The value that passes.
    pub fn equals<'a>(expected: impl Into<Value<'a>>) -> EqualsRule
        => Equals { expected: Choice::new(expected), ignore_case: false };
    Filter::validator::<Equals>("equals")
        .takes(Kinds::ANY)
        .message("{field} must be {expected}")
        .cases(&[NO_OTHER])
        .examples(&[
            accepts("equals:Earth,ignore_case", "EARTH"),
            rejects("equals:Earth", "earth"),
            accepts("equals:{id}", r#"{"v": "7", "id": 7}"#).document(),
        ]);
}
