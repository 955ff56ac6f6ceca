//! PHP's filters see every single value as text.

use std::borrow::Cow;

use reqsieve_core::plugin::*;

/// The text that PHP would filter. A list, a map or a file has none.
pub(super) fn text<'v>(value: &'v Value<'_>) -> Result<Cow<'v, str>, Fault> {
    match value {
        Value::Text(text) => Ok(Cow::Borrowed(text)),
        Value::Number(number) => Ok(number.spelling()),
        Value::Bool(true) => Ok(Cow::Borrowed("1")),
        Value::Bool(false) | Value::Null => Ok(Cow::Borrowed("")),
        _ => Err(Fault::case("type")),
    }
}

/// Makes the value its [`text`], and rewrites that.
pub(super) fn rewrite(value: &mut Value<'_>, change: impl Fn(&str) -> Cow<'_, str>) -> Verdict {
    if !matches!(value, Value::Text(_)) {
        *value = text(value)?.into_owned().into();
    }
    value.map_text(change);
    Ok(())
}

/// Text that became a number stays readable as text, in plain decimal, if the field wants text.
pub(super) fn set_number<N>(value: &mut Value<'_>, number: N, scope: &Scope<'_>)
where
    N: ToString + Into<Number<'static>>,
{
    let spelling =
        (scope.info().is(Kind::Text) && value.as_str().is_some()).then(|| number.to_string());
    let spelled = spelling.as_deref().and_then(Number::parse);
    *value = spelled
        .map_or_else(|| number.into(), Number::into_owned)
        .into();
}

/// Removes what PHP allows around a number or a boolean. A form feed is not among it.
pub(super) fn trim(text: &str) -> &str {
    text.trim_matches([' ', '\t', '\n', '\x0B', '\r'])
}
