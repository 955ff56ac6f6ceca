use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use reqsieve_core::plugin::*;

use super::date::HOW_TO_COMPARE;
use super::format::Format;

/// The filter leaves itself as a note on its field, so that `after` and its relatives read the
/// field's dates in the same formats.
#[derive(Clone, Deserialize, Serialize)]
pub(super) struct DateFormat {
    pub(super) formats: Vec<Format>,
}

impl Validator for DateFormat {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        let text = text_or_digits(value)?;
        ensure(
            self.formats
                .iter()
                .any(|format| format.read(&text).is_some()),
        )
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.note(self.clone());
    }

    fn bind(&mut self, _: &mut Binder<'_>) -> Result<(), RuleError> {
        if self.formats.is_empty() {
            return Err(RuleError::new("a date format is needed, such as `Y-m-d`"));
        }
        self.formats
            .iter()
            .try_for_each(Format::check_readable)
            .map_err(RuleError::new)
    }

    fn describe(&self, description: &mut Description<'_>) {
        let [format] = self.formats.as_slice() else {
            return;
        };
        match String::from(format.clone()).as_str() {
            "Y-m-d" => description
                .keyword("type", "string")
                .keyword("format", "date")
                .attribute("type", "date"),
            "Y-m" => description.attribute("type", "month"),
            "H:i" => description.attribute("type", "time"),
            r"Y-m-d\TH:i" => description.attribute("type", "datetime-local"),
            _ => description,
        };
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        lint.exact_words(self.formats.iter().cloned().map(String::from));
        // Numeric text, as that of `Y` or `U`, is compared by its value.
        if !self.formats.iter().any(Format::may_be_numeric) {
            lint.has_own_order(HOW_TO_COMPARE);
        }
    }
}

/// A format such as `U` or `Y` describes a JSON number as well as text.
#[inline]
pub(super) fn text_or_digits<'v>(value: &'v Value<'_>) -> Result<Cow<'v, str>, Fault> {
    match value {
        Value::Number(number) => Ok(number.spelling()),
        _ => value.text().map(Cow::Borrowed),
    }
}

#[derive(Deserialize, Serialize)]
struct ReformatDate {
    from: Format,
    to: Format,
    #[serde(skip)]
    is_bound: Arc<AtomicBool>,
}

/// The note for the steps before a `reformat_date`, which still see the old format.
struct NotYetReformatted {
    from: DateFormat,
    /// Set once the `reformat_date` step is bound. Steps bound after that see the new format.
    is_over: Arc<AtomicBool>,
}

/// The formats of the field's value when it reaches the step that is being bound. Steps are bound
/// in their order.
pub(super) fn current_formats(binder: &Binder<'_>) -> Option<DateFormat> {
    let earlier = binder
        .info()
        .note::<NotYetReformatted>()
        .filter(|note| !note.is_over.load(Ordering::Relaxed));
    earlier
        .map(|note| &note.from)
        .or(binder.info().note())
        .cloned()
}

impl Sanitizer for ReformatDate {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        let rewrite = |text: &str| {
            self.from
                .read(text)
                .and_then(|moment| self.to.write(&moment))
                .ok_or_else(Fault::new)
        };
        if value.entry_count().is_some() {
            return value.try_map_text(|text| rewrite(text).map(Cow::Owned));
        }
        *value = rewrite(&text_or_digits(value)?)?.into();
        Ok(())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        let only = |format: &Format| DateFormat {
            formats: vec![format.clone()],
        };
        declaration.note(only(&self.to)).note(NotYetReformatted {
            from: only(&self.from),
            is_over: Arc::clone(&self.is_bound),
        });
    }

    fn bind(&mut self, _: &mut Binder<'_>) -> Result<(), RuleError> {
        self.is_bound.store(true, Ordering::Relaxed);
        self.from.check_readable().map_err(RuleError::new)
    }
}

/// [`date_format`] with a choice of formats.
pub fn date_formats(formats: impl IntoIterator<Item: Into<String>>) -> Rule {
    Rule::filter("date_format", &DateFormat::new(formats))
}

impl DateFormat {
    fn new(formats: impl IntoIterator<Item: Into<String>>) -> Self {
        let formats = formats
            .into_iter()
            .map(|format| Format::from(format.into()));
        Self {
            formats: formats.collect(),
        }
    }
}

