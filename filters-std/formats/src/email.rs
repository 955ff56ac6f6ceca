//! `email`.

use reqsieve_core::plugin::*;
use reqsieve_filters_basic::__shared::is_laravel;

use super::syntax::email::{Features, is_plain, parse, parse_with_any_host};

/// Which unusual addresses [`EmailRule::styles`] takes.
///
/// ```
/// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
/// use reqsieve::Pipeline;
/// use reqsieve::filters::{EmailStyle, email};
///
/// let rule = Pipeline::new(email().styles([EmailStyle::Filter]))?;
/// assert!(rule.check("ann@example.com").is_ok() && rule.check("änn@example.com").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum EmailStyle {
    /// All that mail servers must accept, as plain [`email`] does.
    Rfc,
    /// Neither a quoted name, nor an IP address in place of the domain.
    Strict,
    /// As PHP's `FILTER_VALIDATE_EMAIL`: ASCII only.
    Filter,
    /// As [`Filter`](Self::Filter), with any script before the `@`.
    FilterUnicode,
}

impl EmailStyle {
    fn allows(self, address: Features) -> bool {
        let php = !(address.unicode_domain || address.bare_space || address.numeric_top_level);
        match self {
            Self::Rfc => true,
            _ if address.bare_host => false,
            Self::Strict => !(address.quoted || address.address_literal),
            Self::Filter => php && !address.unicode_local_part,
            Self::FilterUnicode => php,
        }
    }
}

impl<'de> Deserialize<'de> for EmailStyle {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        use serde::de::Error;
        match String::deserialize(from)?.trim() {
            "rfc" => Ok(Self::Rfc),
            "strict" => Ok(Self::Strict),
            "filter" => Ok(Self::Filter),
            "filter_unicode" => Ok(Self::FilterUnicode),
            "dns" => Err(Error::custom(
                "`dns` is not supported, since no filter uses the network",
            )),
            "spoof" => Err(Error::custom(
                "`spoof` is not supported; see `single_script`",
            )),
            other => Err(Error::unknown_variant(
                other,
                &["rfc", "strict", "filter", "filter_unicode"],
            )),
        }
    }
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
struct Email {
    #[serde(default)]
    styles: Vec<EmailStyle>,
}

impl Validator for Email {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        let text = value.text()?;
        let allowed = |address| self.styles.iter().all(|style| style.allows(address));
        let parsed = || match is_laravel(scope.info()) {
            true => parse_with_any_host(text),
            false => parse(text),
        };
        ensure(is_plain(text) || parsed().is_some_and(allowed))
    }

    fn describe(&self, description: &mut Description<'_>) {
        description
            .keyword("type", "string")
            .keyword("format", "email")
            .attribute("type", "email");
        if !self.styles.is_empty() {
            description.partial();
        }
    }
}

reqsieve_core::built_in_builder! {
    /// What [`email`] makes.
    ///
    /// ```
    /// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
    /// use reqsieve::Pipeline;
    /// use reqsieve::filters::{EmailStyle, email};
    ///
    /// let rule = Pipeline::new(email().styles([EmailStyle::Strict]))?;
    /// assert!(rule.check("ann@example.com").is_ok() && rule.check("ann@[192.0.2.1]").is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct EmailRule(Email);
    /// Takes only an address that every one of the styles allows: `email:strict,filter`.
    fn styles(styles: impl IntoIterator<Item = EmailStyle>)
        => styles = styles.into_iter().collect();
}

define_filters! {
    /// An e-mail address, in any script, whose domain has a dot.
    ///
    /// # Rule arguments
    /// - `styles`: The address must suit each of these. `rfc` takes all that mail servers must
    ///   accept; `strict` refuses quoted names and IP addresses; `filter` takes ASCII only, and
    ///   `filter_unicode` an ASCII domain. By default `rfc`.
    pub fn email() -> EmailRule;
    Filter::validator::<Email>("email")
        .takes(Kinds::NON_NUMERIC_TEXT)
        .message("{field} must be a valid email address")
        .examples(&[
            accepts("email", "first.last+tag@example.com"),
            accepts("email", "jörg@bücher.example"),
            accepts("email", "\"ann lee\"@[192.0.2.1]"),
            rejects("email", "ann@localhost"),
            rejects("email:strict", "\"ann lee\"@example.com"),
            rejects("email:rfc,filter", "jörg@example.com"),
            accepts("email:filter_unicode", "jörg@example.com"),
        ]);
}
