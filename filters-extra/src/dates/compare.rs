//! `after`, `before` and their relatives.

use std::cmp::Ordering;
use std::ops::Bound::{Excluded, Included, Unbounded};

use jiff::Timestamp;
use jiff::tz::TimeZone;
use reqsieve_core::plugin::*;

use super::calendar::{
    Instant, Moment, Relative, WEEKDAYS, Zone, find_time_zone, has_year_last, read_time_of_day,
};
use super::date::{DateReader, date_reader};
use super::date_format::{DateFormat, current_formats, text_or_digits};

/// Accepts a date that is earlier than, equal to or later than its bound, as the parameters say.
#[derive(Deserialize, Serialize)]
struct Compare<const EARLIER: bool, const EQUAL: bool, const LATER: bool> {
    date: Operand<String>,
    /// Whose clocks are meant by `today`, and by a date without an offset.
    #[serde(skip_serializing_if = "Option::is_none")]
    zone: Option<String>,
    #[serde(skip)]
    prepared: Option<Prepared>,
}

struct Prepared {
    bound: Bound,
    /// The zone of `today`, and of dates without an offset.
    home: TimeZone,
    formats: Option<DateFormat>,
}

enum Bound {
    Fixed(Instant),
    TimeOfDay(DateOrTime),
    Relative(Relative),
    /// A field given by its bare name. Without it there is nothing to compare, and the value passes.
    OptionalField(FieldPath),
    RequiredField(FieldPath),
}

impl<const EARLIER: bool, const EQUAL: bool, const LATER: bool> Validator
    for Compare<EARLIER, EQUAL, LATER>
{
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        let Prepared {
            bound,
            home,
            formats,
        } = self
            .prepared
            .as_ref()
            .ok_or_else(|| Fault::internal("a date comparison ran before it was bound"))?;
        let instant_of = |value: &Value<'_>, formats: &[Option<&DateFormat>]| {
            DateOrTime::read(
                &text_or_digits(value).ok()?,
                formats,
                value.as_str().map(|_| date_reader(scope.info())),
            )?
            .instant(scope, home)
        };
        let own_formats = formats.as_ref();
        let own = instant_of(value, &[own_formats]).ok_or_else(Fault::new)?;
        let limit = match bound {
            Bound::Fixed(instant) => Some(*instant),
            Bound::TimeOfDay(given) => given.instant(scope, home),
            Bound::Relative(relative) => now(scope).and_then(|now| relative.resolve(now, home)),
            Bound::OptionalField(path) | Bound::RequiredField(path) => {
                let other = scope.other(path);
                let limit = instant_of(&other, &[scope.other_info(path).note(), own_formats]);
                let is_optional =
                    matches!(bound, Bound::OptionalField(_)) && other.entry_count().is_none();
                if is_optional && limit.is_none() {
                    // Without a format, Laravel compares with null, and to PHP every date is later.
                    if scope.info().dialect() == Some(Dialect::Laravel) && own_formats.is_none() {
                        return ensure(LATER);
                    }
                    return ensure(other.is_empty());
                }
                limit
            }
        };
        ensure(match own.cmp(&limit.ok_or_else(Fault::new)?) {
            Ordering::Less => EARLIER,
            Ordering::Equal => EQUAL,
            Ordering::Greater => LATER,
        })
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        let home = match &self.zone {
            Some(name) => find_time_zone(name).ok_or_else(|| {
                RuleError::new(format_args!(
                    "`{name}` is no time zone; a date with a comma needs quotes"
                ))
            })?,
            None => TimeZone::UTC,
        };
        let formats = current_formats(binder);
        let mut bound = match &self.date {
            Operand::Given(text) => Bound::parse(text, formats.as_ref(), binder, &home)?,
            Operand::Field(path) => Bound::RequiredField(path.clone()),
        };
        if let Bound::OptionalField(path) | Bound::RequiredField(path) = &mut bound {
            binder.field(path)?;
        }
        self.prepared = Some(Prepared {
            bound,
            home,
            formats,
        });
        Ok(())
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        // `date_format` knows better whether its dates are numbers.
        if lint.info().note::<DateFormat>().is_none() {
            lint.has_own_order(super::date::HOW_TO_COMPARE);
        }
        match self.prepared.as_ref().map(|prepared| &prepared.bound) {
            Some(Bound::OptionalField(_)) => {
                lint.keywords(&["now", "today", "tomorrow", "yesterday", "noon", "midnight"]);
                lint.keywords(&WEEKDAYS);
            }
            Some(Bound::Fixed(instant)) => {
                let seconds = Number::from(instant.as_secs_f64());
                let end = |is_open| match (is_open, EQUAL) {
                    (true, _) => Unbounded,
                    (false, true) => Included(seconds.clone()),
                    (false, false) => Excluded(seconds.clone()),
                };
                lint.allows("date, as a Unix time,", (end(EARLIER), end(LATER)));
            }
            _ => {}
        }
    }
}

