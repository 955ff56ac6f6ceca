//! Query strings and `application/x-www-form-urlencoded` bodies.

mod builder;
mod path;
mod reread;
mod sent;
#[cfg(test)]
mod tests;
mod urlencoded;

use std::borrow::Cow;
use std::fmt;
use std::sync::OnceLock;

use encoding_rs::UTF_8;
use percent_encoding::{AsciiSet, CONTROLS, percent_encode};
use reqsieve_core::__private::{Arena, Consumer, Document};
use reqsieve_core::{Contents, Map, Report, Source};

pub(crate) use self::builder::{FieldValue, FormBuilder};
pub(crate) use self::path::first_key;
pub(crate) use self::reread::{DoubtfulPart, Doubts};
pub(crate) use self::sent::SentForm;
pub(crate) use self::urlencoded::{CHARSET_FIELD, trim_last_lines};
use crate::fault::{self, Limit};
use crate::sent_bytes::SentBytes;
use crate::{Encoding, Limits};

/// A query string or a urlencoded body. It is decoded once, when it is first read.
///
/// Decoding follows the WHATWG rules and PHP's brackets: `a[]`, `a[0]`, `a[b][c]`. A repeated name
/// is a list. The text is UTF-8 unless a `_charset_` field says otherwise.
///
/// ```
/// use reqsieve::{Form, RuleSet};
///
/// let rules = RuleSet::builder().field("tags", "list").field("user.age", "integer").build()?;
/// let form = Form::body(b"tags[]=a&tags[]=b&user[age]=34");
/// assert_eq!(rules.check(&form)?.to_string(), r#"{"tags":["a","b"],"user":{"age":34}}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Form<'r> {
    bytes: SentBytes<'r>,
    is_query: bool,
    encoding: Option<Encoding>,
    limits: Limits,
    decoded: OnceLock<Decoded>,
    arena: Arena,
}

/// Not a `Result`, so that the large document is filled in place.
#[derive(Default)]
struct Decoded {
    form: SentForm,
    refusal: Option<Report>,
}

impl<'r> Form<'r> {
    /// A query string, without its `?`. It is the namespace `get`.
    #[inline]
    pub fn query(bytes: impl Into<Cow<'r, [u8]>>) -> Self {
        Self {
            is_query: true,
            ..Self::body(bytes)
        }
    }

    /// A body. It is the namespace `post`.
    #[inline]
    pub fn body(bytes: impl Into<Cow<'r, [u8]>>) -> Self {
        Self::of(bytes.into().into())
    }

