//! What Laravel's rules see of a value that is not text. PHP casts it, where reqsieve refuses it.

use std::borrow::Cow;

use reqsieve_core::plugin::*;

/// Whether the field's rules are in Laravel's dialect.
#[inline]
pub fn is_laravel(info: &FieldInfo) -> bool {
    info.dialect() == Some(Dialect::Laravel)
}

/// The text that PHP makes of a single value from JSON: `1.50` is "1.5", `true` is "1", and `false`
/// and null are empty.
pub fn cast<'v>(value: &'v Value<'_>) -> Option<Cow<'v, str>> {
    Some(match (value.as_str(), value) {
        (Some(text), _) => text.into(),
        (_, Value::Number(number)) => match number.as_i64() {
            Some(integer) => integer.to_string().into(),
            None => float_text(number.to_f64()).into(),
        },
        (_, Value::Bool(true)) => "1".into(),
        (_, Value::Bool(false) | Value::Null) => "".into(),
        _ => return None,
    })
}

/// PHP keeps 14 significant digits, and uses an exponent below 0.0001 and from 1e14 on.
fn float_text(float: f64) -> String {
    let rounded = format!("{float:.13e}").parse().unwrap_or(float);
    if rounded == 0.0 || (1e-4..1e14).contains(&rounded.abs()) {
        return rounded.to_string();
    }
    let scientific = format!("{rounded:E}");
    let Some((digits, power)) = scientific.split_once('E') else {
        return scientific.to_uppercase();
    };
    let point = if digits.contains('.') { "" } else { ".0" };
    let sign = if power.starts_with('-') { "" } else { "+" };
    format!("{digits}{point}E{sign}{power}")
}

/// [`Value::text`]; in Laravel's dialect also the [`cast`] of any single value.
#[inline]
pub fn text_or_cast<'v>(value: &'v Value<'_>, scope: &Scope<'_>) -> Result<Cow<'v, str>, Fault> {
    match value.text() {
        Err(fault) if is_laravel(scope.info()) => cast(value).ok_or(fault),
        text => text.map(Cow::Borrowed),
    }
}

/// [`Value::text`]; in Laravel's dialect also the [`cast`] of a number.
#[inline]
pub fn text_or_number<'v>(value: &'v Value<'_>, scope: &Scope<'_>) -> Result<Cow<'v, str>, Fault> {
    match value {
        Value::Number(_) => text_or_cast(value, scope),
        _ => value.text().map(Cow::Borrowed),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_are_written_as_php_writes_them() {
        let floats = [
            1.5,
            7.0,
            -0.0001,
            0.00001,
            0.1 + 0.2,
            1e14,
            1e15,
            -2.5e30,
            f64::INFINITY,
        ];
        assert_eq!(
            floats.map(float_text).join(" "),
            "1.5 7 -0.0001 1.0E-5 0.3 1.0E+14 1.0E+15 -2.5E+30 INF"
        );
    }
}
