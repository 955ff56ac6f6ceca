//! Fields that are declared only if a condition holds. `compile/groups.rs` compiles them.

use super::{Field, Rule, RuleSetBuilder};

#[derive(Clone, Debug)]
pub(crate) struct Group {
    /// Each is another field's path, and the rule that it is to pass.
    pub(crate) conditions: Vec<(String, Rule)>,
    /// Otherwise one is enough.
    pub(crate) needs_all: bool,
    pub(crate) fields: Vec<(String, Field)>,
}

impl RuleSetBuilder {
    /// Declares fields whose rules apply only if each of some other fields is there and passes its
    /// test. Otherwise they are left out of the output, unless they are declared elsewhere too.
    ///
    /// ```
    /// # use reqsieve::{Form, RuleSet};
    /// let rules = RuleSet::builder()
    ///     .field("kind", "required|in:firm,person")
    ///     .when_all([("kind", "in:firm")], [("firm", "required|string"), ("vat", "required|string")])
    ///     .build()?;
    /// assert!(rules.check(&Form::query(b"kind=person")).is_ok());
    /// assert_eq!(rules.check(&Form::query(b"kind=firm")).unwrap_err().count(), 2);
    /// # Ok::<(), reqsieve::RuleError>(())
    /// ```
    #[must_use]
    pub fn when_all(
        self,
        conditions: impl IntoIterator<Item = (impl Into<String>, impl Into<Rule>)>,
        fields: impl IntoIterator<Item = (impl Into<String>, impl Into<Field>)>,
    ) -> Self {
        self.group(named(conditions), true, named(fields))
    }

    /// As [`when_all`](Self::when_all), but one of the conditions is enough.
    #[must_use]
    pub fn when_any(
        self,
        conditions: impl IntoIterator<Item = (impl Into<String>, impl Into<Rule>)>,
        fields: impl IntoIterator<Item = (impl Into<String>, impl Into<Field>)>,
    ) -> Self {
        self.group(named(conditions), false, named(fields))
    }

    fn group(
        mut self,
        conditions: Vec<(String, Rule)>,
        needs_all: bool,
        fields: Vec<(String, Field)>,
    ) -> Self {
        self.groups.push(Group {
            conditions,
            needs_all,
            fields,
        });
        self
    }
}

fn named<T>(
    pairs: impl IntoIterator<Item = (impl Into<String>, impl Into<T>)>,
) -> Vec<(String, T)> {
    let pairs = pairs.into_iter();
    pairs
        .map(|(name, value)| (name.into(), value.into()))
        .collect()
}
