//! `when`.

use reqsieve_core::plugin::*;

#[derive(Clone, Debug, Deserialize, Serialize)]
struct When {
    other: FieldPath,
    test: Nested,
    then: Nested,
    #[serde(skip_serializing_if = "Option::is_none")]
    otherwise: Option<Nested>,
}

impl Sanitizer for When {
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
        let holds = scope.ask(&self.other, |other| {
            Ok(!other.is_absent() && scope.attempt(&self.test, other).is_some())
        })?;
        let branch = if holds {
            Some(&self.then)
        } else {
            self.otherwise.as_ref()
        };
        branch.map_or(Ok(()), |rule| scope.apply(rule, value))
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.presence();
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        binder.field(&mut self.other)?;
        binder.nested(&mut self.test, Nesting::AttemptOnOther)?;
        let mut changes = false;
        for branch in [&mut self.then].into_iter().chain(&mut self.otherwise) {
            changes |= binder.nested(branch, Nesting::Apply)?;
        }
        if !changes {
            binder.changes_nothing();
        }
        Ok(())
    }
}

reqsieve_core::built_in_builder! {
    /// What [`when`] makes.
    ///
    /// ```
    /// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
    /// use reqsieve::{Map, RuleSet, Value, filters::when};
    ///
    /// let zip = when("country", "in:US", "digits:5").otherwise("max:10");
    /// let rules = RuleSet::builder().field("zip", zip).build()?;
    /// let input = |country| Value::from(Map::from_iter([("country", country), ("zip", "SW1A")]));
    /// assert!(rules.check(&input("GB")).is_ok() && rules.check(&input("US")).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct WhenRule(When);
    /// This field's rule for when the other is absent or fails the test. By default none.
    fn otherwise(rule: impl Into<Rule>) => otherwise = Some(Nested::new(rule));
}

define_filters! {
    /// Applies one rule or another, depending on another field. Both may hold presence rules.
    ///
    /// # Rule arguments
    /// - `other`: The field that decides.
    /// - `test`: The rule that it is tested with.
    /// - `then`: This field's rule for when the other is there and passes the test.
    pub fn when(
        other: impl Into<FieldPath>,
        test: impl Into<Rule>,
        then: impl Into<Rule>,
    ) -> WhenRule => When {
        other: other.into(),
        test: Nested::new(test),
        then: Nested::new(then),
        otherwise: None,
    };
    Filter::sanitizer::<When>("when")
        .takes(Kinds::ANY).gives(Kinds::ANY)
        .examples(&[
            accepts("when:age,(lt:18),(required)", r#"{"age": 30}"#).document(),
            rejects("when:age,(lt:18),(required)", r#"{"age": 12}"#).document(),
        ]);
}
