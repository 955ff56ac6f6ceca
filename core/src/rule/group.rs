//! Fields whose rules share a condition. Before compiling, each one's rule is put into a `when`.

use std::borrow::Cow;

use serde::Serialize;

use super::{Field, Rule, RuleSetBuilder};
use crate::plugin::FieldPath;

#[derive(Clone, Debug)]
pub(crate) struct Group {
    /// Each is another field's path, and the rule that it is to pass.
    pub(super) conditions: Vec<(String, Rule)>,
    /// Otherwise one is enough.
    pub(super) needs_all: bool,
    pub(super) fields: Vec<(String, Field)>,
}

/// The arguments of the filter `when`.
#[derive(Serialize)]
struct When {
    other: FieldPath,
    test: Rule,
    then: Rule,
    otherwise: Rule,
}

impl Group {
    /// The rule that applies `then` if the condition holds, and else `otherwise`.
    fn choose(&self, then: Rule, otherwise: Rule) -> Rule {
        let when = |(path, test): &(String, Rule), then, otherwise| {
            let (other, test) = (FieldPath::from_request(path), test.clone());
            Rule::filter(
                "when",
                &When {
                    other,
                    test,
                    then,
                    otherwise,
                },
            )
        };
        let conditions = self.conditions.iter().rev();
        match self.needs_all {
            true => conditions.fold(then, |rest, first| when(first, rest, otherwise.clone())),
            false => conditions.fold(otherwise, |rest, first| when(first, then.clone(), rest)),
        }
    }
}

/// The fields and all their children, by their whole paths.
fn flattened(fields: &[(String, Field)]) -> Vec<(String, Field)> {
    let mut all = Vec::new();
    for (path, field) in fields {
        let mut field = field.clone();
        let children = flattened(&std::mem::take(&mut field.fields));
        all.push((path.clone(), field));
        all.extend(
            children
                .into_iter()
                .map(|(inner, child)| (format!("{path}.{inner}"), child)),
        );
    }
    all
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

    /// The same rules, with the groups' fields among the others.
    pub(crate) fn without_groups(&self) -> Cow<'_, Self> {
        if self.groups.is_empty() {
            return Cow::Borrowed(self);
        }
        let groups: Vec<_> = (self.groups.iter())
            .map(|group| (group, flattened(&group.fields)))
            .collect();
        let has =
            |fields: &[(String, Field)], path: &str| fields.iter().any(|(own, _)| own == path);
        let (mut all, mut declared) = (self.clone(), flattened(&self.root.fields));
        for (group, fields) in &groups {
            for (path, field) in fields {
                // What no group applies to is not checked, and so must not come out.
                if !has(&declared, path) {
                    let own = groups.iter().filter(|(_, fields)| has(fields, path));
                    let exclude = own.fold("exclude".into(), |rest, (group, _)| {
                        group.choose(Rule::new(), rest)
                    });
                    all = all.field(path, exclude);
                    declared.push((path.clone(), Field::default()));
                }
                let rule = group.choose(field.rule.clone(), Rule::new());
                all = all.field(
                    path,
                    Field {
                        rule,
                        ..field.clone()
                    },
                );
            }
        }
        Cow::Owned(all)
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
