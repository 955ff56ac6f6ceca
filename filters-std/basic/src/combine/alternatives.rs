//! `any` and `or_null`.

use reqsieve_core::plugin::*;

/// Takes over what a nested rule made of the value.
fn adopt<'a>(value: &mut Value<'a>, cleaned: Value<'a>, scope: &Scope<'_>) -> Verdict {
    if cleaned.is_absent() {
        return scope.exclude();
    }
    *value = cleaned;
    Ok(())
}

#[derive(Deserialize, Serialize)]
struct Any {
    rules: Vec<Nested>,
    #[serde(default, skip_serializing_if = "crate::arguments::is_unset")]
    explain: bool,
}

impl Sanitizer for Any {
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
        let cleaned = self
            .rules
            .iter()
            .find_map(|rule| scope.attempt(rule, value.clone()));
        match cleaned {
            Some(cleaned) => adopt(value, cleaned, scope),
            None if self.explain => scope.explain(),
            None => Err(Fault::new()),
        }
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        if self.rules.is_empty() {
            return Err(RuleError::new("give at least one rule"));
        }
        let mut changes = false;
        for rule in &mut self.rules {
            changes |= binder.nested(rule, Nesting::Attempt)?;
        }
        if !changes {
            binder.changes_nothing();
        }
        Ok(())
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.any_of(&self.rules);
    }
}

#[derive(Deserialize, Serialize)]
struct OrNull {
    steps: Nested,
}

impl Sanitizer for OrNull {
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
        let cleaned = scope.attempt(&self.steps, std::mem::take(value));
        adopt(value, cleaned.unwrap_or(Value::Null), scope)
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        binder.nested(&mut self.steps, Nesting::Attempt).map(drop)
    }
}

/// [`any`], whose failure is followed by each rule's own faults.
pub fn any_explained(rules: impl IntoIterator<Item: Into<Rule>>) -> Rule {
    let rules = rules.into_iter().map(Nested::new).collect();
    Rule::filter(
        "any",
        &Any {
            rules,
            explain: true,
        },
    )
}

define_filters! {
    /// Passes one of the rules. The first that passes supplies the value.
    ///
    /// # Rule arguments
    /// - `rules`: The alternatives, which are tried in order.
    /// - `explain`: Follows a failure with each rule's own faults. In Rust this is `any_explained`.
    pub fn any(rules: impl IntoIterator<Item: Into<Rule>>)
        => Any { rules: rules.into_iter().map(Nested::new).collect(), explain: false };
    Filter::sanitizer::<Any>("any")
        .takes(Kinds::ANY).gives(Kinds::ANY)
        .message("{field} has none of the allowed forms")
        .examples(&[
            cleans("any:(integer|min:1),(in:all)", r#""3""#, "3").json(),
            rejects("any:(integer|min:1),(in:all)", "0"),
        ]);

    /// What the rule makes of the value, or null instead of a violation.
    ///
    /// # Rule arguments
    /// - `steps`: The rule to try.
    pub fn or_null(rule: impl Into<Rule>) => OrNull { steps: Nested::new(rule) };
    Filter::sanitizer::<OrNull>("or_null")
        .takes(Kinds::ANY).gives(Kinds::ANY)
        .examples(&[
            cleans("or_null:(boolean)", r#""on""#, "true").json(),
            cleans("or_null:(boolean)", r#""dog""#, "null").json(),
        ]);
}
