//! The request context of reqsieve: query, body, headers, environment and INI files.
//!
//! Start from [`Context`]. [`Settings`] holds what is the same for every request. [`Form`] and
//! [`Json`] read a query string or a body by itself.

mod body;
mod cgi;
mod context;
mod cookie;
mod encoding;
mod env;
mod fault;
mod form;
mod head;
mod headers;
mod ini;
mod json;
mod limits;
mod multipart;
mod params;
mod proxy;
mod raw;
mod sent_bytes;
mod server;
mod settings;
mod uri;

pub use context::{Context, ContextBuilder};
pub use encoding::Encoding;
pub use form::Form;
pub use ini::IniDialect;
pub use json::Json;
pub use limits::Limits;
pub use proxy::{Network, ProxyHeader};
pub use settings::{SettingError, Settings};
pub use uri::BaseUrl;

use encoding::{DecodeError, decode_text};

/// What the other reqsieve crates need. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::body::Receiver;
    pub use crate::context::one_place::{RequestPart, body_limit, body_too_large};
    pub use crate::context::sent::{
        Reads, Route, Sent, SentFields, check_host, registry, restricts_hosts,
    };
    pub use crate::encoding::{DecodeError, decode_text};
    pub use crate::fault::{interrupted, past_outer_limit, refuses_coding};
    pub use crate::headers::{Header, Headers, Lines};
    pub use crate::multipart::{DiskWrite, Storage, Writing};
}
