use std::collections::HashSet;
use std::sync::LazyLock;

use reqsieve_core::plugin::*;

use super::calendar::{find_time_zone, time_zones};

const REGIONS: [&str; 11] = [
    "Africa",
    "America",
    "Antarctica",
    "Arctic",
    "Asia",
    "Atlantic",
    "Australia",
    "Europe",
    "Indian",
    "Pacific",
    "UTC",
];

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
struct Timezone {
    #[serde(skip_serializing_if = "Option::is_none")]
    group: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    country: Option<String>,
    #[serde(skip)]
    names: HashSet<&'static str>,
}

/// Names that belong to no place, but that a browser reports on a machine that is set to them.
/// Those under `Etc/` count too.
const TECHNICAL_NAMES: [&str; 5] = ["GMT", "EST5EDT", "CST6CDT", "MST7MDT", "PST8PDT"];

struct KnownZone {
    name: String,
    country: Option<String>,
}

impl KnownZone {
    /// Old names count: Chrome and Safari report `Asia/Calcutta` for `Asia/Kolkata`.
    fn is_in(&self, region: &str) -> bool {
        let own = self.name.split('/').next().unwrap_or_default();
        REGIONS.contains(&own) && own.eq_ignore_ascii_case(region)
    }

    fn is_a_place_or_utc(&self) -> bool {
        REGIONS.iter().any(|region| self.is_in(region))
    }

    fn is_technical(&self) -> bool {
        self.name.starts_with("Etc/") || TECHNICAL_NAMES.contains(&&*self.name)
    }
}

static ZONES: LazyLock<Vec<KnownZone>> = LazyLock::new(|| {
    let describe = |name: String| {
        let location = find_time_zone(&name).and_then(|zone| zone.location());
        KnownZone {
            name,
            country: location.map(|location| location.country().to_owned()),
        }
    };
    time_zones()
        .available()
        .map(|name| describe(name.to_string()))
        .collect()
});

fn names(wanted: impl Fn(&KnownZone) -> bool) -> HashSet<&'static str> {
    ZONES
        .iter()
        .filter(|zone| wanted(zone))
        .map(|zone| zone.name.as_str())
        .collect()
}

impl Validator for Timezone {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        ensure(self.names.contains(value.text()?))
    }

    fn bind(&mut self, _: &mut Binder<'_>) -> Result<(), RuleError> {
        let group = self.group.as_deref().map(str::to_ascii_lowercase);
        let country = self.country.as_deref().map(str::to_ascii_uppercase);
        self.names = match (group.as_deref(), &country) {
            (None | Some("all"), None) => {
                names(|zone| zone.is_a_place_or_utc() || zone.is_technical())
            }
            (Some("all_with_bc"), None) => names(|_| true),
            (None | Some("per_country"), Some(_)) => {
                names(|zone| zone.is_a_place_or_utc() && zone.country == country)
            }
            (Some(region), None) => names(|zone| zone.is_in(region)),
            (Some(_), Some(_)) => HashSet::new(),
        };
        if self.names.is_empty() {
            let regions = REGIONS.join(", ");
            return Err(RuleError::new(format_args!(
                "no time zone is in this group: give `all`, `all_with_bc`, `per_country` with a country such as `US`, or one of {regions}"
            )));
        }
        Ok(())
    }
}

reqsieve_core::built_in_builder! {
    /// What [`timezone`] makes.
    ///
    /// ```
    /// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_extra as filters}; }
    /// use reqsieve::{Pipeline, filters::timezone};
    ///
    /// let rule = Pipeline::new(timezone().country("DE"))?;
    /// assert!(rule.check("Europe/Berlin").is_ok() && rule.check("Europe/Paris").is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct TimezoneRule(Timezone);
    /// Takes only the zones of a region such as `Europe`, or with `per_country` those of the
    /// country. `all_with_bc` adds aliases such as `US/Eastern`. By default `all`.
    fn group(group: impl Into<String>) => group = Some(group.into());
    /// Takes only the zones of a country, given by its two-letter code. By default any.
    fn country(country: impl Into<String>) => country = Some(country.into());
}

define_filters! {
    /// The IANA name of a time zone, in its exact case. That includes the old and technical names
    /// that browsers report, such as `Asia/Calcutta` and `Etc/GMT+5`.
    pub fn timezone() -> TimezoneRule;
    Filter::validator::<Timezone>("timezone")
        .takes(Kinds::NON_NUMERIC_TEXT)
        .message("{field} must be a valid time zone")
        .examples(&[
            accepts("timezone", "Europe/Paris"),
            accepts("timezone:per_country,US", "America/Chicago"),
            accepts("timezone", "Asia/Calcutta"),
            accepts("timezone:all_with_bc", "US/Eastern"),
            rejects("timezone", "US/Eastern"),
            rejects("timezone", "+02:00"),
            rejects("timezone:Europe", "Asia/Tokyo"),
        ]);
}
