//! What the extractors ask of an actix-web request.
//!
//! actix-web is built on version 0.2 of the `http` crate, so a context needs a copy of the head.

use std::borrow::Cow;

use actix_web::http::Version;
use actix_web::http::header::{self, HeaderMap};
use actix_web::web::Data;
use actix_web::{HttpMessage, HttpRequest};
use http::Method;
use http::request::Parts;
use percent_encoding::percent_decode_str;
use reqsieve_core::plugin::Fault;
use reqsieve_core::{Cause, Report};
use reqsieve_sources::__private::{Header, Headers, Lines, Reads, Route};
use reqsieve_sources::Settings;

use crate::Config;
use crate::incoming::{Connection, Head, WholeHead, undecodable};

pub(super) struct ActixHead {
    pub(super) request: HttpRequest,
    pub(super) reads: Reads,
    /// The headers that describe the body as it was sent no longer count.
    pub(super) is_decompressed: bool,
}

struct ActixHeaders<'h> {
    all: &'h HeaderMap,
    is_decompressed: bool,
}

impl Headers for ActixHeaders<'_> {
    fn lines(&self, name: Header) -> Lines<'_> {
        Lines::new(self.all.get_all(match name {
            Header::ContentLength | Header::ContentEncoding if self.is_decompressed => {
                return Lines::default();
            }
            Header::Host => header::HOST,
            Header::ContentType => header::CONTENT_TYPE,
            Header::ContentLength => header::CONTENT_LENGTH,
            Header::ContentEncoding => header::CONTENT_ENCODING,
            Header::AcceptLanguage => header::ACCEPT_LANGUAGE,
        }))
    }
}

impl Head for ActixHead {
    fn reads(&self) -> Reads {
        self.reads
    }

    fn config(&self) -> Config {
        config(&self.request)
    }

    fn headers(&self) -> impl Headers {
        ActixHeaders {
            all: self.request.headers(),
            is_decompressed: self.is_decompressed,
        }
    }

    fn method(&self) -> Cow<'_, Method> {
        // Both versions of the crate take the same methods.
        Cow::Owned(self.request.method().as_str().parse().unwrap_or_default())
    }

    fn authority_and_query(&self) -> (Option<&str>, &str) {
        let authority = self.request.uri().authority();
        (
            authority.map(|authority| authority.as_str()),
            self.request.query_string(),
        )
    }

    /// The router has decoded all but `%25`, `%2F` and `%2B`, with U+FFFD for bytes that are not UTF-8.
    fn route(&mut self) -> Route {
        let was_lossy = || {
            percent_decode_str(self.request.path())
                .decode_utf8()
                .is_err()
        };
        let decoded = |(name, value): (&str, &str)| match percent_decode_str(value).decode_utf8() {
            Ok(value) if !(value.contains('\u{FFFD}') && was_lossy()) => {
                Ok((name.to_owned(), value.into_owned()))
            }
            _ => Err(undecodable(name)),
        };
        match self.request.match_info() {
            none if none.segment_count() == 0 => Ok(Vec::new()),
            parameters => parameters.iter().map(decoded).collect(),
        }
    }

    fn body_limit(&mut self) -> Option<usize> {
        None
    }

    fn check_allowed_host(&mut self, settings: &Settings) -> Result<(), Report> {
        let parts = self.parts()?;
        self.connection()
            .builder(settings)
            .__admit(&parts.headers, &parts.uri)
    }

    /// The request cannot leave its thread, so it is copied at once.
    fn keep(
        mut self,
        config: Config,
    ) -> impl FnOnce() -> Result<WholeHead, Report> + Send + 'static {
        let whole = self.parts().map(|parts| WholeHead {
            parts,
            connection: self.connection(),
            route: self.route(),
            sources: config.choices().sources.of_actix.make(&self.request),
            locals: self.request.extensions().get().cloned().unwrap_or_default(),
        });
        || whole
    }
}

impl ActixHead {
    fn connection(&self) -> Connection {
        Connection {
            peer: self.request.peer_addr(),
            is_secure: self.request.app_config().secure(),
        }
    }

    fn parts(&self) -> Result<Parts, Report> {
        let request = &self.request;
        let version = match request.version() {
            Version::HTTP_09 => http::Version::HTTP_09,
            Version::HTTP_10 => http::Version::HTTP_10,
            Version::HTTP_2 => http::Version::HTTP_2,
            Version::HTTP_3 => http::Version::HTTP_3,
            _ => http::Version::HTTP_11,
        };
        let mut head = http::Request::builder()
            .method(request.method().as_str())
            .uri(request.uri().to_string())
            .version(version);
        for (name, value) in request.headers() {
            if !(self.is_decompressed
                && [header::CONTENT_ENCODING, header::CONTENT_LENGTH].contains(name))
            {
                head = head.header(name.as_str(), value.as_bytes());
            }
        }
        let request = head.body(()).map_err(|error| {
            let fault = Fault::new()
                .code("malformed")
                .with("cause", error.to_string());
            Report::new(Cause::Unreadable, "server", &[], fault)
        })?;
        Ok(request.into_parts().0)
    }
}

/// A configuration that was given as application data, as actix-web's own are, counts too.
pub(super) fn config(request: &HttpRequest) -> Config {
    let extensions = request.extensions();
    let as_data = || request.app_data::<Data<Config>>().map(Data::get_ref);
    let config = extensions
        .get()
        .or_else(|| request.app_data())
        .or_else(as_data);
    let config = config.cloned().unwrap_or_default();
    // The application's function may want to change the extensions.
    drop(extensions);
    config.for_actix(request)
}
