//! `required`, its conditional forms, and `filled`.

use reqsieve_core::plugin::*;

use super::condition::*;
use super::{Requirement, presence};

struct Required;

impl Requirement for Required {
    const WANTS_VALUE: Option<bool> = Some(true);
    const MET_UNLESS_EMPTY: bool = true;

    fn check(value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        ensure(!value.is_empty() || (value.is_blank() && scope.info().is_blankable()))
    }

    fn describe(description: &mut Description<'_>) {
        description.present().filled();
    }
}

struct Filled;

impl Requirement for Filled {
    const MET_UNLESS_EMPTY: bool = true;

    fn check(value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        ensure(value.is_absent() || !value.is_empty())
    }

    fn describe(description: &mut Description<'_>) {
        description.filled();
        if description.info().is_blankable() {
            description.partial();
        }
    }
}

define_filters! {
    /// The field is there and is not null, blank, or an empty list or map.
    pub fn required();
    presence::<Required, Always>("required")
        .message("{field} is required")
        .examples(&[
            accepts("required", r#"{"v": 0}"#).document(),
            rejects("required", r#"{"v": " "}"#).document(),
        ]);

    /// Required if another field has one of the values. Here and in every `…_if` and `…_unless`
    /// rule, a list has a value if any of its entries is that value.
    ///
    /// # Rule arguments
    /// - `other`: The field that decides.
    /// - `values`: The values that it is compared with.
    pub fn required_if<'a>(
        other: impl Into<FieldPath>,
        values: impl IntoIterator<Item: Into<Value<'a>>>,
    ) => on_value(other, values);
    presence::<Required, IfSent>("required_if")
        .message("{field} is required when {other} is {values}")
        .examples(&[
            accepts("required_if:kind,firm", r#"{"kind": "person"}"#).document(),
            rejects("required_if:kind,firm", r#"{"kind": "firm"}"#).document(),
        ]);

    /// Required unless another field has one of the values.
    ///
    /// # Rule arguments
    /// - `other`: The field that decides.
    /// - `values`: The values that it is compared with.
    pub fn required_unless<'a>(
        other: impl Into<FieldPath>,
        values: impl IntoIterator<Item: Into<Value<'a>>>,
    ) => on_value(other, values);
    presence::<Required, Unless>("required_unless")
        .message("{field} is required unless {other} is {values}")
        .examples(&[
            accepts("required_unless:kind,guest", r#"{"kind": "guest"}"#).document(),
            rejects("required_unless:kind,guest", r#"{"kind": "member"}"#).document(),
        ]);

    /// Required if any of the other fields is filled.
    ///
    /// # Rule arguments
    /// - `others`: The fields that decide.
    pub fn required_with(others: impl IntoIterator<Item: Into<FieldPath>>) => on_others(others);
    presence::<Required, AnyFilled>("required_with")
        .message("{field} is required together with {others}")
        .examples(&[
            accepts("required_with:a,b", r#"{"a": ""}"#).document(),
            rejects("required_with:a,b", r#"{"a": 1}"#).document(),
        ]);

    /// Required if all of the other fields are filled.
    ///
    /// # Rule arguments
    /// - `others`: The fields that decide.
    pub fn required_with_all(others: impl IntoIterator<Item: Into<FieldPath>>) => on_others(others);
    presence::<Required, AllFilled>("required_with_all")
        .message("{field} is required together with {others}")
        .examples(&[
            accepts("required_with_all:a,b", r#"{"a": 1}"#).document(),
            rejects("required_with_all:a,b", r#"{"a": 1, "b": 2}"#).document(),
        ]);

    /// Required if any of the other fields is absent or empty.
    ///
    /// # Rule arguments
    /// - `others`: The fields that decide.
    pub fn required_without(others: impl IntoIterator<Item: Into<FieldPath>>) => on_others(others);
    presence::<Required, AnyEmpty>("required_without")
        .message("{field} is required without {others}")
        .examples(&[
            accepts("required_without:a,b", r#"{"a": 1, "b": 2}"#).document(),
            rejects("required_without:a,b", r#"{"a": 1}"#).document(),
        ]);

    /// Required if all of the other fields are absent or empty.
    ///
    /// # Rule arguments
    /// - `others`: The fields that decide.
    pub fn required_without_all(others: impl IntoIterator<Item: Into<FieldPath>>)
        => on_others(others);
    presence::<Required, AllEmpty>("required_without_all")
        .message("{field} is required without {others}")
        .examples(&[
            accepts("required_without_all:a,b", r#"{"a": 1}"#).document(),
            rejects("required_without_all:a,b", r#"{"a": ""}"#).document(),
        ]);

    /// Required if another field is accepted.
    ///
    /// # Rule arguments
    /// - `other`: The field that decides, read as by `accepted`.
    pub fn required_if_accepted(other: impl Into<FieldPath>) => on_answer(other);
    presence::<Required, Says<true>>("required_if_accepted")
        .message("{field} is required when {other} is accepted")
        .examples(&[
            accepts("required_if_accepted:gift", r#"{"gift": "no"}"#).document(),
            rejects("required_if_accepted:gift", r#"{"gift": "yes"}"#).document(),
        ]);

    /// Required if another field is declined.
    ///
    /// # Rule arguments
    /// - `other`: The field that decides, read as by `declined`.
    pub fn required_if_declined(other: impl Into<FieldPath>) => on_answer(other);
    presence::<Required, Says<false>>("required_if_declined")
        .message("{field} is required when {other} is declined")
        .examples(&[
            accepts("required_if_declined:happy", r#"{"happy": "yes"}"#).document(),
            rejects("required_if_declined:happy", r#"{"happy": "no"}"#).document(),
        ]);

    /// The field may be absent, but not null, blank, or an empty list or map.
    pub fn filled();
    presence::<Filled, Always>("filled")
        .message("{field} must not be empty")
        .examples(&[
            accepts("filled", "{}").document(),
            rejects("filled", r#"{"v": ""}"#).document(),
        ]);
}
