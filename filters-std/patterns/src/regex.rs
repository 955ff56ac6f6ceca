//! `regex` and `not_regex`.

use reqsieve_core::plugin::*;
use reqsieve_filters_basic::__shared::NOT_TEXT;
use reqsieve_filters_basic::__shared::text_or_number;

use super::pattern::{Matcher, ecma_pattern, unbound};

pub(super) const WRONG_FORMAT: &str = "{field} is not in the right format";

#[derive(Deserialize, Serialize)]
struct Regex<const WANTED: bool> {
    pattern: Pattern,
    /// What the message calls the pattern.
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    #[serde(skip)]
    matcher: Option<Matcher>,
}

impl<const WANTED: bool> Regex<WANTED> {
    fn new(pattern: impl Into<String>) -> Self {
        Self {
            pattern: Pattern::new(pattern),
            name: None,
            matcher: None,
        }
    }
}

impl<const WANTED: bool> Validator for Regex<WANTED> {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        let matcher = self.matcher.as_ref().ok_or_else(unbound)?;
        match matcher.is_match(&text_or_number(value, scope)?, |units| scope.spend(units))?
            == WANTED
        {
            true => Ok(()),
            false if self.name.is_some() => Err(Fault::case("named")),
            false => Err(Fault::new()),
        }
    }

    fn bind(&mut self, _: &mut Binder<'_>) -> Result<(), RuleError> {
        let matcher = Matcher::new(self.pattern.body(), self.pattern.flags());
        self.matcher = Some(matcher.map_err(RuleError::new)?);
        Ok(())
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.keyword("type", "string");
        match ecma_pattern(self.pattern.body(), self.pattern.flags()) {
            Some(pattern) if WANTED => description
                .case(if self.name.is_some() { "named" } else { "" })
                .pattern(&pattern),
            Some(pattern) => description.keyword("not", Map::from_iter([("pattern", pattern)])),
            None => description.partial(),
        };
    }
}

define_filters! {
    /// Text in which a pattern occurs, written as in PHP. Without `u`, `\d`, `\w`, `\s`, `\b` and
    /// `i` are ASCII. Look-around and back-references need the cargo feature `lookaround`.
    ///
    /// # Rule arguments
    /// - `pattern`: The pattern with its delimiters and flags, such as `/^[a-z]+$/i`.
    /// - `name`: What the message calls the format. By default it names none.
    ///
    /// In Rust, `pattern(&regex)` does the same with a `Regex` of the `regex` crate, in that crate's
    /// syntax and with its builder's options. Exports leave that step out.
    pub fn regex(pattern: impl Into<String>) => Regex::<true>::new(pattern);
    Filter::validator::<Regex<true>>("regex")
        .takes(Kinds::TEXT)
        .message(WRONG_FORMAT)
        .cases(&[NOT_TEXT, ("named", "{field} must have the format: {name}")])
        .examples(&[
            accepts("regex:/^(slim|wide)$/i", "Wide"),
            rejects(r"regex:/^\d+$/", "12\n"),
            rejects(r"regex:/^\d{5}$/,name=postcode", "1234"),
        ]);

    /// Text in which a pattern does not occur.
    ///
    /// # Rule arguments
    /// - `pattern`: The pattern, written as for `regex`.
    /// - `name`: What the message calls the format. By default it names none.
    pub fn not_regex(pattern: impl Into<String>) => Regex::<false>::new(pattern);
    Filter::validator::<Regex<false>>("not_regex")
        .takes(Kinds::TEXT)
        .message(WRONG_FORMAT)
        .cases(&[NOT_TEXT, ("named", "{field} must not have the format: {name}")])
        .examples(&[accepts("not_regex:#https?://#i", "hello"), rejects("not_regex:#https?://#i", "see HTTP://a")]);
}
