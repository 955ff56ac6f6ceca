//! reqsieve hands a web handler clean, typed values. It reads the query, the body and the headers,
//! runs each field through sanitizers and validators, and gives you a struct or a [`Report`] of
//! every fault.
//!
//! This is the API reference. The tutorial, the recipes and the reference of every filter are the
//! Markdown pages in the package's `docs` folder, and `README.md` lists them.
//!
//! # Read a request into a struct
//!
//! A field's type says whether it must be sent and what it converts to. [`filters`] add the rest.
//!
//! ```
//! use reqsieve::{Context, Format, Sieve, http::Request};
//!
//! #[derive(Debug, Sieve)]
//! struct Signup {
//!     #[sieve(trim, lower, email)]
//!     email: String,
//!     #[sieve(between(13, 120))]
//!     age: Option<u8>,
//! }
//!
//! let request = Request::get("/?email=+Ann@Example.com&age=34").body("")?;
//! let signup = Signup::sieve(&Context::from_request(&request)?)?;
//! assert_eq!((signup.email.as_str(), signup.age), ("ann@example.com", Some(34)));
//!
//! let request = Request::get("/?age=9").body("")?;
//! let report = Signup::sieve(&Context::from_request(&request)?).unwrap_err();
//! assert_eq!(
//!     report.render(Format::Flat),
//!     r#"{"email":["email is required"],"age":["age must be between 13 and 120"]}"#
//! );
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
#![cfg_attr(
    any(feature = "axum", feature = "actix-web"),
    doc = "In axum and actix-web, the extractor [`web::Sieved`] does this before the handler runs."
)]
#![cfg_attr(
    not(any(feature = "axum", feature = "actix-web")),
    doc = "The features `axum` and `actix-web` add extractors that do this before a handler runs."
)]
//!
//! # Keep the rules in a file
//!
//! [`RuleSet::from_file`] loads TOML or JSON. Input that no rule declares is dropped.
//!
//! ```
//! use reqsieve::{Json, RuleSetBuilder};
//!
//! let file = r#"
//!     [fields]
//!     "items.*.qty" = "required|integer|min:1"
//! "#;
//! let rules = RuleSetBuilder::from_toml(file)?.build()?;
//! let body = Json::new(br#"{"items": [{"qty": "2"}], "admin": true}"#);
//! assert_eq!(rules.check(&body)?.to_string(), r#"{"items":[{"qty":2}]}"#);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Check one value
//!
//! ```
//! let tag = reqsieve::Pipeline::new("trim|lower|slug")?;
//! assert_eq!(tag.check(" Sea-Tales ")?.as_str(), Some("sea-tales"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Where to look next
//!
//! | To | See |
//! |---|---|
//! | Find a filter | [`filters`] |
//! | Read one variable, a cookie or an `.ini` file | [`Context`], [`Namespace`] |
//! | Check a value that came from no request | [`Validate`], [`Valid`] |
//! | Take a file, or a partial update | [`Upload`], [`Patch`] |
//! | Write a check of your own | [`Rule::validator`] for one value, [`Rule::check`] with other fields, [`Rule::async_check`] to await, [`plugin`] for a named filter |
//! | Answer a refused request | [`Report`], [`Violation`], [`Format`] |
//! | Change or translate messages | [`Messages`] |
//! | Set limits, or run behind a proxy | [`Settings`], [`Limits`] |
//! | Page a list | [`paging`] |
//! | Make JSON Schema, OpenAPI or HTML attributes | [`export`] |
//! | Find a bad rule at start-up | [`Registry::check_all`] |

#![cfg_attr(docsrs, feature(doc_cfg))]

pub use reqsieve_slim::*;
