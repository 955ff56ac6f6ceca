//! The ways to make a context from a request.

use std::borrow::Cow;
use std::ffi::OsString;
use std::fmt::Display;
use std::io::{BufReader, Read};
use std::net::IpAddr;

use futures_core::Stream;
use http::Request;
use http::request::Parts;
use reqsieve_core::Report;

use super::{Context, default_namespaces};
use crate::body::{Body, Receiver, content_length};
use crate::cgi::{self, Variables};
use crate::head::{Head, Target};
use crate::uri::{Scheme, UriStart};
use crate::{Form, Settings, fault, raw};

/// Makes a [`Context`]. Tell it what is known about the connection, then give it the input.
///
/// Each way to give it a request fails with a 400 if the host is malformed or not allowed. Those
/// that read a body fail with a 413 as soon as it is past a limit, and with a 400 if it is cut
/// short. A body of a type that is not read is left unread, and is a 415 to whoever asks for it.
///
/// ```
/// use reqsieve::{Context, Settings};
///
/// let captured = "GET /books HTTP/1.1\r\nHost: example.com\r\n\r\n";
/// let cx = Context::builder(&Settings::new()).https(true).raw(captured.as_bytes())?;
/// assert_eq!(cx.uri()?, "https://example.com/books");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct ContextBuilder {
    pub(super) settings: Settings,
    pub(super) peer: Option<IpAddr>,
    pub(super) peer_port: Option<u16>,
    pub(super) scheme: Option<Scheme>,
}

impl ContextBuilder {
    /// The address at the other end of the connection: the client's, or a proxy's.
    pub fn peer(mut self, address: IpAddr) -> Self {
        self.peer = Some(address);
        self
    }

    /// The port at the other end of the connection, for `REMOTE_PORT`.
    pub fn peer_port(mut self, port: u16) -> Self {
        self.peer_port = Some(port);
        self
    }

    /// Whether the connection uses TLS. Otherwise an absolute request URI decides, else it is `http`.
    pub fn https(mut self, https: bool) -> Self {
        self.scheme = Some(if https { Scheme::Https } else { Scheme::Http });
        self
    }

    /// Borrows a request whose body is in memory. Nothing is decoded until it is read.
    ///
    /// # Errors
    /// The host is malformed or not allowed.
    #[inline]
    pub fn request<B: AsRef<[u8]>>(self, request: &Request<B>) -> Result<Context<'_>, Report> {
        let head = self.admit(Head {
            method: request.method().clone(),
            version: request.version(),
            target: Target::of(request.uri()),
            headers: Cow::Borrowed(request.headers()),
        })?;
        let body = Body::borrowed(request.headers(), request.body().as_ref(), &self.settings);
        Ok(self.assemble(head, body))
    }

    /// Borrows a request's head, and takes the body for empty.
    ///
    /// # Errors
    /// The host is malformed or not allowed.
    pub fn head(self, parts: &Parts) -> Result<Context<'_>, Report> {
        let head = self.admit(Head {
            method: parts.method.clone(),
            version: parts.version,
            target: Target::of(&parts.uri),
            headers: Cow::Borrowed(&parts.headers),
        })?;
        Ok(self.assemble(head, Body::Empty))
    }

    /// Takes a request's head, and receives its body. The future is `Send` if the stream is.
    ///
    /// It needs no particular runtime, and writes large uploads to disk with blocking calls.
    ///
    /// # Errors
    /// The host or the body is refused, or the stream fails.
    pub async fn stream<S, B, E>(self, parts: Parts, body: S) -> Result<Context<'static>, Report>
    where
        S: Stream<Item = Result<B, E>>,
        B: AsRef<[u8]>,
        E: Display,
    {
        let head = self.admit(Head::owned(parts))?;
        let mut receiver = Receiver::new(&*head.headers, &self.settings, None)?;
        receiver
            .receive(body, |receiver, piece| {
                receiver.push(piece.map_err(|error| fault::interrupted(&error))?.as_ref())
            })
            .await?;
        let body = receiver.finish()?;
        Ok(self.assemble(head, body))
    }

    /// Reads one raw HTTP/1.1 request, to the end of the input: a capture, or one typed by hand,
    /// with bare line feeds or no `Content-Length`.
    ///
    /// # Errors
    /// The input is not one request, or its host or body is refused.
    pub fn raw(self, input: impl Read) -> Result<Context<'static>, Report> {
        let mut input = BufReader::new(input);
        let head = self.admit(raw::read_head(&mut input, self.settings.limit())?)?;
        let body = raw::read_body(input, &head, &self.settings)?;
        Ok(self.assemble(head, body))
    }

    /// Reads the request of a CGI program from its environment and standard input, of which it
    /// takes `CONTENT_LENGTH` bytes and no more.
    ///
    /// # Errors
    /// A variable is malformed, or the host or the body is refused.
    pub fn cgi(self) -> Result<Context<'static>, Report> {
        let input = cgi::unbuffered_stdin()
            .map_err(|error| fault::server(format!("standard input: {error}")))?;
        self.cgi_from(crate::env::of_process(), input)
    }

    /// Like [`cgi`](Self::cgi), with the given variables and input: for FastCGI, and for tests.
    ///
    /// # Errors
    /// A variable is malformed, or the host or the body is refused.
    pub fn cgi_from(
        mut self,
        variables: impl IntoIterator<Item = (impl Into<OsString>, impl Into<OsString>)>,
        input: impl Read,
    ) -> Result<Context<'static>, Report> {
        let variables = Variables::new(variables);
        self.peer = self.peer.or_else(|| variables.peer());
        let head = self.admit(variables.head()?)?;
        let mut receiver = Receiver::new(&*head.headers, &self.settings, None)?;
        receiver.read(input.take(content_length(&*head.headers)?.unwrap_or(0)))?;
        let body = receiver.finish()?;

        let mut context = self.assemble(head, body);
        if let Some(query) = variables.query() {
            context.defaults = default_namespaces(&context.head.method, query, &context.body);
            context.query = Form::query(query.to_vec()).limits(*context.settings.limit());
        }
        if variables.has_unmeasured_body() {
            let cause = "the body is chunked, and the CGI server gives no CONTENT_LENGTH";
            context.body = Body::Refused(fault::malformed_in("post", cause));
        }
        context.rest_mut().cgi = Some(variables);
        Ok(context)
    }

    #[inline]
    pub(super) fn admit<'r>(&self, mut head: Head<'r>) -> Result<Head<'r>, Report> {
        head.target.scheme = self.scheme.or(head.target.scheme);
        UriStart::check(&head, self.peer, &self.settings)?;
        Ok(head)
    }
}
