use std::net::Ipv6Addr;

use reqsieve_core::plugin::*;

use super::domain::is_hostname;
use crate::scalar;

/// The flags of [`php_url`].
///
/// ```
/// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
/// use reqsieve::{Pipeline, filters::php_url};
///
/// let rule = Pipeline::new(php_url().path_required())?;
/// assert!(rule.check("https://example.com/").is_ok());
/// assert!(rule.check("https://example.com").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
#[must_use]
pub struct PhpUrlRule {
    path_required: bool,
    query_required: bool,
}

impl Validator for PhpUrlRule {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        let text = scalar::text(value)?;
        let tail = after_authority(&text).ok_or(Fault::new())?;
        let target = tail.split_once('#').map_or(tail, |(target, _)| target);
        if self.path_required && (target.is_empty() || target.starts_with('?')) {
            return Err(Fault::case("path_required"));
        }
        if self.query_required && !target.contains('?') {
            return Err(Fault::case("query_required"));
        }
        Ok(())
    }
}

/// The path, query and fragment, if the URL is valid.
fn after_authority(url: &str) -> Option<&str> {
    let (scheme, rest) = url.split_once(':')?;
    let in_scheme = |byte: u8| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte);
    if scheme.is_empty()
        || !scheme.bytes().all(in_scheme)
        || !url.bytes().all(|byte| byte.is_ascii_graphic())
    {
        return None;
    }
    match rest.strip_prefix("//") {
        Some(path) if scheme == "file" && path.starts_with('/') => Some(path),
        Some(rest) => {
            let (authority, tail) = rest.split_at(rest.find(['/', '?', '#']).unwrap_or(rest.len()));
            let (user, address) = authority.rsplit_once('@').unwrap_or(("", authority));
            (is_user(user) && is_host(scheme, without_port(address)?)).then_some(tail)
        }
        None => {
            // PHP reads `news:80/a` as a host and its port, which leaves no scheme.
            let first = rest.split_once('/').map_or(rest, |(first, _)| first);
            let is_port =
                (1..=5).contains(&first.len()) && first.bytes().all(|byte| byte.is_ascii_digit());
            (matches!(scheme, "mailto" | "news" | "file") && !is_port).then_some(rest)
        }
    }
}

/// An escape's first digit must be decimal: `%4a` passes, `%a4` does not.
fn is_user(user: &str) -> bool {
    let is_escape =
        |rest: &str| matches!(rest.as_bytes(), [b'0'..=b'9', low, ..] if low.is_ascii_hexdigit());
    user.bytes()
        .all(|byte| byte.is_ascii_alphanumeric() || b"-._~!$&'()*+,;=:%".contains(&byte))
        && user.split('%').skip(1).all(is_escape)
}

/// A port is up to five characters that begin with a number from 0 to 65535, such as `+8a`.
fn without_port(address: &str) -> Option<&str> {
    let is_bracketed = address.starts_with('[') && address.ends_with(']');
    let Some((host, port)) = address.rsplit_once(':').filter(|_| !is_bracketed) else {
        return Some(address);
    };
    let unsigned = port.strip_prefix(['+', '-']).unwrap_or(port);
    let digits = unsigned.split(|c: char| !c.is_ascii_digit()).next()?;
    let is_number = digits
        .parse::<u16>()
        .is_ok_and(|number| number == 0 || !port.starts_with('-'));
    (port.is_empty() || (port.len() <= 5 && is_number)).then_some(host)
}

/// Only the web's two schemes have their host checked.
fn is_host(scheme: &str, host: &str) -> bool {
    if !scheme.eq_ignore_ascii_case("http") && !scheme.eq_ignore_ascii_case("https") {
        return !host.is_empty();
    }
    match host
        .strip_prefix('[')
        .and_then(|inner| inner.strip_suffix(']'))
    {
        Some(address) => address.parse::<Ipv6Addr>().is_ok(),
        None => is_hostname(host),
    }
}

reqsieve_core::built_in_builder! {
    impl PhpUrlRule as "php_url";
    /// Asks for a path; `/` is enough.
    fn path_required();
    /// Asks for a query; `?` is enough.
    fn query_required();
}

define_filters! {
    /// PHP's `FILTER_VALIDATE_URL`: ASCII only, and any scheme, `javascript://` included. Prefer
    /// `url`.
    pub fn php_url() -> PhpUrlRule;
    Filter::validator::<PhpUrlRule>("php_url")
        .takes(Kinds::NON_NUMERIC_TEXT)
        .message("{field} must be a URL")
        .cases(&[
            ("path_required", "{field} must be a URL with a path"),
            ("query_required", "{field} must be a URL with a query"),
        ])
        .examples(&[
            accepts("php_url", "mailto:ann@example.com"),
            rejects("php_url", "https://example.com/café"),
            rejects("php_url:path_required", "https://example.com"),
        ]);
}
