//! `distinct`.

use std::collections::HashSet;

use reqsieve_core::plugin::*;

use crate::compare::{Equality, Identity};
use crate::laravel::is_laravel;

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
struct Distinct {
    #[serde(default, skip_serializing_if = "crate::arguments::is_unset")]
    strict: bool,
    #[serde(default, skip_serializing_if = "crate::arguments::is_unset")]
    ignore_case: bool,
    /// `None` if the value's own entries are compared.
    #[serde(skip)]
    peers: Option<FieldPath>,
    #[serde(skip)]
    is_laravel: bool,
}

impl Distinct {
    fn identity(&self, value: &Value<'_>) -> Identity {
        Equality {
            strict: self.strict,
            ignore_case: self.ignore_case,
            // To ignore case, Laravel compares text.
            any_spelling: self.is_laravel && !self.ignore_case,
        }
        .identity(value)
    }

    fn repeated(&self, peers: &FieldPath, scope: &Scope<'_>) -> HashSet<Identity> {
        let (mut seen, mut repeated) = (HashSet::new(), HashSet::new());
        scope.for_each(peers, |peer| {
            repeated.extend(seen.replace(self.identity(peer)))
        });
        repeated
    }
}

impl Validator for Distinct {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        let Some(peers) = &self.peers else {
            let mut seen = HashSet::new();
            let mut filled = value
                .entries()
                .filter(|entry| !entry.is_blank() && !entry.is_null());
            return ensure(filled.all(|entry| seen.insert(self.identity(&entry))))
                .map_err(|_| Fault::case("entries"));
        };
        let repeated = scope.memo(peers, || self.repeated(peers, scope));
        ensure(repeated.is_empty() || !repeated.contains(&self.identity(&scope.other(peers))))
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        self.is_laravel = is_laravel(binder.info());
        let is_list = binder.info().is(Kind::List);
        if binder.stands_alone() && !is_list {
            return Err(RuleError::new(
                "a nested rule sees one value at a time: put `distinct` on the list",
            ));
        }
        // In `rows.*.tags: list|distinct` it is the tags of one row that must differ.
        self.peers = binder
            .peers()
            .filter(|peers| !is_list || peers.to_string().ends_with('*'));
        Ok(())
    }
}

reqsieve_core::built_in_builder! {
    /// What [`distinct`] makes.
    ///
    /// ```
    /// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
    /// use reqsieve::{Pipeline, filters::distinct};
    ///
    /// let rule = Pipeline::new(distinct().ignore_case())?;
    /// assert!(rule.check(vec!["a".into(), "b".into()]).is_ok());
    /// assert!(rule.check(vec!["a".into(), "A".into()]).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct DistinctRule(Distinct);
    /// Makes a number and the text that spells it different values.
    fn strict();
    /// Makes texts that differ only in letter case the same value.
    fn ignore_case();
}

define_filters! {
    /// Differs from every other value that the field's wildcards match. On a list, its entries
    /// differ.
    pub fn distinct() -> DistinctRule;
    Filter::validator::<Distinct>("distinct")
        .takes(Kinds::ANY)
        .message("{field} is a duplicate")
        .cases(&[("entries", "{field} must not contain duplicates")])
        .examples(&[
            accepts("distinct", r#"["a", "A"]"#).json(),
            rejects("distinct:ignore_case", r#"["a", "A"]"#).json(),
            rejects("distinct", r#"[1, "1"]"#).json(),
        ]);
}