impl Bound {
    fn parse(
        text: &str,
        formats: Option<&DateFormat>,
        binder: &Binder<'_>,
        home: &TimeZone,
    ) -> Result<Self, RuleError> {
        let text = text.trim();
        if let Some(given) = DateOrTime::read(text, &[formats], Some(date_reader(binder.info()))) {
            return Ok(if given.is_time_of_day {
                Self::TimeOfDay(given)
            } else {
                Self::Fixed(given.moment.instant(home))
            });
        }
        let path = FieldPath::new(text);
        if binder.is_declared(&path) {
            return Ok(Self::OptionalField(path));
        }
        let fault = match Relative::parse(text) {
            Some(relative) => match relative.resolve(Timestamp::UNIX_EPOCH, home) {
                Some(instant) if relative.is_fixed() => return Ok(Self::Fixed(instant)),
                Some(_) => return Ok(Self::Relative(relative)),
                None => "lies beyond the year 9999",
            },
            None if could_name_a_field(text) => return Ok(Self::OptionalField(path)),
            None if has_year_last(text) => {
                "is ambiguous: write the year first, or give the field a `date_format`"
            }
            None => "is neither a date, nor a relative date such as `-90 days`, nor a field",
        };
        Err(RuleError::new(format_args!("`{text}` {fault}")))
    }
}

fn could_name_a_field(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphabetic() || "_*".contains(first))
        && !text.contains(char::is_whitespace)
}

/// A date, or a time of day, which means that time today.
struct DateOrTime {
    moment: Moment,
    is_time_of_day: bool,
}

impl DateOrTime {
    /// Tries the formats in order and then, if there is a reader for it, whatever `date` accepts.
    fn read(
        text: &str,
        formats: &[Option<&DateFormat>],
        any_date: Option<DateReader>,
    ) -> Option<Self> {
        let mut formats = formats.iter().flatten().flat_map(|note| &note.formats);
        let formatted = formats.find_map(|format| {
            Some(Self {
                moment: format.read(text)?,
                is_time_of_day: format.is_time_of_day(),
            })
        });
        if formatted.is_some() {
            return formatted;
        }
        let date = any_date?(text).map(|moment| Self {
            moment,
            is_time_of_day: false,
        });
        date.or_else(|| {
            read_time_of_day(text).map(|moment| Self {
                moment,
                is_time_of_day: true,
            })
        })
    }

    fn instant(&self, scope: &Scope<'_>, home: &TimeZone) -> Option<Instant> {
        if !self.is_time_of_day {
            return Some(self.moment.instant(home));
        }
        let now = now(scope)?;
        let mut today = Moment {
            local: home
                .to_datetime(now)
                .date()
                .to_datetime(self.moment.local.time()),
            ..self.moment.clone()
        };
        // Times of day keep their order even on the day that the clocks change.
        today.zone.get_or_insert(Zone::Offset(home.to_offset(now)));
        Some(today.instant(home))
    }
}

fn now(scope: &Scope<'_>) -> Option<Timestamp> {
    Timestamp::try_from(scope.now()).ok()
}

/// What a date is compared with.
///
/// Text is read as in a rule string: a date, a relative date such as `-90 days`, or the name of a
/// field, which may be empty. A [`FieldPath`] must hold a date.
///
/// ```
/// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_extra as filters}; }
/// use reqsieve::Pipeline;
/// use reqsieve::filters::{DateBound, after};
///
/// let rule = Pipeline::new(after(DateBound::in_zone("2024-03-01", "Asia/Tokyo")))?;
/// assert!(rule.check("2024-02-29T16:00:00Z").is_ok());
/// assert!(rule.check("2024-02-29T14:00:00Z").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct DateBound {
    date: Operand<String>,
    zone: Option<String>,
}

