use reqsieve_core::plugin::*;

#[derive(Deserialize, Serialize)]
struct Duration;

impl Validator for Duration {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        let parts = value.text()?.strip_prefix('P').ok_or_else(Fault::new)?;
        ensure(match parts.split_once('T') {
            Some((date, time)) => {
                (date.is_empty() || has_units(date, "YMD")) && has_units(time, "HMS")
            }
            None => has_units(parts, "YMD") || has_units(parts, "W"),
        })
    }

    fn describe(&self, description: &mut Description<'_>) {
        description
            .keyword("type", "string")
            .keyword("format", "duration");
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        lint.has_own_order("compare durations in a check of your own");
    }
}

/// Whether the text is whole numbers of one or more of the units, in order and with none skipped.
fn has_units(mut text: &str, units: &str) -> bool {
    let mut has_begun = false;
    for unit in units.chars() {
        let after_digits = text.trim_start_matches(|c: char| c.is_ascii_digit());
        match after_digits.strip_prefix(unit) {
            Some(rest) if after_digits.len() < text.len() => (text, has_begun) = (rest, true),
            _ if has_begun => break,
            _ => {}
        }
    }
    has_begun && text.is_empty()
}

define_filters! {
    /// An ISO 8601 duration as RFC 3339 narrows it; JSON Schema's `duration`. Numbers are whole,
    /// weeks stand alone, and no unit between two others is left out.
    pub fn duration();
    Filter::validator::<Duration>("duration")
        .takes(Kinds::NON_NUMERIC_TEXT)
        .message("{field} must be a duration such as P1DT12H")
        .examples(&[
            accepts("duration", "P4DT12H30M"),
            accepts("duration", "P2W"),
            rejects("duration", "PT0.5S"),
            rejects("duration", "P1Y2D"),
            rejects("duration", "P1YT"),
        ]);
}
