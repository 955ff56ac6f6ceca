//! Makes a document of a form's fields: those of a query string, a body or a `Cookie` header.
//!
//! A decoder adds one row for each field, with the whole name as its key. In the usual form those
//! rows are the root map already. If a name is repeated or has brackets, more rows follow them,
//! which hold the same values as lists and maps.

use std::ops::Range;

use smallvec::SmallVec;

use super::nesting::Nesting;
use super::{Document, Row, RowKind, SMALL_MAP, in_order, keys};
use crate::Value;

/// Why a form's fields make no document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FormTooLarge {
    /// A name has too many brackets.
    Nesting,
    /// The text is longer than a row's offsets reach.
    Text,
}

impl Document {
    /// Says that the rows so far are not fields, but what the values of some fields hold.
    pub fn start_fields(&mut self) {
        self.fields.start = self.rows.len() as u32;
    }

    #[inline]
    fn field_range(&self) -> Range<usize> {
        self.fields.start as usize..self.fields.end as usize
    }

    /// The whole name and the value of each field, in the order in which they were sent.
    pub fn fields(&self) -> impl Iterator<Item = (&str, Value<'_>)> {
        self.rows[self.field_range()].iter().map(|row| {
            let mut value = Value::Absent;
            self.load(row, &mut value, |_| ());
            (self.text.get(row.key_range()).unwrap_or_default(), value)
        })
    }

    /// Whether some name is repeated or has brackets.
    pub fn is_nested(&self) -> bool {
        self.rows.len() > self.fields.end as usize
    }

    /// Whether a name has a dot outside its brackets, which leaves the dot in a key of the root.
    pub fn has_dotted_name(&self) -> bool {
        let (root, text) = (&self.rows[self.root.value_range()], self.text.as_bytes());
        root.iter().any(|row| row.key(text).contains(&b'.'))
    }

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
        self.fields.end = self.rows.len() as u32;
        let rows = self.rows.get(self.field_range()).unwrap_or_default();
        let is_flat = !self.has_brackets
            && rows.len() <= SMALL_MAP
            && !keys::repeats_a_key(rows, text.as_bytes());
        self.finish(text, Row::new(RowKind::Map, self.field_range()));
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
        let (rows, text) = (&self.rows[self.field_range()], self.text.as_bytes());
        if !self.has_brackets
            && rows.len() > SMALL_MAP
            && !keys::repeats_a_key(&rows[..SMALL_MAP], text)
        {
            let order = keys::key_order(rows, text);
            if keys::equal_neighbours(&order, rows, text).next().is_none() {
                self.keep_key_order(self.field_range().start, order);
                return Ok(());
            }
        }
        let fields = self.field_range();
        match in_order::nest(text, &mut self.rows, fields, max_levels) {
            Some(root) => self.root = root,
            None => self.nest(max_levels)?,
        }
        Ok(())
    }

    fn nest(&mut self, max_levels: usize) -> Result<(), FormTooLarge> {
        let text = self.text.as_bytes();
        let fields = &self.rows[self.field_range()];
        let mut nesting = Nesting::new(text, fields.len());
        let mut keys = Keys::new();
        for field in fields {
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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn unarranged(names: &[String]) -> Document {
        let (mut document, mut text) = (Document::default(), String::new());
        for (number, name) in names.iter().enumerate() {
            let start = text.len();
            text += &format!("{name}{number}");
            let value = Row::new(RowKind::Text, start + name.len()..text.len());
            document.push_field(text.as_bytes(), start..start + name.len(), value);
        }
        document.fields.end = names.len() as u32;
        document.text = text;
        document
    }

    /// What the shortcut makes of these names, if it does not give up.
    fn by_shortcut(names: &[String], levels: usize) -> Option<String> {
        let mut form = unarranged(names);
        let fields = form.field_range();
        form.root = in_order::nest(form.text.as_bytes(), &mut form.rows, fields, levels)?;
        Some(form.root().to_string())
    }

    #[test]
    fn the_shortcut_takes_what_a_browser_sends() {
        let names =
            ["a", "b", "b", "c[]", "c[]", "d[0][x]", "d[0][y]", "d[1][x]"].map(String::from);
        let nested = r#"{"a":"0","b":["1","2"],"c":["3","4"],"d":[{"x":"5","y":"6"},{"x":"7"}]}"#;
        assert_eq!(by_shortcut(&names, 3).as_deref(), Some(nested));
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(5000))]

        #[test]
        fn the_shortcut_agrees_with_the_long_way(
            mut names in prop::collection::vec(r"(a|b|0|lines|a\])?(\[(0|0|1|2|x|x|y|01|1x|x\[)?\]){0,3}(||||||||z|\[|\])", 1..5),
            is_sorted: bool,
            levels in 1..6_usize,
        ) {
            if is_sorted {
                names.sort();
            }
            if let Some(short) = by_shortcut(&names, levels) {
                let mut form = unarranged(&names);
                prop_assert_eq!(form.nest(levels), Ok(()));
                prop_assert!(!form.has_flaws && !form.has_gaps);
                prop_assert_eq!(short, form.root().to_string());
            }
        }
    }
}
