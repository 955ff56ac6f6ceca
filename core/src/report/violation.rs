//! One thing that was wrong.

use std::error::Error;
use std::fmt::{self, Write};
use std::sync::Arc;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::message::{Gap, Message};
use super::ready::Ready;
use super::wording::{StepWording, shown, write_json_middle};
use super::{Cause, OtherField};
use crate::fault::{Details, Fault, Signal};
use crate::messages::{Language, Topic};
use crate::path::Key;
use crate::value::json::write_escaped;
use crate::{Map, Messages, Value};

/// One fault of one field, or of the input as a whole. It holds a submitted value only where a
/// message asks for it, as with `{value}`.
///
/// It serializes as `source`, `field`, `pointer`, `code`, `params` and `detail`.
///
/// ```
/// use reqsieve::{Form, RuleSet};
///
/// let rules = RuleSet::builder().field("items.*.qty", "integer|min:1").build()?;
/// let report = rules.check(&Form::query(b"items[0][qty]=0")).unwrap_err();
/// let violation = &report.violations()[0];
/// assert_eq!((violation.field(), violation.code()), (Some("items.0.qty"), "min"));
/// assert_eq!(violation.detail(), "items.0.qty must be at least 1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Violation {
    pub(crate) cause: Cause,
    wording: Arc<StepWording>,
    case: &'static str,
    details: Option<Box<Details>>,
    /// The source, the field, the JSON pointer and the message, one after another.
    text: String,
    /// Where each of the first three ends.
    ends: [usize; 3],
    index: Option<usize>,
    value: Option<Box<str>>,
    /// The input is known to have no value at its path.
    pub(super) is_of_unsent_field: bool,
    pub(super) other_fields: Box<[OtherField]>,
    /// The source and the path need no escaping, in JSON or in a URI.
    has_plain_path: bool,
    /// The message needs no escaping in JSON, provided that the path needs none.
    has_plain_detail: bool,
}

#[inline]
fn is_word(name: &str) -> bool {
    static PLAIN: [bool; 256] = {
        let (mut plain, mut byte) = ([false; 256], 0);
        while byte < 128 {
            plain[byte] =
                matches!(byte as u8, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'-' | b'.');
            byte += 1;
        }
        plain
    };
    name.bytes()
        .fold(true, |all, byte| all & PLAIN[usize::from(byte)])
}

impl Violation {
    #[inline]
    pub(super) fn new(
        cause: Cause,
        source: &str,
        path: &[Key<'_>],
        wording: Arc<StepWording>,
        fault: Fault,
    ) -> Self {
        let (case, details) = match fault.0 {
            Signal::Case(case) => (case, None),
            Signal::Detailed(mut details) => {
                if wording.is_secret {
                    details.params.clear();
                }
                (details.case, Some(details))
            }
            _ => ("", None),
        };
        let mut text = String::with_capacity(160);
        text.push_str(source);
        let (mut ends, mut index, mut is_plain) = ([text.len(); 3], None, is_word(source));
        for (at, key) in path.iter().enumerate() {
            if at > 0 {
                text.push('.');
            }
            match *key {
                Key::Name(name) => {
                    text.push_str(name);
                    is_plain &= is_word(name);
                }
                Key::Index(entry) => {
                    // Writing to a `String` cannot fail.
                    let _ = write!(text, "{entry}");
                    index = Some(entry);
                }
            }
        }
        ends[1] = text.len();
        for key in path {
            text.push('/');
            match *key {
                Key::Name(name) if is_plain => text.push_str(name),
                Key::Name(name) => text.push_str(&name.replace('~', "~0").replace('/', "~1")),
                Key::Index(entry) => _ = write!(text, "{entry}"),
            }
        }
        ends[2] = text.len();
        Self {
            cause,
            wording,
            case,
            details,
            text,
            ends,
            index,
            value: None,
            is_of_unsent_field: false,
            other_fields: Box::default(),
            has_plain_path: is_plain,
            has_plain_detail: false,
        }
    }

    /// The namespace that the value came from, such as `get` or `post`.
    pub fn source(&self) -> &str {
        &self.text[..self.ends[0]]
    }

    /// The dotted path in the client's spelling, such as `items.2.sku`. A fault of the whole input
    /// has none.
    pub fn field(&self) -> Option<&str> {
        (self.ends[2] > self.ends[1]).then(|| &self.text[self.ends[0]..self.ends[1]])
    }

    /// The path as a JSON Pointer in a URI fragment (RFC 6901), such as `#/items/2/sku`.
    pub fn pointer(&self) -> Option<String> {
        self.field().map(|_| {
            let mut pointer = String::new();
            self.write_pointer(&mut pointer);
            pointer
        })
    }

    /// The [code that the step was given](crate::Rule::code), or else the fault's own, or else the
    /// name of the filter that failed.
    pub fn code(&self) -> &str {
        let chosen = self
            .wording
            .chosen_code
            .as_deref()
            .filter(|_| self.internal().is_none());
        chosen.or(self.own_code()).unwrap_or(self.wording.code())
    }

    /// Which of the filter's sub-checks failed. With the code, it is the message's key.
    pub fn case(&self) -> Option<&'static str> {
        Some(self.case).filter(|case| !case.is_empty())
    }

