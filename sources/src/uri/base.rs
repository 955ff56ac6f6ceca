use std::str::FromStr;

use super::{Host, Scheme, UriStart, escape};
use crate::SettingError;

/// The public address of an application, parsed from text such as `"https://example.com/shop"`.
///
/// Its path, if it has one, goes in front of each request's own.
///
/// ```
/// use reqsieve::{BaseUrl, Context, Settings, http::Request};
///
/// let base: BaseUrl = "https://example.com/shop".parse()?;
/// let request = Request::get("/books?page=2").body("")?;
/// let cx = Context::builder(&Settings::new().base_url(base)).request(&request)?;
/// assert_eq!(cx.uri()?, "https://example.com/shop/books?page=2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BaseUrl {
    scheme: Scheme,
    host: String,
    port: Option<u16>,
    prefix: String,
}

impl BaseUrl {
    fn parse(text: &str) -> Option<Self> {
        let (scheme, rest) = text.split_once("://")?;
        let (host, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
        let host = Host::parse(host.as_bytes())?;
        (!path.contains(['?', '#'])).then_some(Self {
            scheme: Scheme::parse(scheme.as_bytes())?,
            host: host.name().to_owned(),
            port: host.port,
            prefix: escape::path(path.as_bytes()).into_owned(),
        })
    }

    pub(super) fn origin(&self) -> UriStart<'_> {
        UriStart {
            scheme: self.scheme,
            host: Some(Host {
                name: self.host.as_bytes(),
                port: self.port,
            }),
            prefix: self.prefix.as_bytes(),
        }
    }
}

impl FromStr for BaseUrl {
    type Err = SettingError;

    fn from_str(text: &str) -> Result<Self, SettingError> {
        Self::parse(text).ok_or_else(|| {
            SettingError::new(
                text,
                "an http or https URL without a user, query or fragment",
            )
        })
    }
}
