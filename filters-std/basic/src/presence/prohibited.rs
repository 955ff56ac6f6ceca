//! `prohibited`, its conditional forms, and `prohibits`.

use reqsieve_core::plugin::*;

use super::condition::*;
use super::{Requirement, presence};

struct Prohibited;

impl Requirement for Prohibited {
    const WANTS_VALUE: Option<bool> = Some(false);

    fn check(value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        // A default was not sent, and stays in the output.
        if scope.before_default().is_some() {
            return Ok(());
        }
        ensure(value.is_empty())?;
        scope.omit()
    }
}

/// As [`Prohibited`], but an empty value stays in the output.
struct Empty;

impl Requirement for Empty {
    const FORBIDS_OTHERS: bool = true;

    fn check(value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        ensure(value.is_empty() || scope.before_default().is_some())
    }
}

define_filters! {
    /// The field is absent or empty, and stays out of the output.
    pub fn prohibited();
    presence::<Prohibited, Always>("prohibited")
        .message("{field} is not allowed")
        .examples(&[
            accepts("prohibited", r#"{"v": ""}"#).document(),
            rejects("prohibited", r#"{"v": 0}"#).document(),
        ]);

    /// Prohibited if another field has one of the values.
    ///
    /// # Rule arguments
    /// - `other`: The field that decides.
    /// - `values`: The values that it is compared with.
    pub fn prohibited_if<'a>(
        other: impl Into<FieldPath>,
        values: impl IntoIterator<Item: Into<Value<'a>>>,
    ) => on_value(other, values);
    presence::<Prohibited, If>("prohibited_if")
        .message("{field} is not allowed when {other} is {values}")
        .examples(&[
            accepts("prohibited_if:kind,guest", r#"{"kind": "member", "v": 1}"#).document(),
            rejects("prohibited_if:kind,guest", r#"{"kind": "guest", "v": 1}"#).document(),
        ]);

    /// Prohibited unless another field has one of the values.
    ///
    /// # Rule arguments
    /// - `other`: The field that decides.
    /// - `values`: The values that it is compared with.
    pub fn prohibited_unless<'a>(
        other: impl Into<FieldPath>,
        values: impl IntoIterator<Item: Into<Value<'a>>>,
    ) => on_value(other, values);
    presence::<Prohibited, Unless>("prohibited_unless")
        .message("{field} is not allowed unless {other} is {values}")
        .examples(&[
            accepts("prohibited_unless:kind,firm", r#"{"kind": "firm", "v": 1}"#).document(),
            rejects("prohibited_unless:kind,firm", r#"{"kind": "person", "v": 1}"#).document(),
        ]);

    /// Prohibited if another field is accepted.
    ///
    /// # Rule arguments
    /// - `other`: The field that decides, read as by `accepted`.
    pub fn prohibited_if_accepted(other: impl Into<FieldPath>) => on_answer(other);
    presence::<Prohibited, Says<true>>("prohibited_if_accepted")
        .message("{field} is not allowed when {other} is accepted")
        .examples(&[
            accepts("prohibited_if_accepted:free", r#"{"free": false, "v": 1}"#).document(),
            rejects("prohibited_if_accepted:free", r#"{"free": true, "v": 1}"#).document(),
        ]);

    /// Prohibited if another field is declined.
    ///
    /// # Rule arguments
    /// - `other`: The field that decides, read as by `declined`.
    pub fn prohibited_if_declined(other: impl Into<FieldPath>) => on_answer(other);
    presence::<Prohibited, Says<false>>("prohibited_if_declined")
        .message("{field} is not allowed when {other} is declined")
        .examples(&[
            accepts("prohibited_if_declined:gift", r#"{"gift": true, "v": 1}"#).document(),
            rejects("prohibited_if_declined:gift", r#"{"gift": false, "v": 1}"#).document(),
        ]);

    /// If this field is filled, the other fields are absent or empty.
    ///
    /// # Rule arguments
    /// - `others`: The fields that may not be filled together with this one.
    pub fn prohibits(others: impl IntoIterator<Item: Into<FieldPath>>) => on_others(others);
    presence::<Empty, AnyFilled>("prohibits")
        .message("{field} is not allowed together with {others}")
        .examples(&[
            accepts("prohibits:a,b", r#"{"a": "", "v": 1}"#).document(),
            rejects("prohibits:a,b", r#"{"a": 1, "v": 1}"#).document(),
        ]);
}
