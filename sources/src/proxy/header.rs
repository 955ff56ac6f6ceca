use std::fmt;
use std::str::FromStr;

use crate::SettingError;

/// A header in which a proxy tells of the client's request. It parses from its name, in any case.
///
/// ```
/// use reqsieve::{Context, ProxyHeader, Settings, http::Request};
///
/// let settings = Settings::new()
///     .trust_proxy("10.0.0.1".parse()?)
///     .trust_headers([ProxyHeader::Forwarded]);
/// let request = Request::get("/").header("forwarded", "for=192.0.2.7").body("")?;
/// let cx = Context::builder(&settings).peer("10.0.0.1".parse()?).request(&request)?;
/// assert_eq!(cx.client_ip(), Some("192.0.2.7".parse()?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ProxyHeader {
    /// `X-Forwarded-For`: the addresses of the client and of earlier proxies.
    XForwardedFor,
    /// `X-Forwarded-Proto`: `http` or `https`.
    XForwardedProto,
    /// `X-Forwarded-Host`: the host that the client asked for, perhaps with a port.
    XForwardedHost,
    /// `X-Forwarded-Port`: the port that the client connected to.
    XForwardedPort,
    /// `X-Forwarded-Prefix`: what the proxy took off the front of the path.
    XForwardedPrefix,
    /// `Forwarded` (RFC 7239): address, scheme and host in one header.
    Forwarded,
}

impl ProxyHeader {
    const ALL: [Self; 6] = [
        Self::XForwardedFor,
        Self::XForwardedProto,
        Self::XForwardedHost,
        Self::XForwardedPort,
        Self::XForwardedPrefix,
        Self::Forwarded,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::XForwardedFor => "X-Forwarded-For",
            Self::XForwardedProto => "X-Forwarded-Proto",
            Self::XForwardedHost => "X-Forwarded-Host",
            Self::XForwardedPort => "X-Forwarded-Port",
            Self::XForwardedPrefix => "X-Forwarded-Prefix",
            Self::Forwarded => "Forwarded",
        }
    }
}

impl fmt::Display for ProxyHeader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for ProxyHeader {
    type Err = SettingError;

    fn from_str(name: &str) -> Result<Self, SettingError> {
        let known = Self::ALL
            .into_iter()
            .find(|header| header.name().eq_ignore_ascii_case(name));
        known.ok_or_else(|| {
            SettingError::new(
                name,
                "Forwarded, or X-Forwarded-For, -Proto, -Host, -Port or -Prefix",
            )
        })
    }
}