    /// A body of names and values that are decoded already. A [`Source`] whose values have flat
    /// names can keep them in one, and so gets a form's brackets, dotted names and repeated names.
    ///
    /// ```
    /// use reqsieve::{Form, RuleSet};
    ///
    /// let rules = RuleSet::builder().field("tags", "list").field("user.name", "string").build()?;
    /// let form = Form::from_pairs([("tags[]", "a&b"), ("user.name", "Ann")]);
    /// assert_eq!(rules.check(&form)?.to_string(), r#"{"tags":["a&b"],"user":{"name":"Ann"}}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_pairs(
        pairs: impl IntoIterator<Item = (impl AsRef<[u8]>, impl AsRef<[u8]>)>,
    ) -> Self {
        const MARKS: &AsciiSet = &CONTROLS.add(b'%').add(b'&').add(b'+').add(b'=');
        let mut encoded = String::new();
        for (name, value) in pairs {
            encoded.extend(percent_encode(name.as_ref(), MARKS));
            encoded.push('=');
            encoded.extend(percent_encode(value.as_ref(), MARKS));
            encoded.push('&');
        }
        Self::body(encoded.into_bytes()).encoding(Some(Encoding(UTF_8)))
    }

    #[inline]
    pub(crate) fn of(bytes: SentBytes<'r>) -> Self {
        Self {
            bytes,
            is_query: false,
            encoding: None,
            limits: Limits::new(),
            decoded: OnceLock::new(),
            arena: Arena::default(),
        }
    }

    /// Sets the limits.
    #[inline]
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Sets the encoding that the request names. It wins over `_charset_`.
    #[inline]
    pub(crate) fn encoding(self, encoding: Option<Encoding>) -> Self {
        Self { encoding, ..self }
    }

    fn name(&self) -> &'static str {
        if self.is_query { "get" } else { "post" }
    }

    /// See [`SentForm::read`].
    #[inline]
    pub(crate) fn read_as(&self, consumer: Option<&Consumer<'_>>) -> Result<Contents<'_>, Report> {
        if self.bytes.is_empty() {
            return Ok(Contents::new(self.name(), Map::default().into()).untyped());
        }
        let decoded = self.decoded.get_or_init(|| self.decode());
        match &decoded.refusal {
            None => decoded.form.read(self.name(), &self.limits, consumer),
            Some(report) => Err(report.clone()),
        }
    }

    #[inline]
    fn decode(&self) -> Decoded {
        let mut decoded = Decoded::default();
        if let Err(report) = self.fill(&mut decoded.form.document) {
            decoded.refusal = Some(report);
        }
        decoded
    }

    #[inline]
    fn fill(&self, document: &mut Document) -> Result<(), Report> {
        let (source, limits) = (self.name(), &self.limits);
        if self.is_query {
            Limit::Query.check(self.bytes.len(), limits.query)?;
        } else {
            Limit::Body.check(self.bytes.len(), limits.body)?;
        }
        let split = urlencoded::split(&self.bytes, limits.fields, document);
        if document.next_position() > limits.fields {
            return Err(fault::past_in(source, Limit::Fields, limits.fields));
        }
        let encoding = match self.encoding {
            Some(named) => named,
            None if split.has_charset_field => own_encoding(document, &split.bytes)?,
            None => Encoding(UTF_8),
        };
        let text = match String::from_utf8(split.bytes) {
            Ok(text) if encoding.0 == UTF_8 => text,
            Ok(text) => transcode(document, text.as_bytes(), encoding),
            Err(error) => transcode(document, error.as_bytes(), encoding),
        };
        let finished = document.finish_form(text, limits.nesting);
        finished.map_err(|cause| builder::too_large(cause, source, limits))
    }
}

/// The encoding that the form's first `_charset_` field with a value names.
#[cold]
fn own_encoding(fields: &Document, bytes: &[u8]) -> Result<Encoding, Report> {
    let label =
        pieces(fields, bytes).find(|(name, label)| *name == CHARSET_FIELD && !label.is_empty());
    let Some((_, label)) = label else {
        return Ok(Encoding(UTF_8));
    };
    Encoding::named(label).ok_or_else(|| {
        let label = String::from_utf8_lossy(&label[..label.len().min(40)]);
        fault::unsupported(format!("_charset_={label}"))
    })
}

/// Turns each name and value into UTF-8 by itself, so that bad bytes spoil only their own field.
/// Gives the text that the fields point into afterwards.
#[cold]
fn transcode(fields: &mut Document, bytes: &[u8], encoding: Encoding) -> String {
    // A browser sends the form of a UTF-16 page in UTF-8.
    let encoding = encoding.0.output_encoding();
    let mut form = FormBuilder::default();
    for (name, value) in pieces(fields, bytes) {
        let (name, is_bad_name) = encoding.decode_without_bom_handling(name);
        let text = encoding.decode_without_bom_handling_and_without_replacement(value);
        form.push(
            &name,
            FieldValue::text(text.as_deref().filter(|_| !is_bad_name)),
        );
    }
    *fields = form.document;
    form.text
}

/// The name and the value of each field.
fn pieces<'b>(fields: &Document, bytes: &'b [u8]) -> impl Iterator<Item = (&'b [u8], &'b [u8])> {
    let rows = fields.rows().iter();
    rows.map(|row| (&bytes[row.key_range()], &bytes[row.value_range()]))
}

impl Source for Form<'_> {
    #[inline]
    fn read(&self) -> Result<Contents<'_>, Report> {
        self.read_as(None)
    }

    #[inline]
    fn read_for(&self, consumer: &Consumer<'_>) -> Result<Contents<'_>, Report> {
        self.read_as(Some(consumer))
    }

    fn arena(&self) -> Option<&Arena> {
        Some(&self.arena)
    }

    fn violation_limit(&self) -> usize {
        self.limits.violations
    }
}

impl fmt::Debug for Form<'_> {
    /// Leaves out the values, which may be secret.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Form")
            .field("bytes", &self.bytes.len())
            .finish_non_exhaustive()
    }
}