    /// The filter's arguments, and whatever the fault added. Another field stands as its path.
    pub fn params(&self) -> Map<'_> {
        let mut params = self.wording.params.view();
        for (name, value) in self.own_params() {
            params.insert(*name, value.view());
        }
        params
    }

    /// What the rules call the field: its label, or else its path.
    pub fn label(&self) -> Option<&str> {
        let field = &self.wording.field;
        let attribute = self.field().and_then(|path| field.shared.label(path));
        attribute.or(field.label.as_deref()).or(self.field())
    }

    /// The message. It is plain text, which may hold names that the client sent: escape it for
    /// wherever it goes.
    pub fn detail(&self) -> &str {
        &self.text[self.ends[2]..]
    }

    /// Whether the step with this wording has found it.
    pub(crate) fn is_worded_by(&self, wording: &Arc<StepWording>) -> bool {
        Arc::ptr_eq(&self.wording, wording)
    }

    /// The bytes of its paths and its message.
    pub(super) fn size(&self) -> usize {
        self.text.len()
    }

    fn own_code(&self) -> Option<&str> {
        self.details.as_ref()?.code.as_deref()
    }

    fn own_params(&self) -> &[(&'static str, Value<'static>)] {
        self.details.as_ref().map_or(&[], |details| &details.params)
    }

    pub(super) fn internal(&self) -> Option<&(dyn Error + 'static)> {
        Some(self.details.as_ref()?.internal.as_deref()?)
    }

    pub(super) fn json_pointer(&self) -> &str {
        &self.text[self.ends[1]..self.ends[2]]
    }

    pub(crate) fn keys(&self) -> impl Iterator<Item = String> {
        self.json_pointer()
            .split('/')
            .skip(1)
            .map(|key| key.replace("~1", "/").replace("~0", "~"))
    }

    fn topic(&self) -> Topic<'_> {
        let details = self.details.as_deref();
        Topic {
            other_fields: &self.other_fields,
            ..Topic::new(&self.wording, self.case, details, self.field())
        }
    }

    /// What the step keeps ready, if that serves this violation, and the path to make it for. An
    /// application's messages, Laravel's, and labels by path may differ from one entry of a list to
    /// the next.
    #[inline]
    fn ready<'w>(
        &self,
        step: &'w StepWording,
        messages: &Messages,
    ) -> Option<(&'w Ready, Option<&'w str>)> {
        if !step.keeps_messages_ready || self.details.is_some() || !self.other_fields.is_empty() {
            return None;
        }
        let depends_on_path =
            messages.is_custom() || step.is_laravel() || !step.field.shared.labels.is_empty();
        let path = depends_on_path.then_some(&*step.field.path);
        if depends_on_path && path != self.field() {
            return None;
        }
        Some((step.ready.of(messages)?, path))
    }

    /// Keeps the value if this violation's message asks for it in any language.
    #[inline]
    pub(super) fn offer_value(&mut self, value: &Value<'_>, messages: &Messages) {
        let find_out = || messages.asks_for_value(&self.topic());
        let is_asked_for = match self.ready(&self.wording, messages) {
            Some((ready, _)) => ready.asks_for_value(self.case, find_out),
            None => find_out(),
        };
        if is_asked_for {
            self.value = Some(shown(value).into());
        }
    }

    /// Writes the message.
    pub(super) fn format(&mut self, messages: &Messages, language: &Language) {
        let (own, step) = (&mut None, &*self.wording);
        let message = match self.ready(step, messages) {
            Some((ready, path)) => ready.message(self.case, language, || {
                Message::new(&Topic::new(step, self.case, None, path), messages, language)
            }),
            None => own.insert(Message::new(&self.topic(), messages, language)),
        };
        let [source_end, field_end, pointer_end] = self.ends;
        // A fault of the whole input is named after its source.
        let field = if pointer_end > field_end {
            source_end..field_end
        } else {
            0..source_end
        };
        self.text.truncate(pointer_end);
        message.write(&mut self.text, language, |gap, out| match gap {
            Gap::Field => out.extend_from_within(field.clone()),
            Gap::Value => out.push_str(self.value.as_deref().unwrap_or("…")),
            Gap::Index { from } => out.extend(self.index.map(|index| (index + from).to_string())),
        });
        self.has_plain_detail = message.is_plain;
        if let Some(detail) = messages.rewrite(self, language) {
            self.text.replace_range(pointer_end.., &detail);
            self.has_plain_detail = false;
        }
    }

    fn write_pointer(&self, out: &mut String) {
        let is_plain = |byte: u8| matches!(byte, b'a'..=b'z' | b'&'..=b';' | b'?'..=b'Z' | b'_' | b'~' | b'!' | b'$' | b'=');
        out.push('#');
        if self.json_pointer().bytes().all(is_plain) {
            return out.push_str(self.json_pointer());
        }
        for byte in self.json_pointer().bytes() {
            // Writing to a `String` cannot fail.
            let _ = if is_plain(byte) {
                out.write_char(byte.into())
            } else {
                write!(out, "%{byte:02X}")
            };
        }
    }

    /// The same JSON as `Serialize` gives, from pieces that are mostly ready.
    pub(super) fn write_json(&self, out: &mut String) {
        out.push_str(r#"{"source":""#);
        if self.has_plain_path
            && self.has_plain_detail
            && self.details.is_none()
            && self.field().is_some()
        {
            out.push_str(self.source());
            out.push_str(r#"","field":""#);
            out.push_str(&self.text[self.ends[0]..self.ends[1]]);
            out.push_str(r##"","pointer":"#"##);
            out.push_str(self.json_pointer());
            out.push_str(&self.wording.json_middle);
            out.push_str(self.detail());
        } else {
            write_escaped(out, self.source());
            if let Some(field) = self.field() {
                out.push_str(r#"","field":""#);
                write_escaped(out, field);
                out.push_str(r#"","pointer":""#);
                self.write_pointer(out);
            }
            write_json_middle(out, self.code(), &self.params());
            write_escaped(out, self.detail());
        }
        out.push_str(r#""}"#);
    }
}

impl Serialize for Violation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(if self.field().is_some() { 6 } else { 4 }))?;
        map.serialize_entry("source", self.source())?;
        if let Some(field) = self.field() {
            map.serialize_entry("field", field)?;
            map.serialize_entry("pointer", &self.pointer())?;
        }
        map.serialize_entry("code", self.code())?;
        map.serialize_entry("params", &self.params())?;
        map.serialize_entry("detail", self.detail())?;
        map.end()
    }
}

impl fmt::Display for Violation {
    /// The message on one line, and for a server error its cause.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.cause == Cause::Server && !self.source().is_empty() {
            write!(f, "{}: ", self.source())?;
        }
        for character in self.detail().chars() {
            if character.is_control() {
                write!(f, "{}", character.escape_default())
            } else {
                f.write_char(character)
            }?;
        }
        self.internal()
            .map_or(Ok(()), |error| write!(f, ": {error}"))
    }
}

impl fmt::Debug for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Violation");
        fields
            .field("field", &self.field())
            .field("code", &self.code())
            .field("detail", &self.to_string())
            .finish_non_exhaustive()
    }
}
