//! A filter's view of the request while it runs.

use std::any::Any;
use std::rc::Rc;
use std::time::SystemTime;

use super::{Action, Fault, FieldInfo, FieldPath, Lookup, Nested, Verdict};
use crate::Value;
use crate::fault::{Deferral, Signal};
use crate::run::{Place, Replaced, keys, nested, others};

/// Where a value stands in its request.
///
/// ```
/// use reqsieve::{Json, Rule, RuleSet};
///
/// let numbered = Rule::sanitizer("numbered", |value, scope| {
///     let position = scope.index().unwrap_or(0) + 1;
///     value.map_text(|text| format!("{position}. {text}").into());
///     Ok(())
/// });
/// let rules = RuleSet::builder().field("steps.*", numbered).build()?;
/// let input = Json::new(br#"{"steps":["Mix","Bake"]}"#);
/// assert_eq!(rules.check(&input)?.get("steps.1").as_str(), Some("2. Bake"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Scope<'s> {
    pub(crate) place: &'s Place<'s>,
}

impl<'s> Scope<'s> {
    /// What this field's steps have declared.
    #[inline]
    pub fn info(&self) -> &'s FieldInfo {
        &self.place.node.info
    }

    /// Whether the value comes from a format without types, such as a form, in which a list may
    /// be a repeated name.
    #[inline]
    pub fn is_untyped(&self) -> bool {
        self.place.origin.untyped
    }

    /// Whether the value comes from [exact](crate::Contents::exact) input.
    #[inline]
    pub(crate) fn is_exact(&self) -> bool {
        self.place.origin.exact
    }

    /// The field's dotted path, such as `items.2.sku`.
    pub(crate) fn field(&self) -> String {
        others::dotted_path(self.place)
    }

    /// The index of the innermost list entry that the value is, or is part of.
    pub fn index(&self) -> Option<usize> {
        others::index(self.place)
    }

    /// The time, by the registry's clock. It stands still during one run.
    pub fn now(&self) -> SystemTime {
        self.place.run.now()
    }

    /// This field before any of its steps ran.
    pub fn as_sent(&self) -> Value<'s> {
        others::as_sent(self.place)
    }

    /// If the value is the field's default, what that has replaced: [`Value::Absent`], or null for
    /// null and blank text. The `false` of a checkbox that a form has left out counts as a default.
    ///
    /// ```
    /// use reqsieve::{Pipeline, Rule, Value, plugin::ensure};
    ///
    /// let is_chosen = Rule::validator("chosen", |_, scope| ensure(scope.before_default().is_none()));
    /// let rule = Pipeline::new(is_chosen | "default:1")?;
    /// assert!(rule.check("1").is_ok() && rule.check(Value::Absent).is_err());
    /// # Ok::<(), reqsieve::RuleError>(())
    /// ```
    pub fn before_default(&self) -> Option<Value<'static>> {
        Some(match self.place.replaced? {
            Replaced::Absent => Value::Absent,
            Replaced::Empty => Value::Null,
        })
    }

    /// Another field after its sanitizers, conversions and default, whether or not it passes its
    /// checks. Blank text is null unless that field is `blankable`. An undeclared field is seen as
    /// it was sent; one that is not there is [`Value::Absent`].
    pub fn other(&self, path: &FieldPath) -> Value<'s> {
        others::one(self.place, path)
    }

    /// Asks a question about another field alone, which it sees as [`other`](Self::other) does.
    /// Where many entries of a wildcard ask it of one field, it is answered once. So ask only one
    /// question of each bound path, and leave this field's own value out of it.
    ///
    /// # Errors
    /// Those of `question`.
    pub fn ask(
        &self,
        path: &FieldPath,
        question: impl FnOnce(Value<'s>) -> Result<bool, Fault>,
    ) -> Result<bool, Fault> {
        others::ask(self.place, path, question)
    }

    /// Pays for work that the size of the value does not bound, such as backtracking, from the
    /// run's budget. A unit is about the work of scanning one byte; count 16 for a step of
    /// backtracking. The budget is 32 Mi units, and 128 more for each byte of the input.
    ///
    /// # Errors
    /// The budget is spent, and the run has ended as `too_costly`. Return this verdict as it is.
    pub fn spend(&self, units: usize) -> Verdict {
        if self.place.spend(units) {
            Ok(())
        } else {
            Err(Fault::ended())
        }
    }

    /// The filter that the run has built for this step and these arguments, or else a new one.
    pub(crate) fn built_filter(
        &self,
        key: (usize, String),
        build: impl FnOnce() -> Option<Rc<Action>>,
    ) -> Option<Rc<Action>> {
        self.place.run.built_filter(key, build)
    }

    /// What another field's steps have declared.
    pub fn other_info(&self, path: &FieldPath) -> &'s FieldInfo {
        others::info(self.place, path)
    }

    /// Visits every value that a path with wildcards matches, as [`other`](Self::other) sees it.
    pub fn for_each(&self, path: &FieldPath, mut visit: impl FnMut(&Value<'_>)) {
        others::each(self.place, path, &mut visit);
    }

    /// Computes something from the values at `path` once, and shares it among all entries for
    /// which the path means the same values. This keeps rules such as `distinct` linear. The path
    /// is one from [`Binder::fields`](super::Binder::fields) or [`peers`](super::Binder::peers).
    pub fn memo<T: Any>(&self, path: &FieldPath, compute: impl FnOnce() -> T) -> &'s T {
        others::memo(self.place, path, compute)
    }

    /// Runs a nested rule without reporting anything, and gives the cleaned value if it passes.
    pub fn attempt<'v>(&self, rule: &Nested, value: Value<'v>) -> Option<Value<'v>> {
        nested::attempt(self.place, rule, value)
    }

    /// Runs a nested rule as part of this field's own. Return its verdict as it is.
    ///
    /// # Errors
    /// The nested rule failed, and has reported how; or it excluded the field.
    pub fn apply(&self, rule: &Nested, value: &mut Value<'_>) -> Verdict {
        nested::apply(self.place, rule, value)
    }

    /// Runs a nested rule on each entry of a list or map, and reports at the entry's path.
    ///
    /// # Errors
    /// An entry failed, or the value has no entries to speak of, which is the case `type`.
    pub fn apply_to_entries(&self, rule: &Nested, value: &mut Value<'_>) -> Verdict {
        nested::apply_to_entries(self.place, rule, value)
    }

    pub(crate) fn apply_to_keys(&self, rule: &Nested, value: &mut Value<'_>) -> Verdict {
        keys::apply(self.place, rule, value)
    }

    /// The verdict that skips this field's later steps and its children, and leaves it out of the
    /// output. It is no failure.
    pub fn exclude(&self) -> Verdict {
        Err(Fault(Signal::Exclude))
    }

    /// The verdict that fails with the filter's message, and then says why each of its
    /// [attempted](super::Nesting::Attempt) rules refuses the value. Those violations have the
    /// parameter `branch`, which counts the rules from 0.
    pub fn explain(&self) -> Verdict {
        Err(Fault(Signal::Explain))
    }

    /// The verdict that passes, but leaves the field out of the output.
    pub fn omit(&self) -> Verdict {
        Err(Fault(Signal::Omit))
    }

    /// The verdict that waits for the database. If the field passes its other rules, it fails
    /// this one unless every value is found (`wanted`), or none is (not `wanted`). The filter must
    /// have called [`Binder::needs_database`](super::Binder::needs_database).
    pub fn defer(&self, lookup: Lookup, wanted: bool) -> Verdict {
        Err(Fault(Signal::Defer(Box::new(Deferral::Rows {
            lookup,
            wanted,
        }))))
    }
}

impl std::fmt::Debug for Scope<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Scope")
            .field("info", self.info())
            .finish_non_exhaustive()
    }
}
