//! `in_array`.

use std::collections::HashSet;

use reqsieve_core::plugin::*;

use super::Equality;

#[derive(Deserialize, Serialize)]
struct InArray {
    other: FieldPath,
    /// The path names the list itself, not its entries.
    #[serde(skip)]
    names_list: bool,
}

impl Validator for InArray {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        let identity = |value: &Value<'_>| Equality::default().identity(value);
        let known = scope.memo(&self.other, || {
            let mut known = HashSet::new();
            scope.for_each(&self.other, |found| match found.entry_count() {
                Some(_) if self.names_list => {
                    known.extend(found.entries().map(|entry| identity(&entry)))
                }
                _ => known.extend([identity(found)]),
            });
            known
        });
        ensure(known.contains(&identity(value)))
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        self.names_list = !self.other.to_string().ends_with('*');
        binder.fields(&mut self.other)
    }
}

define_filters! {
    /// One of the values that a path such as `options.*` matches.
    ///
    /// # Rule arguments
    /// - `other`: The path of a list, or a path with a wildcard.
    pub fn in_array(other: impl Into<FieldPath>)
        => InArray { other: other.into(), names_list: false };
    Filter::validator::<InArray>("in_array")
        .takes(Kinds::ANY)
        .message("{field} must be one of the values in {other}")
        .examples(&[
            accepts("in_array:rows.*.id", r#"{"v": 2, "rows": [{"id": 1}, {"id": 2}]}"#).document(),
            rejects("in_array:options.*", r#"{"v": "c", "options": ["a", "b"]}"#).document(),
        ]);
}
