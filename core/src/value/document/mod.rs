//! A decoded source: one text buffer and a table of offsets into it.
//!
//! It borrows nothing, so a source can cache it, and values are views of it. The entries of one
//! list or map are neighbouring rows of the table. `{"a":[1,2],"b":3}` has four rows: `1`, `2`,
//! `a` with the range of those two, and `b`. The root has the range of the last two.

mod fields;
mod gaps;
mod in_order;
mod json_error;
mod json_text;
mod keys;
mod nesting;
mod parser;
#[cfg(feature = "serde_json")]
mod raw_json;
mod row;
pub mod scan;
mod sent_json;
mod span;

use std::borrow::Cow;
use std::ops::Range;

pub use fields::FormTooLarge;
pub(crate) use gaps::SentIndexes;
pub use json_error::{JsonError, JsonProblem};
pub use json_text::JsonText;
pub(crate) use keys::fingerprint;
pub use row::{Row, RowKind};
pub(crate) use span::{Missing, Span, Table};

use super::{Flaw, List, Map, Number, Upload, Value};

/// Maps with more entries than this get a sorted index.
const SMALL_MAP: usize = 32;

/// See the module's documentation.
#[derive(Clone, Debug, Default)]
pub struct Document {
    text: String,
    root: Row,
    has_flaws: bool,
    /// The name of some field of a form ends in `]`.
    has_brackets: bool,
    has_gaps: bool,
    /// The text starts with the very bytes of a JSON input.
    #[cfg_attr(
        not(feature = "serde_json"),
        allow(dead_code, reason = "only a `RawValue` asks")
    )]
    holds_sent_json: bool,
    /// The rows of a form's fields.
    fields: Range<u32>,
    extras: Option<Box<Extras>>,
    rows: Vec<Row>,
}

/// What most documents do without.
#[derive(Clone, Debug, Default)]
struct Extras {
    /// Beside the rows of each large map, their positions in the order of their keys.
    sorted: Vec<u32>,
    uploads: Vec<Upload>,
    /// For each key of a JSON object that had escapes, in ascending order: where its unescaped
    /// copy starts in the text, and where it starts in the input.
    escaped_keys: Vec<(u32, u32)>,
}

impl Document {
    /// Leaves room for the input and its unescaped strings.
    pub const MAX_INPUT: usize = (u32::MAX / 4) as usize;

    /// Makes room in a document that has no rows yet.
    #[inline]
    pub fn reserve(&mut self, rows: usize) {
        debug_assert!(self.rows.is_empty());
        self.rows = Vec::with_capacity(rows);
    }

    /// Where the next row goes: the `start` of a list or map that is about to be added.
    #[inline]
    pub fn next_position(&self) -> usize {
        self.rows.len()
    }

    #[inline]
    pub fn extend(&mut self, rows: &[Row]) {
        self.rows.extend_from_slice(rows);
    }

    #[inline]
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// Notes that some value is unreadable.
    pub fn mark_flawed(&mut self) {
        self.has_flaws = true;
    }

    /// Keeps a file, and gives the row that stands for it.
    pub fn add_upload(&mut self, upload: Upload) -> Row {
        let uploads = &mut self.extras.get_or_insert_default().uploads;
        uploads.push(upload);
        Row::new(RowKind::File, uploads.len() - 1..uploads.len())
    }

    /// Copies another document's rows, and its text to the end of `text`. Gives its root. It may
    /// hold no uploads.
    pub fn adopt(&mut self, other: &Self, text: &mut String) -> Row {
        let (text_start, rows_start) = (text.len(), self.rows.len());
        text.push_str(&other.text);
        self.rows.extend(
            other
                .rows
                .iter()
                .map(|row| row.shifted(text_start, rows_start)),
        );
        self.has_flaws |= other.has_flaws;
        if let Some(extras) = &other.extras {
            self.keep_key_order(rows_start, extras.sorted.clone());
        }
        other.root.shifted(text_start, rows_start)
    }

    /// The bytes of its text and its rows.
    pub fn size(&self) -> usize {
        self.text.len() + size_of_val(&self.rows[..])
    }

