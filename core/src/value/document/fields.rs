//! Makes a document of a form's fields: those of a query string, a body or a `Cookie` header.
//!
//! A decoder adds one row for each field, with the whole name as its key. In the usual form those
//! rows are the root map already. If a name is repeated or has brackets, more rows follow them,
//! which hold the same values as lists and maps.

use std::ops::Range;

use smallvec::SmallVec;

use super::nesting::Nesting;
use super::{Document, Row, RowKind, SMALL_MAP, keys};

/// Why a form's fields make no document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FormTooLarge {
    /// A name has too many brackets.
    Nesting,
    /// The text is longer than a row's offsets reach.
    Text,
}

impl Document {
    /// Adds a field, whose name is that range of `text`.
    #[inline(always)] // A call here adds a tenth to the instructions of a flat form.
    pub fn push_field(&mut self, text: &[u8], name: Range<usize>, value: Row) {
        if let Some([.., b']']) = text.get(name.clone()) {
            self.has_brackets = true;
        }
        self.rows.push(value.with_key(text, name));
    }

    /// Ends a form of at most `max_levels` levels, its own included.
    ///
    /// # Errors
    /// The form is too deep or too long.
    #[inline(always)] // As for `push_field`, though the gain is smaller.
    pub fn finish_form(&mut self, text: String, max_levels: usize) -> Result<(), FormTooLarge> {
        let rows = &self.rows[..];
        let is_flat = !self.has_brackets
            && rows.len() <= SMALL_MAP
            && !keys::repeats_a_key(rows, text.as_bytes());
        self.finish(text, Row::new(RowKind::Map, 0..rows.len()));
        if !is_flat {
            self.arrange(max_levels)?;
        }
        match u32::try_from(self.text.len()) {
            Ok(_) => Ok(()),
            Err(_) => Err(FormTooLarge::Text),
        }
    }

    /// A large form may be flat too. Sorting tells, and such a map needs the order anyway.
    #[inline(never)]
    fn arrange(&mut self, max_levels: usize) -> Result<(), FormTooLarge> {
        let (rows, text) = (&self.rows[..], self.text.as_bytes());
        if !self.has_brackets
            && rows.len() > SMALL_MAP
            && !keys::repeats_a_key(&rows[..SMALL_MAP], text)
        {
            let order = keys::key_order(rows, text);
            if keys::equal_neighbours(&order, rows, text).next().is_none() {
                self.keep_key_order(0, order);
                return Ok(());
            }
        }
        self.nest(max_levels)
    }

    fn nest(&mut self, max_levels: usize) -> Result<(), FormTooLarge> {
        let text = self.text.as_bytes();
        let mut nesting = Nesting::new(text, self.rows.len());
        let mut keys = Keys::new();
        for field in &self.rows {
            let base = split_name(text, field.key_range(), &mut keys);
            if keys.len() >= max_levels.max(1) {
                return Err(FormTooLarge::Nesting);
            }
            let mut branch = nesting.top_level(base);
            for key in &keys {
                branch = nesting.below(branch, key.clone());
            }
            nesting.put(branch, *field);
        }
        nesting.finish().write(self);
        Ok(())
    }
}

type Keys = SmallVec<[Range<usize>; 4]>;

/// Gives the part of a name before its brackets, and fills `keys` with what they hold: `a[b][]` is
/// `a` with the keys `b` and the empty one. A name of any other shape is taken whole.
#[inline]
fn split_name(text: &[u8], name: Range<usize>, keys: &mut Keys) -> Range<usize> {
    keys.clear();
    let Some(spelled @ [.., b']']) = text.get(name.clone()) else {
        return name;
    };
    let find = |wanted: u8, from: usize| {
        let length = spelled
            .get(from..)?
            .iter()
            .position(|byte| *byte == wanted)?;
        Some(from + length)
    };
    let Some(base_end @ 1..) = find(b'[', 0) else {
        return name;
    };
    let mut open = base_end;
    while spelled.get(open) == Some(&b'[')
        && let Some(close) = find(b']', open + 1)
    {
        keys.push(name.start + open + 1..name.start + close);
        open = close + 1;
    }
    if open < spelled.len() {
        keys.clear();
        return name;
    }
    name.start..name.start + base_end
}
