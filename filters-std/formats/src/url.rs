//! `url`.

use reqsieve_core::plugin::*;
use reqsieve_filters_basic::__shared::is_laravel;

use super::syntax::schemes::is_registered;
use super::syntax::url::{has_host, is_hostless, split_scheme};

/// Following such a link runs what it holds.
const ACTIVE_SCHEMES: [&str; 3] = ["javascript", "vbscript", "data"];
/// These need a host even when the rule lists them.
const WEB_SCHEMES: [&str; 5] = ["http", "https", "ws", "wss", "ftp"];

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
struct Url {
    #[serde(default)]
    schemes: Vec<String>,
}

impl Validator for Url {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        let text = value.text()?;
        let (scheme, rest) = split_scheme(text).ok_or_else(Fault::new)?;
        let is = |other: &str| scheme.eq_ignore_ascii_case(other);
        let is_listed = self.schemes.iter().any(|listed| is(listed));
        if !is_listed && !self.schemes.is_empty() {
            return Err(Fault::case("scheme"));
        }
        if is_laravel(scope.info()) {
            ensure((is_listed || is_registered(scheme)) && text.matches('#').count() < 2)?;
            return ensure(has_host(text, scheme, rest));
        }
        if !is_listed {
            return ensure(!ACTIVE_SCHEMES.into_iter().any(is) && has_host(text, scheme, rest));
        }
        ensure(
            has_host(text, scheme, rest) || !WEB_SCHEMES.into_iter().any(is) && is_hostless(rest),
        )
    }

    fn bind(&mut self, _: &mut Binder<'_>) -> Result<(), RuleError> {
        let is_scheme = |name: &str| matches!(split_scheme(&format!("{name}:")), Some((_, "")));
        match self.schemes.iter().find(|name| !is_scheme(name)) {
            Some(name) => Err(RuleError::new(format_args!(
                "`{name}` is not a scheme, such as `https`"
            ))),
            None => Ok(()),
        }
    }

    fn describe(&self, description: &mut Description<'_>) {
        description
            .keyword("type", "string")
            .keyword("format", "uri")
            .attribute("type", "url");
        if !self.schemes.is_empty() {
            description.partial();
        }
    }
}

reqsieve_core::built_in_builder! {
    /// What [`url()`] makes.
    ///
    /// ```
    /// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
    /// use reqsieve::{Pipeline, filters::url};
    ///
    /// let rule = Pipeline::new(url().schemes(["https"]))?;
    /// assert!(rule.check("https://example.com").is_ok());
    /// assert!(rule.check("ftp://example.com").is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct UrlRule(Url);
    /// Takes only these schemes, such as `https`. By default any that has a host and cannot run a
    /// script.
    fn schemes(schemes: impl IntoIterator<Item: Into<String>>)
        => schemes = schemes.into_iter().map(Into::into).collect();
}

define_filters! {
    /// An absolute URL with a host, and with nothing that a browser would have to repair, such as a
    /// space. `javascript`, `vbscript` and `data` pass only when listed. So does a URL without a host,
    /// such as `mailto:ann@example.com` or `file:///srv/a.xml`, but never one of HTTP, WebSocket or FTP.
    pub fn url() -> UrlRule;
    Filter::validator::<Url>("url")
        .takes(Kinds::NON_NUMERIC_TEXT)
        .message("{field} must be a valid URL")
        .cases(&[("scheme", "{field} must be a URL with one of these schemes: {schemes}")])
        .examples(&[
            accepts("url", "https://bücher.example/a?b=1#c"),
            rejects("url", "example.com"),
            rejects("url", "https://example..com/"),
            rejects("url", "JavaScript://example.com/%0Aalert(1)"),
            rejects("url:https", "http://example.com/"),
            accepts("url:postgresql", "postgresql:///shop"),
            accepts("url:https,mailto", "mailto:ann@example.com"),
        ]);
}
