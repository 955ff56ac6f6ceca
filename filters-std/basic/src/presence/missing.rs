//! `missing` and its conditional forms.

use reqsieve_core::plugin::*;

use super::condition::*;
use super::{Requirement, presence};

struct Missing;

impl Requirement for Missing {
    const WANTS_VALUE: Option<bool> = Some(false);
    const FORBIDS_OTHERS: bool = true;

    fn check(value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        ensure(scope.before_default().as_ref().unwrap_or(value).is_absent())
    }

    fn describe(description: &mut Description<'_>) {
        description.keyword("not", Map::default());
    }
}

define_filters! {
    /// The field is not there, not even empty.
    pub fn missing();
    presence::<Missing, Always>("missing")
        .message("{field} must be left out")
        .examples(&[
            accepts("missing", "{}").document(),
            rejects("missing", r#"{"v": null}"#).document(),
        ]);

    /// Missing if another field has one of the values.
    ///
    /// # Rule arguments
    /// - `other`: The field that decides.
    /// - `values`: The values that it is compared with.
    pub fn missing_if<'a>(
        other: impl Into<FieldPath>,
        values: impl IntoIterator<Item: Into<Value<'a>>>,
    ) => on_value(other, values);
    presence::<Missing, If>("missing_if")
        .message("{field} must be left out when {other} is {values}")
        .examples(&[
            accepts("missing_if:kind,guest", r#"{"kind": "member", "v": 1}"#).document(),
            rejects("missing_if:kind,guest", r#"{"kind": "guest", "v": 1}"#).document(),
        ]);

    /// Missing unless another field has one of the values.
    ///
    /// # Rule arguments
    /// - `other`: The field that decides.
    /// - `values`: The values that it is compared with.
    pub fn missing_unless<'a>(
        other: impl Into<FieldPath>,
        values: impl IntoIterator<Item: Into<Value<'a>>>,
    ) => on_value(other, values);
    presence::<Missing, Unless>("missing_unless")
        .message("{field} must be left out unless {other} is {values}")
        .examples(&[
            accepts("missing_unless:kind,firm", r#"{"kind": "firm", "v": 1}"#).document(),
            rejects("missing_unless:kind,firm", r#"{"kind": "person", "v": 1}"#).document(),
        ]);

    /// Missing if any of the other fields is present.
    ///
    /// # Rule arguments
    /// - `others`: The fields that decide.
    pub fn missing_with(others: impl IntoIterator<Item: Into<FieldPath>>) => on_others(others);
    presence::<Missing, AnySent>("missing_with")
        .message("{field} must not be sent together with {others}")
        .examples(&[
            accepts("missing_with:a,b", r#"{"v": 1}"#).document(),
            rejects("missing_with:a,b", r#"{"a": 1, "v": 1}"#).document(),
        ]);

    /// Missing if all of the other fields are present.
    ///
    /// # Rule arguments
    /// - `others`: The fields that decide.
    pub fn missing_with_all(others: impl IntoIterator<Item: Into<FieldPath>>) => on_others(others);
    presence::<Missing, AllSent>("missing_with_all")
        .message("{field} must not be sent together with {others}")
        .examples(&[
            accepts("missing_with_all:a,b", r#"{"a": 1, "v": 1}"#).document(),
            rejects("missing_with_all:a,b", r#"{"a": 1, "b": 1, "v": 1}"#).document(),
        ]);
}
