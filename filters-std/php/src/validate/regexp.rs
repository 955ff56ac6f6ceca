use std::borrow::Cow;
use std::sync::LazyLock;

use regex::{Captures, Regex};
use reqsieve_core::plugin::*;
use reqsieve_filters_patterns::__matching::{Matcher, unbound};

use crate::scalar;

#[derive(Deserialize, Serialize)]
struct PhpRegexp {
    regexp: Pattern,
    #[serde(skip)]
    compiled: Option<Compiled>,
}

struct Compiled {
    matcher: Matcher,
    by_byte: bool,
}

/// One character for each byte, so that a matcher of characters matches bytes.
fn widen(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        Cow::Borrowed(text)
    } else {
        text.bytes().map(char::from).collect()
    }
}

/// Also writes escapes such as `\xC3` as the characters that [`widen`] makes of those bytes.
fn widen_pattern(pattern: &str) -> String {
    static ESCAPE: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(?s)\\Q.*?(?:\\E|$)|\\(?:x\{(?<hex>[[:xdigit:]]{2})\}|x(?<short>[[:xdigit:]]{2})|(?<octal>[23][0-7]{2})|.)")
            .expect("the pattern is valid")
    });
    let widen_escape = |escape: &Captures<'_>| {
        let byte = |name, radix| u8::from_str_radix(escape.name(name)?.as_str(), radix).ok();
        match byte("hex", 16).or(byte("short", 16)).or(byte("octal", 8)) {
            Some(byte @ 0x80..) => char::from(byte).to_string(),
            _ => escape[0].to_owned(),
        }
    };
    ESCAPE
        .replace_all(&widen(pattern), widen_escape)
        .into_owned()
}

// A number can pass, and then comes out as text.
impl Sanitizer for PhpRegexp {
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
        let Compiled { matcher, by_byte } = self.compiled.as_ref().ok_or_else(unbound)?;
        let text = scalar::text(value)?;
        let text = if *by_byte {
            widen(&text)
        } else {
            Cow::Borrowed(&*text)
        };
        ensure(matcher.is_match(&text, |units| scope.spend(units))?)?;
        scalar::rewrite(value, |text| Cow::Borrowed(text))
    }

    fn bind(&mut self, _: &mut Binder<'_>) -> Result<(), RuleError> {
        let (body, flags) = (self.regexp.body(), self.regexp.flags());
        let by_byte = !flags.contains('u');
        let widened = by_byte.then(|| widen_pattern(body));
        let matcher = Matcher::new(widened.as_deref().unwrap_or(body), flags);
        self.compiled = Some(Compiled {
            matcher: matcher.map_err(RuleError::new)?,
            by_byte,
        });
        Ok(())
    }
}

define_filters! {
    /// PHP's `FILTER_VALIDATE_REGEXP`, which matches bytes unless the pattern has `u`. As in every
    /// rule, `$` does not match before a final line feed. Prefer `regex`.
    ///
    /// # Rule arguments
    /// - `regexp`: The pattern with its delimiters and flags.
    pub fn php_regexp(pattern: impl Into<String>)
        => PhpRegexp { regexp: Pattern::new(pattern), compiled: None };
    Filter::sanitizer::<PhpRegexp>("php_regexp")
        .takes(Kinds::SCALAR).gives(Kinds::TEXT)
        .message("{field} does not have the right format")
        .examples(&[
            accepts("php_regexp:/^.{4}$/u", "café"),
            rejects("php_regexp:/^.{4}$/", "café"),
        ]);
}
