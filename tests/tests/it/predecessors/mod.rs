//! What users of the PHP libraries in docs/migrating.md could do, done through the public API.

mod ajd;
mod ares;
mod botk;
mod datavalidator;
mod insanity;
mod molajo;
mod phpvalidation;
mod pop;
mod rakit;
mod sanitizer;
mod support;
mod sutton;
mod table;
mod vacuum;
mod xvalidator;