impl DateBound {
    /// A bound for which `today`, and dates without an offset, are in this IANA time zone and not in UTC.
    pub fn in_zone(bound: impl Into<Self>, zone: impl Into<String>) -> Self {
        Self {
            zone: Some(zone.into()),
            ..bound.into()
        }
    }

    /// The arguments of all five comparisons.
    fn arguments(self) -> Compare<false, false, false> {
        Compare {
            date: self.date,
            zone: self.zone,
            prepared: None,
        }
    }
}

impl From<String> for DateBound {
    fn from(text: String) -> Self {
        Self {
            date: Operand::Given(text),
            zone: None,
        }
    }
}

impl From<&str> for DateBound {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<FieldPath> for DateBound {
    fn from(path: FieldPath) -> Self {
        Self {
            date: path.into(),
            zone: None,
        }
    }
}

define_filters! {
    /// A date later than the bound.
    ///
    /// # Rule arguments
    /// - `date`: The bound: a date, another field, or a relative date such as `now`, `tomorrow` or
    ///   `-90 days`. If the named field is empty, any date passes.
    /// - `zone`: The IANA time zone of `today`, and of dates without an offset. By default UTC. In
    ///   Rust this is `DateBound::in_zone`.
    pub fn after(bound: impl Into<DateBound>) => bound.into().arguments();
    Filter::validator::<Compare<false, false, true>>("after")
        .takes(Kinds::TEXT.or(Kinds::NUMBER))
        .message("{field} must be a date after {date}")
        .examples(&[
            accepts("after:2024-03-01", "2 March 2024"),
            accepts("after:start", r#"{"start": "2024-03-01", "v": "2024-03-05"}"#).document(),
            rejects("after:2024-03-01", "2024-03-01"),
            rejects("after:today,zone=Europe/Paris", "2001-01-01"),
        ]);

    /// A date no earlier than the bound.
    ///
    /// # Rule arguments
    /// - `date`: The bound, given as for `after`.
    /// - `zone`: The time zone, as for `after`. By default UTC.
    pub fn after_or_equal(bound: impl Into<DateBound>) => bound.into().arguments();
    Filter::validator::<Compare<false, true, true>>("after_or_equal")
        .takes(Kinds::TEXT.or(Kinds::NUMBER))
        .message("{field} must be a date no earlier than {date}")
        .examples(&[accepts("after_or_equal:2024-03-01", "2024-03-01"), rejects("after_or_equal:-90 days", "2001-01-01")]);

    /// A date earlier than the bound.
    ///
    /// # Rule arguments
    /// - `date`: The bound, given as for `after`.
    /// - `zone`: The time zone, as for `after`. By default UTC.
    pub fn before(bound: impl Into<DateBound>) => bound.into().arguments();
    Filter::validator::<Compare<true, false, false>>("before")
        .takes(Kinds::TEXT.or(Kinds::NUMBER))
        .message("{field} must be a date before {date}")
        .examples(&[accepts("before:-18 years", "1990-05-17"), rejects("date_format:H:i|before:17:00", "17:30")]);

    /// A date no later than the bound. A day without a time is its first moment.
    ///
    /// # Rule arguments
    /// - `date`: The bound, given as for `after`.
    /// - `zone`: The time zone, as for `after`. By default UTC.
    pub fn before_or_equal(bound: impl Into<DateBound>) => bound.into().arguments();
    Filter::validator::<Compare<true, true, false>>("before_or_equal")
        .takes(Kinds::TEXT.or(Kinds::NUMBER))
        .message("{field} must be a date no later than {date}")
        .examples(&[accepts("before_or_equal:2024-03-01", "2024-03-01"), rejects("before_or_equal:2024-03-01", "2024-03-01 00:00:01")]);

    /// The same moment as the bound.
    ///
    /// # Rule arguments
    /// - `date`: The bound, given as for `after`.
    /// - `zone`: The time zone, as for `after`. By default UTC.
    pub fn date_equals(bound: impl Into<DateBound>) => bound.into().arguments();
    Filter::validator::<Compare<false, true, false>>("date_equals")
        .takes(Kinds::TEXT.or(Kinds::NUMBER))
        .message("{field} must be a date equal to {date}")
        .examples(&[accepts("date_equals:2024-03-01T12:00Z", "2024-03-01T14:00+02:00"), rejects("date_equals:2024-03-01", "2024-03-02")]);
}
