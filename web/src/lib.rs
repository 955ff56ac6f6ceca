//! Extractors and error responses for axum and actix-web, a cargo feature each.
//!
//! The types are the same in both frameworks. Take [`Sieved`] as a handler's argument, and the
//! handler runs only with a clean struct; otherwise the client gets the [`Rejection`]. Nothing
//! needs setting up, and one [`Config`] changes the defaults. [`SievedJson`], [`SievedForm`],
//! [`SievedQuery`] and [`SievedPath`] each read one place, as the framework's own extractors do.
//!
//! The examples here use axum. In them, `send` stands for a client: it takes a request's head and
//! body, and gives the response's status and body.

// Without a framework nothing calls the code that both share.
#![cfg_attr(
    not(any(feature = "axum", feature = "actix-web")),
    allow(dead_code, unreachable_pub, unused_imports)
)]

#[cfg(feature = "actix-web")]
mod actix;
#[cfg(feature = "aide")]
mod aide;
#[cfg(feature = "axum")]
mod axum;
mod config;
mod exchange;
mod extractors;
mod incoming;
mod locals;
mod precognition;
mod refusal_log;
mod rejection;
mod responder;
mod sources;
mod uploads;
#[cfg(feature = "utoipa")]
mod utoipa;

pub use config::{Config, Configured};
pub use extractors::{
    CursorPaged, IfSent, Paged, RequestContext, Sieved, SievedForm, SievedHead, SievedJson,
    SievedPath, SievedQuery,
};
pub use locals::Locals;
pub use precognition::{Precognition, PrecognitionHeader};
pub use rejection::Rejection;
