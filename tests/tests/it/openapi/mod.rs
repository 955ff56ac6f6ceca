//! OpenAPI documents, held against the extractors that they describe.

#![allow(dead_code, reason = "many types are only described")]

mod client;
mod clients_view;
mod examples;
mod generators;
mod html;
mod three_routes;
mod with_aide;
mod with_utoipa;
