//! The request URI, canonical and relative.

mod base;
pub(crate) mod escape;
mod host;

use std::fmt::Write;
use std::net::IpAddr;

use reqsieve_core::Report;

pub use self::base::BaseUrl;
pub(crate) use self::host::{Host, port};
use crate::head::{Head, Target};
use crate::headers::{Header, Headers};
use crate::proxy::{Claim, ProxyHeader};
use crate::{Settings, fault};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Scheme {
    #[default]
    Http,
    Https,
}

impl Scheme {
    /// Traefik reports a WebSocket handshake, which is an HTTP request, as `ws` or `wss`.
    pub(crate) fn parse(name: &[u8]) -> Option<Self> {
        let names = [
            ("http", Self::Http),
            ("https", Self::Https),
            ("ws", Self::Http),
            ("wss", Self::Https),
        ];
        let known = names
            .into_iter()
            .find(|(known, _)| name.eq_ignore_ascii_case(known.as_bytes()));
        known.map(|(_, scheme)| scheme)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Http => "http",
            Self::Https => "https",
        }
    }

    pub(crate) fn default_port(self) -> u16 {
        match self {
            Self::Http => 80,
            Self::Https => 443,
        }
    }
}

/// What stands in front of the request's own path in its public URI.
#[derive(Clone, Copy, Debug)]
pub(crate) struct UriStart<'a> {
    pub(crate) scheme: Scheme,
    pub(crate) host: Option<Host<'a>>,
    prefix: &'a [u8],
}

impl<'a> UriStart<'a> {
    /// A host in the target wins over `Host` (RFC 9112).
    #[inline]
    pub(crate) fn direct_host(
        headers: &'a dyn Headers,
        authority: Option<&'a str>,
    ) -> Result<Option<Host<'a>>, Report> {
        let parse = |text| {
            Host::parse(text)
                .ok_or_else(|| fault::malformed("the Host is not a host with an optional port"))
        };
        let lines = headers.lines(Header::Host);
        if !lines.later.is_empty() {
            return Err(fault::malformed("there is more than one Host header"));
        }
        let host = lines
            .first
            .filter(|line| !line.is_empty())
            .map(parse)
            .transpose()?;
        authority.map_or(Ok(host), |authority| parse(authority.as_bytes()).map(Some))
    }

    /// The origin as this server was addressed.
    pub(crate) fn direct(head: &'a Head<'_>) -> Result<Self, Report> {
        let host = Self::direct_host(&*head.headers, head.target.authority.as_deref())?;
        Ok(Self {
            scheme: head.target.scheme.unwrap_or_default(),
            host,
            prefix: b"",
        })
    }

    /// Shows `look` the origin as the client addressed it, by the word of trusted proxies.
    fn with_forwarded<T>(
        head: &Head<'_>,
        peer: Option<IpAddr>,
        settings: &Settings,
        look: impl FnOnce(UriStart<'_>) -> T,
    ) -> Result<T, Report> {
        let direct = UriStart::direct(head)?;
        let outside = settings
            .trust()
            .outside(peer, &head.headers)
            .map_err(bad_header)?;
        let host = claimed(&outside.host, Host::parse)?.or(direct.host);
        let port = claimed(&outside.port, port)?;
        let mut prefix = Vec::new();
        for piece in outside.prefixes.iter().rev() {
            if !piece.starts_with(b"/") {
                return Err(bad_header(ProxyHeader::XForwardedPrefix));
            }
            prefix.extend_from_slice(piece.strip_suffix(b"/").unwrap_or(piece));
        }
        Ok(look(UriStart {
            scheme: claimed(&outside.proto, Scheme::parse)?.unwrap_or(direct.scheme),
            host: host.map(|host| Host {
                port: port.or(host.port),
                ..host
            }),
            prefix: &prefix,
        }))
    }

    /// Shows `look` the origin of the request's canonical URI.
    pub(crate) fn with_public<T>(
        head: &Head<'_>,
        peer: Option<IpAddr>,
        settings: &Settings,
        look: impl FnOnce(UriStart<'_>) -> T,
    ) -> Result<T, Report> {
        match settings.base() {
            Some(base) => Ok(look(base.origin())),
            None => Self::with_forwarded(head, peer, settings, look),
        }
    }

    /// Refuses a request whose host is malformed or not allowed.
    pub(crate) fn check(
        head: &Head<'_>,
        peer: Option<IpAddr>,
        settings: &Settings,
    ) -> Result<(), Report> {
        let allowed = settings.allowed_hosts();
        if allowed.is_empty() {
            return UriStart::direct(head).map(drop);
        }
        Self::with_forwarded(head, peer, settings, |origin| {
            let port = origin.scheme.default_port();
            match origin.host {
                Some(host) if allowed.iter().any(|pattern| host.matches(pattern, port)) => Ok(()),
                _ => Err(fault::malformed("the Host is not one of the allowed hosts")),
            }
        })?
    }

    pub(crate) fn uri(self, target: &Target<'_>) -> Result<String, Report> {
        let host = self
            .host
            .ok_or_else(|| fault::malformed("there is no Host header"))?;
        let mut uri = format!("{}://{}", self.scheme.name(), host.name());
        uri.make_ascii_lowercase();
        if let Some(port) = host.port.filter(|&port| port != self.scheme.default_port()) {
            let _ = write!(uri, ":{port}");
        }
        self.append_path_and_query(target, &mut uri);
        Ok(uri)
    }

    pub(crate) fn relative_uri(self, target: &Target<'_>) -> String {
        let mut uri = String::new();
        self.append_path_and_query(target, &mut uri);
        if uri.starts_with("//") {
            // As a link or a `Location`, `//name/…` would lead to another host.
            uri.insert_str(0, "/.");
        }
        uri
    }

    fn append_path_and_query(self, target: &Target<'_>, uri: &mut String) {
        uri.push_str(escape::path(self.prefix).trim_end_matches('/'));
        let path = if target.path.starts_with('/') {
            &target.path
        } else {
            "/"
        };
        uri.push_str(&escape::path(path.as_bytes()));
        if let Some(query) = &target.query {
            uri.push('?');
            uri.push_str(&escape::query(query.as_bytes()));
        }
    }
}

fn claimed<'h, T>(
    claim: &'h Claim<'_>,
    parse: impl FnOnce(&'h [u8]) -> Option<T>,
) -> Result<Option<T>, Report> {
    claim
        .as_ref()
        .map(|(header, value)| parse(value).ok_or_else(|| bad_header(*header)))
        .transpose()
}

fn bad_header(header: ProxyHeader) -> Report {
    fault::malformed(format!("the {header} header is malformed"))
}
