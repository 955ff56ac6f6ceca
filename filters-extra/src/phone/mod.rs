//! Telephone numbers.

mod plan;

use std::borrow::Cow;

use reqsieve_core::plugin::*;

use plan::Plan;

/// The country in which a number without a country code is dialled.
#[derive(Clone, Copy, Deserialize, Serialize)]
#[serde(try_from = "String", into = "String")]
struct Region(&'static Plan);

impl TryFrom<String> for Region {
    type Error = String;

    fn try_from(code: String) -> Result<Self, String> {
        Plan::of(code.trim())
            .map(Self)
            .ok_or_else(|| format!("`{code}` is not a two-letter region such as `GB`"))
    }
}

impl From<Region> for String {
    fn from(region: Region) -> Self {
        region.0.region().to_owned()
    }
}

/// Gives the E.164 form of a number that its country's plan allows.
fn read(text: &str, region: Option<Region>) -> Result<String, Fault> {
    let bare = text.replace(
        [
            ' ', '.', '-', '/', '(', ')', '\u{A0}', '\u{202F}', '\u{2010}', '\u{2011}', '\u{2013}',
        ],
        "",
    );
    let after_plus = bare.strip_prefix('+');
    ensure(
        after_plus
            .unwrap_or(&bare)
            .bytes()
            .all(|byte| byte.is_ascii_digit()),
    )?;
    let e164 = match (after_plus, region) {
        (Some(digits), _) => Plan::read_international(digits),
        (None, Some(region)) => region.0.read_dialled(&bare),
        (None, None) => return Err(Fault::case("country_code")),
    };
    e164.ok_or_else(Fault::new)
}

#[derive(Deserialize, Serialize)]
struct Phone {
    #[serde(skip_serializing_if = "Option::is_none")]
    region: Option<Region>,
}

impl Validator for Phone {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        read(value.text()?, self.region).map(drop)
    }

    fn describe(&self, description: &mut Description<'_>) {
        description
            .keyword("type", "string")
            .attribute("type", "tel")
            .partial();
    }
}

#[derive(Deserialize, Serialize)]
struct ToE164 {
    #[serde(skip_serializing_if = "Option::is_none")]
    region: Option<Region>,
}

impl Sanitizer for ToE164 {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        if value.entry_count().is_none() {
            value.text()?;
        }
        value.try_map_text(|text| {
            let e164 = read(text, self.region)?;
            Ok(if e164 == text {
                Cow::Borrowed(text)
            } else {
                Cow::Owned(e164)
            })
        })
    }
}

/// The region as it was given, by position. It is looked up when the rule is compiled.
#[derive(Clone, Debug, Default)]
struct RegionArgument {
    code: Option<String>,
}

impl Serialize for RegionArgument {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.code {
            Some(code) => [code].serialize(serializer),
            None => serializer.serialize_unit(),
        }
    }
}

reqsieve_core::built_in_builder! {
    /// What [`phone`] and [`to_e164`] make.
    ///
    /// ```
    /// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_extra as filters}; }
    /// use reqsieve::{Pipeline, filters::to_e164};
    ///
    /// let rule = Pipeline::new(to_e164().region("GB"))?;
    /// assert_eq!(rule.check("020 7946 0958")?.as_str(), Some("+442079460958"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct PhoneRule(RegionArgument);
    /// Also takes a number as it is dialled in this region, such as `GB`. By default a number must
    /// start with `+`.
    fn region(region: impl Into<String>) => code = Some(region.into());
}

const MESSAGE: &str = "{field} must be a valid phone number";
const CASES: &[(&str, &str)] = &[(
    "country_code",
    "{field} must start with + and a country code",
)];

define_filters! {
    /// A phone number that its country's numbering plan allows, without an extension. It starts
    /// with `+`, or is dialled from the region, if one is given. It needs its area code, unless the
    /// region has only one, as Bermuda does.
    pub fn phone() -> PhoneRule;
    Filter::validator::<Phone>("phone")
        .takes(Kinds::TEXT)
        .message(MESSAGE)
        .cases(CASES)
        .examples(&[
            accepts("phone", "+44 20 7946 0958"),
            accepts("phone:US", "(202) 555-0143"),
            rejects("phone", "020 7946 0958"),
            rejects("phone", "+44 12"),
        ]);

    /// Writes a number that `phone` accepts as `+` and digits, and refuses any other.
    pub fn to_e164() -> PhoneRule;
    Filter::sanitizer::<ToE164>("to_e164")
        .takes(Kinds::TEXT.or(Kinds::CONTAINER)).changes(Kinds::TEXT)
        .message(MESSAGE)
        .cases(CASES)
        .examples(&[cleans("to_e164:GB", "020 7946 0958", "+442079460958"), rejects("to_e164:GB", "020 7946")]);
}
