//! `accepted`, `declined` and their conditional forms.

use reqsieve_core::plugin::*;

use super::condition::*;
use super::{Requirement, presence};

/// The yes or no that a value is. A list is a yes if any entry is, and a no if all are, because a
/// ticked checkbox and the hidden input beside it send both a yes and a no.
pub(super) fn answer(value: &Value<'_>) -> Option<bool> {
    match value {
        Value::List(list) => {
            let answers = || list.iter().map(|entry| single_answer(&entry));
            answers()
                .find(|answer| *answer == Some(true))
                .or_else(|| answers().min())?
        }
        single => single_answer(single),
    }
}

fn single_answer(value: &Value<'_>) -> Option<bool> {
    match value.as_str() {
        Some("yes" | "on" | "1" | "true") => Some(true),
        Some("no" | "off" | "0" | "false") => Some(false),
        Some(_) => None,
        None => value.to_bool(),
    }
}

struct Answer<const YES: bool>;

impl<const YES: bool> Requirement for Answer<YES> {
    fn check(value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        // Only a form has a reason to send one answer as a list.
        ensure(value.as_list().is_none() || scope.is_untyped())?;
        ensure(answer(value) == Some(YES))
    }
}

#[derive(Deserialize, Serialize)]
struct Accepted {}

impl Sanitizer for Accepted {
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
        Answer::<true>::check(value, scope)?;
        if value.as_list().is_some() {
            *value = true.into();
        }
        Ok(())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.presence().type_rule();
    }

    fn describe(&self, description: &mut Description<'_>) {
        let answers = vec![
            true.into(),
            1.into(),
            "yes".into(),
            "on".into(),
            "1".into(),
            "true".into(),
        ];
        description
            .keeps_value()
            .present()
            .filled()
            .keyword("enum", answers);
        description
            .attribute("type", "checkbox")
            .attribute("required", "");
    }
}

define_filters! {
    /// The field is `yes`, `on`, `1` or `true`. A name that a form repeats becomes `true` if any
    /// value is.
    pub fn accepted();
    Filter::sanitizer::<Accepted>("accepted")
        .takes(Kinds::SCALAR.or(Kinds::LIST)).changes(Kinds::LIST).gives(Kinds::BOOL)
        .message("{field} must be accepted")
        .examples(&[
            accepts("accepted", r#"{"v": "on"}"#).document(),
            rejects("accepted", "{}").document(),
        ]);

    /// Accepted if another field has one of the values.
    ///
    /// # Rule arguments
    /// - `other`: The field that decides.
    /// - `values`: The values that it is compared with.
    pub fn accepted_if<'a>(
        other: impl Into<FieldPath>,
        values: impl IntoIterator<Item: Into<Value<'a>>>,
    ) => on_value(other, values);
    presence::<Answer<true>, If>("accepted_if")
        .message("{field} must be accepted when {other} is {values}")
        .examples(&[
            accepts("accepted_if:kind,firm", r#"{"kind": "firm", "v": "yes"}"#).document(),
            rejects("accepted_if:kind,firm", r#"{"kind": "firm", "v": "no"}"#).document(),
        ]);

    /// The field is `no`, `off`, `0` or `false`.
    pub fn declined();
    presence::<Answer<false>, Always>("declined")
        .message("{field} must be declined")
        .examples(&[
            accepts("declined", r#"{"v": "off"}"#).document(),
            rejects("declined", r#"{"v": true}"#).document(),
        ]);

    /// Declined if another field has one of the values.
    ///
    /// # Rule arguments
    /// - `other`: The field that decides.
    /// - `values`: The values that it is compared with.
    pub fn declined_if<'a>(
        other: impl Into<FieldPath>,
        values: impl IntoIterator<Item: Into<Value<'a>>>,
    ) => on_value(other, values);
    presence::<Answer<false>, If>("declined_if")
        .message("{field} must be declined when {other} is {values}")
        .examples(&[
            accepts("declined_if:kind,child", r#"{"kind": "child", "v": "no"}"#).document(),
            rejects("declined_if:kind,child", r#"{"kind": "child", "v": "yes"}"#).document(),
        ]);
}
