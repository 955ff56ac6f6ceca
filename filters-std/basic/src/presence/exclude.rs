//! `exclude` and its conditional forms.

use reqsieve_core::plugin::*;

use super::condition::*;
use super::{Requirement, presence};

struct Exclude;

impl Requirement for Exclude {
    const EXCLUDES: bool = true;

    fn check(_: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        scope.exclude()
    }
}

define_filters! {
    /// Skips the later steps and the children, and leaves the field out of the output.
    pub fn exclude();
    presence::<Exclude, Always>("exclude")
        .examples(&[
            cleans("exclude|integer", r#"{"v": "x"}"#, "{}").document(),
        ]);

    /// Excluded if another field has one of the values.
    ///
    /// # Rule arguments
    /// - `other`: The field that decides.
    /// - `values`: The values that it is compared with.
    pub fn exclude_if<'a>(
        other: impl Into<FieldPath>,
        values: impl IntoIterator<Item: Into<Value<'a>>>,
    ) => on_value(other, values);
    presence::<Exclude, IfSent>("exclude_if")
        .examples(&[
            cleans("exclude_if:kind,guest|integer", r#"{"kind": "guest", "v": "x"}"#, "{}").document(),
            rejects("exclude_if:kind,guest|integer", r#"{"kind": "member", "v": "x"}"#).document(),
        ]);

    /// Excluded unless another field has one of the values.
    ///
    /// # Rule arguments
    /// - `other`: The field that decides.
    /// - `values`: The values that it is compared with.
    pub fn exclude_unless<'a>(
        other: impl Into<FieldPath>,
        values: impl IntoIterator<Item: Into<Value<'a>>>,
    ) => on_value(other, values);
    presence::<Exclude, Unless>("exclude_unless")
        .examples(&[
            cleans("exclude_unless:kind,firm|integer", r#"{"kind": "person", "v": "x"}"#, "{}").document(),
            rejects("exclude_unless:kind,firm|integer", r#"{"kind": "firm", "v": "x"}"#).document(),
        ]);

    /// Excluded if any of the other fields is present.
    ///
    /// # Rule arguments
    /// - `others`: The fields that decide.
    pub fn exclude_with(others: impl IntoIterator<Item: Into<FieldPath>>) => on_others(others);
    presence::<Exclude, AnySent>("exclude_with")
        .examples(&[
            cleans("exclude_with:a|integer", r#"{"a": null, "v": "x"}"#, "{}").document(),
            rejects("exclude_with:a|integer", r#"{"v": "x"}"#).document(),
        ]);

    /// Excluded if any of the other fields is absent or empty.
    ///
    /// # Rule arguments
    /// - `others`: The fields that decide.
    pub fn exclude_without(others: impl IntoIterator<Item: Into<FieldPath>>) => on_others(others);
    presence::<Exclude, AnyEmpty>("exclude_without")
        .examples(&[
            cleans("exclude_without:a|integer", r#"{"v": "x"}"#, "{}").document(),
            rejects("exclude_without:a|integer", r#"{"a": 1, "v": "x"}"#).document(),
        ]);
}
