//! `pattern`, which takes a `Regex` of the `regex` crate.

use regex::Regex;
use reqsieve_core::plugin::*;
use reqsieve_filters_basic::__shared::NOT_TEXT;
use reqsieve_filters_basic::__shared::text_or_number;

use super::regex::WRONG_FORMAT;

/// Text in which a [`Regex`] of the `regex` crate finds a match. It is [`regex()`] with that crate's
/// syntax, and has the same code and message.
///
/// The options of a `RegexBuilder` hold. They cannot be read from a `Regex`, so this step is left
/// out of exports, and cannot be written to a rule file.
///
/// ```
/// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
/// use reqsieve::{Pipeline, filters::pattern};
///
/// let colour = regex::RegexBuilder::new("^(red|green)$").case_insensitive(true).build()?;
/// let rule = Pipeline::new(pattern(&colour))?;
/// assert!(rule.check("Red").is_ok());
/// assert_eq!(rule.check("blue").unwrap_err().to_string(), "value is not in the right format");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// [`regex()`]: super::regex()
pub fn pattern(regex: &Regex) -> Rule {
    let regex = regex.clone();
    Rule::validator("regex", move |value, scope| {
        let (case, message) = match text_or_number(value, scope) {
            Ok(text) if regex.is_match(&text) => return Ok(()),
            Ok(_) => ("", WRONG_FORMAT),
            Err(_) => NOT_TEXT,
        };
        // A closure has no messages of its own. A fault that names a code gets that code's translations.
        Err(Fault::case(case).code("regex").message(message))
    })
}
