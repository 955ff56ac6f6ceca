//! What `clamp` and `round` share: they take numbers and numeric text, and keep the type.

use reqsieve_core::plugin::*;

pub(super) fn number_in<'v>(value: &'v Value<'_>) -> Result<Number<'v>, Fault> {
    crate::types::number_in(value).ok_or_else(Fault::new)
}

/// Replaces a number, or numeric text, by the one that `spelling` writes. Text stays text.
pub(super) fn replace_number(value: &mut Value<'_>, spelling: String) -> Verdict {
    let number = Number::parse(&spelling).ok_or_else(Fault::new)?;
    let nearest = Number::from(number.to_f64());
    // A number that was not sent as text must not start to pass text rules.
    *value = match (&*value, value.as_str(), number.as_i64()) {
        (Value::Text(_), ..) => spelling.into(),
        (_, None, Some(integer)) => integer.into(),
        (_, None, None) if nearest == number => Number::from(number.to_f64()).into(),
        _ => number.into_owned().into(),
    };
    Ok(())
}