    /// Makes a JSON object of the rows from `start` on. A repeated key is left once, as unreadable.
    #[inline]
    pub fn close_map(&mut self, start: usize, text: &[u8]) {
        let rows = self.rows.get(start..).unwrap_or_default();
        if rows.len() > SMALL_MAP || keys::repeats_a_key(rows, text) {
            self.close_unusual_map(start, text);
        }
    }

    #[cold]
    fn close_unusual_map(&mut self, start: usize, text: &[u8]) {
        let rows = &mut self.rows[start..];
        let mut order = keys::key_order(rows, text);
        let equal: Vec<_> = keys::equal_neighbours(&order, rows, text).collect();
        if !equal.is_empty() {
            self.has_flaws = true;
            let mut is_repeat = vec![false; rows.len()];
            for (earlier, later) in equal {
                rows[earlier].kind = RowKind::RepeatedKey;
                is_repeat[later] = true;
            }
            let all = self.rows.drain(start..).zip(is_repeat);
            let kept: Vec<Row> = all
                .filter(|(_, is_repeat)| !is_repeat)
                .map(|(row, _)| row)
                .collect();
            self.extend(&kept);
            order = keys::key_order(&kept, text);
        }
        self.keep_key_order(start, order);
    }

    /// Maps must be given in the order of their `start`.
    fn keep_key_order(&mut self, start: usize, order: Vec<u32>) {
        let sorted = &mut self.extras.get_or_insert_default().sorted;
        sorted.resize(start, 0);
        sorted.extend(order);
    }

    #[cold]
    fn note_escaped_key(&mut self, copy: usize, sent: usize) {
        let keys = &mut self.extras.get_or_insert_default().escaped_keys;
        keys.push((copy as u32, sent as u32));
    }

    #[inline]
    pub fn finish(&mut self, text: String, root: Row) {
        self.text = text;
        self.root = root;
    }

    #[inline]
    pub fn root(&self) -> Value<'_> {
        if self.root.kind == RowKind::Map {
            return Value::Map(Map::decoded(Span {
                document: self,
                start: self.root.start,
                len: self.root.len,
            }));
        }
        let mut root = Value::Absent;
        self.load(&self.root, &mut root, |_| ());
        root
    }

    #[inline(always)]
    fn text_of(&self, row: &Row) -> &str {
        let rest = self
            .text
            .split_at_checked(row.start as usize)
            .map_or("", |(_, rest)| rest);
        rest.split_at_checked(row.len as usize)
            .map_or("", |(piece, _)| piece)
    }

    /// Writes a row's value over an absent one, and shows it to `look`. That is done in each
    /// branch, where the compiler still knows the type.
    #[inline(always)]
    fn load<'a, R>(
        &'a self,
        row: &Row,
        value: &mut Value<'a>,
        look: impl Fn(&Value<'a>) -> R,
    ) -> R {
        let span = Span {
            document: self,
            start: row.start,
            len: row.len,
        };
        if row.kind == RowKind::Text {
            value.overwrite(Value::Text(Cow::Borrowed(self.text_of(row))));
            return look(value);
        }
        if row.kind == RowKind::Number {
            let seen = Number::read_then(
                self.text_of(row),
                false,
                #[inline(always)]
                |number| {
                    value.overwrite(Value::Number(number));
                    look(value)
                },
            );
            if let Some(seen) = seen {
                return seen;
            }
        } else if row.kind == RowKind::List {
            value.overwrite(Value::List(List::decoded(span)));
            return look(value);
        } else if row.kind == RowKind::Map {
            value.overwrite(Value::Map(Map::decoded(span)));
            return look(value);
        }
        value.overwrite(match row.kind {
            RowKind::True => Value::Bool(true),
            RowKind::False => Value::Bool(false),
            RowKind::BadEncoding => Value::Unreadable(Flaw::Encoding),
            RowKind::RepeatedKey => Value::Unreadable(Flaw::RepeatedKey),
            RowKind::MixedName => Value::Unreadable(Flaw::MixedName),
            RowKind::File => self.upload(row),
            _ => Value::Null,
        });
        look(value)
    }

    #[cold]
    fn upload(&self, row: &Row) -> Value<'_> {
        let uploads = self
            .extras
            .as_ref()
            .map_or(&[][..], |extras| &extras.uploads);
        uploads
            .get(row.start as usize)
            .cloned()
            .map_or(Value::Absent, Value::File)
    }
}