define_filters! {
    /// A date or time that exists, spelt exactly as one of the formats would write it. The field's
    /// comparisons read dates in these formats too.
    ///
    /// # Rule arguments
    /// - `formats`: The formats that pass. In Rust, `date_formats` takes several.
    ///
    /// The letters are those of PHP's `date`. Any other character stands for itself, and so does a
    /// letter after a backslash. The examples are of 5 March 2024, 14:07:09.123456 in Berlin.
    ///
    /// | Letter | Meaning | Example |
    /// |---|---|---|
    /// | `d`, `j` | Day of the month, with and without a leading zero | `05`, `5` |
    /// | `S` | English suffix of that day | `th` |
    /// | `z` | Day of the year, from 0 | `64` |
    /// | `l`, `D` | English name of the weekday | `Tuesday`, `Tue` |
    /// | `N`, `w` | Weekday, from Monday as 1 and from Sunday as 0 | `2`, `2` |
    /// | `W`, `o` | ISO week and its year. Reading needs both. | `10`, `2024` |
    /// | `m`, `n` | Month, with and without a leading zero | `03`, `3` |
    /// | `F`, `M` | English name of the month | `March`, `Mar` |
    /// | `Y`, `y` | Year, in four digits and in two | `2024`, `24` |
    /// | `X`, `x` | Year with a sign: always, or only where it needs one | `+2024`, `2024` |
    /// | `H`, `G` | Hour from 0 to 23, with and without a leading zero | `14`, `14` |
    /// | `h`, `g` | Hour from 1 to 12, with and without a leading zero | `02`, `2` |
    /// | `a`, `A` | Before or after noon | `pm`, `PM` |
    /// | `i`, `s` | Minute and second | `07`, `09` |
    /// | `v`, `u` | Milliseconds and microseconds | `123`, `123456` |
    /// | `O`, `P` | Offset from UTC | `+0100`, `+01:00` |
    /// | `p` | As the last, but Z for UTC | `+01:00` |
    /// | `e`, `T` | Time zone's name and abbreviation | `Europe/Berlin`, `CET` |
    /// | `U` | Seconds since 1970 | `1709644029` |
    /// | `c` | ISO 8601 | `2024-03-05T14:07:09+01:00` |
    /// | `r` | RFC 2822 | `Tue, 05 Mar 2024 14:07:09 +0100` |
    ///
    /// These can only be written, by `reformat_date`:
    ///
    /// | Letter | Meaning | Example |
    /// |---|---|---|
    /// | `t` | Days in the month | `31` |
    /// | `L`, `I` | Whether it is a leap year, and summer time | `1`, `0` |
    /// | `Z` | Offset from UTC in seconds | `3600` |
    /// | `B` | Swatch Internet time | `588` |
    pub fn date_format(format: impl Into<String>) => DateFormat::new([format]);
    Filter::validator::<DateFormat>("date_format")
        .takes(Kinds::TEXT.or(Kinds::NUMBER))
        .message("{field} must match the format {formats}")
        .examples(&[
            accepts("date_format:d/m/Y", "29/02/2024"),
            accepts("date_format:H:i,g:i A", "9:30 AM"),
            accepts(r#"date_format:"F j, Y""#, "March 1, 2024"),
            rejects("date_format:Y-m-d", "2023-02-29"),
            rejects("date_format:d/m/Y", "1/3/2024"),
        ]);

    /// Reads a date in one format, as `date_format` does, and writes it in another.
    ///
    /// # Rule arguments
    /// - `from`: The format to read, in the letters of `date_format`.
    /// - `to`: The format to write.
    pub fn reformat_date(from: impl Into<String>, to: impl Into<String>) => ReformatDate {
        from: from.into().into(),
        to: to.into().into(),
        is_bound: Arc::default(),
    };
    Filter::sanitizer::<ReformatDate>("reformat_date")
        .takes(Kinds::TEXT.or(Kinds::NUMBER).or(Kinds::CONTAINER))
        .changes(Kinds::TEXT.or(Kinds::NUMBER))
        .gives(Kinds::TEXT)
        .message("{field} must match the format {from}")
        .examples(&[cleans("reformat_date:d/m/Y,Y-m-d", "30/11/2019", "2019-11-30"), rejects("reformat_date:d/m/Y,Y-m-d", "31/11/2019")]);
}
