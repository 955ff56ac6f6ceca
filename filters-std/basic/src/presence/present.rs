//! `present` and its conditional forms.

use reqsieve_core::plugin::*;

use super::condition::*;
use super::{Requirement, presence};

struct Present;

impl Requirement for Present {
    const MET_UNLESS_EMPTY: bool = true;

    fn check(value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        ensure(!value.is_absent())
    }

    fn describe(description: &mut Description<'_>) {
        description.present();
    }
}

define_filters! {
    /// The field is there, though it may be empty.
    pub fn present();
    presence::<Present, Always>("present")
        .message("{field} must be present")
        .examples(&[
            accepts("present", r#"{"v": null}"#).document(),
            rejects("present", "{}").document(),
        ]);

    /// Present if another field has one of the values.
    ///
    /// # Rule arguments
    /// - `other`: The field that decides.
    /// - `values`: The values that it is compared with.
    pub fn present_if<'a>(
        other: impl Into<FieldPath>,
        values: impl IntoIterator<Item: Into<Value<'a>>>,
    ) => on_value(other, values);
    presence::<Present, If>("present_if")
        .message("{field} must be present when {other} is {values}")
        .examples(&[
            accepts("present_if:kind,firm", r#"{"kind": "firm", "v": ""}"#).document(),
            rejects("present_if:kind,firm", r#"{"kind": "firm"}"#).document(),
        ]);

    /// Present unless another field has one of the values.
    ///
    /// # Rule arguments
    /// - `other`: The field that decides.
    /// - `values`: The values that it is compared with.
    pub fn present_unless<'a>(
        other: impl Into<FieldPath>,
        values: impl IntoIterator<Item: Into<Value<'a>>>,
    ) => on_value(other, values);
    presence::<Present, Unless>("present_unless")
        .message("{field} must be present unless {other} is {values}")
        .examples(&[
            accepts("present_unless:kind,guest", r#"{"kind": "guest"}"#).document(),
            rejects("present_unless:kind,guest", r#"{"kind": "member"}"#).document(),
        ]);

    /// Present if any of the other fields is.
    ///
    /// # Rule arguments
    /// - `others`: The fields that decide.
    pub fn present_with(others: impl IntoIterator<Item: Into<FieldPath>>) => on_others(others);
    presence::<Present, AnySent>("present_with")
        .message("{field} must be present together with {others}")
        .examples(&[
            accepts("present_with:a,b", "{}").document(),
            rejects("present_with:a,b", r#"{"a": null}"#).document(),
        ]);

    /// Present if all of the other fields are.
    ///
    /// # Rule arguments
    /// - `others`: The fields that decide.
    pub fn present_with_all(others: impl IntoIterator<Item: Into<FieldPath>>) => on_others(others);
    presence::<Present, AllSent>("present_with_all")
        .message("{field} must be present together with {others}")
        .examples(&[
            accepts("present_with_all:a,b", r#"{"a": 1}"#).document(),
            rejects("present_with_all:a,b", r#"{"a": 1, "b": 2}"#).document(),
        ]);
}
