//! `uuid` and `ulid`.

use reqsieve_core::plugin::*;
use reqsieve_filters_basic::__shared::text_check;
use reqsieve_filters_basic::__shared::{ByteSet, HEX};

const NIL: &str = "00000000-0000-0000-0000-000000000000";
const MAX: &str = "ffffffff-ffff-ffff-ffff-ffffffffffff";

static CROCKFORD: ByteSet = ByteSet::of(b"0123456789ABCDEFGHJKMNPQRSTVWXYZabcdefghjkmnpqrstvwxyz");

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
struct Uuid {
    /// A number, `nil` or `max`.
    #[serde(skip_serializing_if = "Option::is_none")]
    version: Option<Literal>,
    #[serde(skip)]
    wanted: Option<Version>,
}

#[derive(Clone, Copy, Debug)]
enum Version {
    Digit(u8),
    Exactly(&'static str),
}

/// The 36 bytes of a UUID with its hyphens.
#[inline]
fn hyphenated(text: &str) -> Option<&[u8; 36]> {
    let bytes: &[u8; 36] = text.as_bytes().try_into().ok()?;
    let hyphens = [bytes[8], bytes[13], bytes[18], bytes[23]] == *b"----";
    let groups = [
        &bytes[..8],
        &bytes[9..13],
        &bytes[14..18],
        &bytes[19..23],
        &bytes[24..],
    ];
    (hyphens && groups.into_iter().all(|group| HEX.has_all(group))).then_some(bytes)
}

impl Validator for Uuid {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        let text = value.text()?;
        let bytes = hyphenated(text).ok_or_else(Fault::new)?;
        let fits = match self.wanted {
            None => true,
            // Only RFC 9562's variant has versions.
            Some(Version::Digit(digit)) => bytes[14] == digit && b"89abAB".contains(&bytes[19]),
            Some(Version::Exactly(uuid)) => text.eq_ignore_ascii_case(uuid),
        };
        ensure(fits).map_err(|_| Fault::case("version"))
    }

    fn bind(&mut self, _: &mut Binder<'_>) -> Result<(), RuleError> {
        let Some(version) = self.version.as_ref().map(Literal::value) else {
            return Ok(());
        };
        let word = version
            .as_str()
            .map_or_else(|| version.to_string(), str::to_owned);
        self.wanted = Some(match word.trim().as_bytes() {
            b"0" | b"nil" => Version::Exactly(NIL),
            b"max" => Version::Exactly(MAX),
            [digit @ b'1'..=b'8'] => Version::Digit(*digit),
            _ => return Err(RuleError::new("the version must be 1 to 8, `nil` or `max`")),
        });
        Ok(())
    }

    fn describe(&self, description: &mut Description<'_>) {
        description
            .keyword("type", "string")
            .keyword("format", "uuid");
        description.attribute(
            "pattern",
            "[0-9A-Fa-f]{8}(?:-[0-9A-Fa-f]{4}){3}-[0-9A-Fa-f]{12}",
        );
        if self.wanted.is_some() {
            description.partial();
        }
    }
}

reqsieve_core::built_in_builder! {
    /// What [`uuid`] makes.
    ///
    /// ```
    /// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
    /// use reqsieve::{Pipeline, filters::uuid};
    ///
    /// let rule = Pipeline::new(uuid().version(4))?;
    /// assert!(rule.check("9b2f6c1e-3d4a-4f5b-8c6d-7e8f9a0b1c2d").is_ok());
    /// assert!(rule.check("9b2f6c1e-3d4a-7f5b-8c6d-7e8f9a0b1c2d").is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct UuidRule(Uuid);
    /// Takes only this version, from 1 to 8: `uuid:4`.
    fn version(version: u8) => version = Some(Literal::new(version));
}

text_check!(Ulid, is_ulid);

/// 26 digits of five bits each are two bits too many, so the first is at most 7.
fn is_ulid(text: &str) -> bool {
    matches!(text.as_bytes(), [b'0'..=b'7', rest @ ..] if rest.len() == 25 && CROCKFORD.has_all(rest))
}

define_filters! {
    /// A UUID with its hyphens, in either letter case.
    ///
    /// # Rule arguments
    /// - `version`: The version that passes: 1 to 8, `nil` or `max`. By default any.
    pub fn uuid() -> UuidRule;
    Filter::validator::<Uuid>("uuid")
        .takes(Kinds::NON_NUMERIC_TEXT)
        .message("{field} must be a valid UUID")
        .cases(&[("version", "{field} must be a UUID of version {version}")])
        .examples(&[
            accepts("uuid", "018E0C1A-7B2C-7D3E-8F40-123456789ABC"),
            rejects("uuid", "018e0c1a7b2c7d3e8f40123456789abc"),
            accepts("uuid:7", "018e0c1a-7b2c-7d3e-8f40-123456789abc"),
            rejects("uuid:4", "018e0c1a-7b2c-7d3e-8f40-123456789abc"),
            accepts("uuid:nil", NIL),
        ]);

    /// A ULID, in either letter case.
    pub fn ulid();
    Filter::validator::<Ulid>("ulid")
        .takes(Kinds::TEXT)
        .message("{field} must be a valid ULID")
        .examples(&[accepts("ulid", "01HQZ3NDEKTSV4RRFFQ69G5FAV"), rejects("ulid", "81HQZ3NDEKTSV4RRFFQ69G5FAV")]);
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn the_shape_agrees_with_a_pattern() {
        let regex =
            regex::Regex::new("^[[:xdigit:]]{8}(-[[:xdigit:]]{4}){3}-[[:xdigit:]]{12}$").unwrap();
        proptest!(|(at in 0..36_usize, other in "[0aFg_é-]{0,2}")| {
            let mut text = NIL.to_owned();
            text.replace_range(at..=at, &other);
            prop_assert_eq!(hyphenated(&text).is_some(), regex.is_match(&text));
        });
    }
}
