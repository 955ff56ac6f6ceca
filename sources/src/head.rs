//! A request without its body, wherever it came from.

use std::borrow::Cow;

use http::request::Parts;
use http::{HeaderMap, Method, Uri, Version};

use crate::uri::{Scheme, escape};

#[derive(Debug, Default)]
pub(crate) struct Head<'r> {
    pub(crate) method: Method,
    pub(crate) version: Version,
    pub(crate) target: Target<'r>,
    pub(crate) headers: Cow<'r, HeaderMap>,
}

impl Head<'static> {
    pub(crate) fn owned(parts: Parts) -> Self {
        Self {
            method: parts.method,
            version: parts.version,
            target: Target::of(&parts.uri).into_owned(),
            headers: Cow::Owned(parts.headers),
        }
    }
}

/// What a request asks for. Unlike `http::Uri`, it has no limit of length of its own.
#[derive(Debug, Default)]
pub(crate) struct Target<'r> {
    pub(crate) scheme: Option<Scheme>,
    pub(crate) authority: Option<Cow<'r, str>>,
    pub(crate) path: Cow<'r, str>,
    pub(crate) query: Option<Cow<'r, str>>,
}

impl<'r> Target<'r> {
    pub(crate) fn of(uri: &'r Uri) -> Self {
        Self {
            scheme: uri
                .scheme_str()
                .and_then(|scheme| Scheme::parse(scheme.as_bytes())),
            authority: uri.authority().map(|authority| authority.as_str().into()),
            path: uri.path().into(),
            query: uri.query().map(Cow::from),
        }
    }

    /// Reads `/path?query`, `*` or an absolute URI, and percent-encodes what a URI cannot hold.
    pub(crate) fn parse(text: &'r [u8]) -> Option<Self> {
        let mut halves = text.splitn(2, |&b| b == b'?');
        let mut path = halves.next()?;
        let mut target = Self {
            query: halves.next().map(escape::query),
            ..Self::default()
        };
        if !path.starts_with(b"/") && path != b"*" {
            let at = memchr::memmem::find(path, b"://")?;
            target.scheme = Some(Scheme::parse(&path[..at])?);
            let rest = &path[at + 3..];
            let authority;
            (authority, path) = rest.split_at(memchr::memchr(b'/', rest).unwrap_or(rest.len()));
            target.authority = Some(escape::path(authority));
        }
        target.path = escape::path(if path.is_empty() { b"/" } else { path });
        Some(target)
    }

    pub(crate) fn into_owned(self) -> Target<'static> {
        let own = |text: Cow<'_, str>| Cow::Owned(text.into_owned());
        Target {
            scheme: self.scheme,
            authority: self.authority.map(own),
            path: own(self.path),
            query: self.query.map(own),
        }
    }

    /// The path and the query, as they were sent.
    pub(crate) fn path_and_query(&self) -> String {
        match &self.query {
            Some(query) => format!("{}?{query}", self.path),
            None => self.path.to_string(),
        }
    }
}
