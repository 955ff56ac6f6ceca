//! `with_fields`.

use reqsieve_core::plugin::*;

#[derive(Deserialize, Serialize)]
struct WithFields {
    steps: Nested,
}

impl Sanitizer for WithFields {
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
        scope.apply(&self.steps, value)
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        self.steps.read_arguments_from_fields();
        if !binder.nested(&mut self.steps, Nesting::Apply)? {
            binder.changes_nothing();
        }
        Ok(())
    }
}

define_filters! {
    /// Applies steps in which `{path}` is another field even where the argument takes any text, and
    /// would else be those very characters.
    ///
    /// # Rule arguments
    /// - `steps`: The steps to apply.
    pub fn with_fields(rule: impl Into<Rule>) => WithFields { steps: Nested::new(rule) };
    Filter::sanitizer::<WithFields>("with_fields")
        .takes(Kinds::ANY).gives(Kinds::ANY)
        .examples(&[
            accepts("with_fields:(date_format:{format})", r#"{"v": "1.3.", "format": "j.n."}"#).document(),
            rejects("with_fields:(date_format:{format})", r#"{"v": "1.3.", "format": "Y"}"#).document(),
        ]);
}
