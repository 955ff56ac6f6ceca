use reqsieve_core::plugin::*;

use super::calendar::{Moment, has_year_last, read_date, read_date_as_php, read_rfc3339};
use super::date_format::text_or_digits;

/// The advice for a rule that compares the lengths of dates.
pub(super) const HOW_TO_COMPARE: &str =
    "compare dates and times with `after`, `after_or_equal`, `before` or `before_or_equal`";

#[derive(Deserialize, Serialize)]
struct Date;

impl Validator for Date {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        if scope.info().dialect() == Some(Dialect::Laravel) {
            return ensure(read_date_as_php(&text_or_digits(value)?).is_some());
        }
        let text = value.text()?;
        read_date(text).map(drop).ok_or_else(|| unreadable(text))
    }

    fn describe(&self, description: &mut Description<'_>) {
        description
            .keyword("type", "string")
            .attribute("type", "date")
            .partial();
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        lint.has_own_order(HOW_TO_COMPARE);
    }
}

pub(super) type DateReader = fn(&str) -> Option<Moment>;

/// How `date` reads text in this field.
pub(super) fn date_reader(info: &FieldInfo) -> DateReader {
    match info.dialect() {
        Some(Dialect::Laravel) => read_date_as_php,
        _ => read_date,
    }
}

/// The fault for text that is not a date. It tells the sender if it is only ambiguous.
pub(super) fn unreadable(text: &str) -> Fault {
    if has_year_last(text) {
        Fault::case("ambiguous")
    } else {
        Fault::new()
    }
}

#[derive(Deserialize, Serialize)]
struct Rfc3339;

impl Validator for Rfc3339 {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        ensure(read_rfc3339(value.text()?).is_some())
    }

    fn describe(&self, description: &mut Description<'_>) {
        description
            .keyword("type", "string")
            .keyword("format", "date-time");
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        lint.has_own_order(HOW_TO_COMPARE);
    }
}

define_filters! {
    /// A day that exists, with or without a time: ISO 8601, RFC 2822, `14.03.2024` (day first),
    /// `1 March 2024` or `March 1, 2024`. A date such as `03/04/2024` is ambiguous and needs
    /// `date_format`.
    pub fn date();
    Filter::validator::<Date>("date")
        .takes(Kinds::TEXT)
        .message("{field} must be a valid date")
        .cases(&[("ambiguous", "{field} is ambiguous: write the year first, as in 2024-12-31")])
        .examples(&[
            accepts("date", "2024-02-29"),
            accepts("date", "Fri, 01 Mar 2024 10:30:00 GMT"),
            accepts("date", "14.03.1990"),
            rejects("date", "2024-02-30"),
            rejects("date", "03/04/2024"),
        ]);

    /// A date, time and offset as RFC 3339 writes them; JSON Schema's `date-time`.
    pub fn rfc3339();
    Filter::validator::<Rfc3339>("rfc3339")
        .takes(Kinds::NON_NUMERIC_TEXT)
        .message("{field} must be a date and time such as 2024-12-31T23:59:00Z")
        .examples(&[accepts("rfc3339", "2024-03-01T10:30:00.5+02:00"), rejects("rfc3339", "2024-03-01T10:30:00")]);
}
