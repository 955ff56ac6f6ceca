//! A shortcut for the forms that browsers send: the fields of each list or map follow one another,
//! and indexes count up from 0. Their rows can then be written as the names are read.
//!
//! It gives the same document as [`Nesting`](super::nesting::Nesting), or else gives up.

use std::ops::Range;

use smallvec::SmallVec;

use super::keys::{repeats_a_key, starts_alike};
use super::nesting::index;
use super::{Row, RowKind, SMALL_MAP};

struct InOrder<'d> {
    text: &'d [u8],
    /// The fields, and after them the entries of the lists and maps that are complete.
    rows: &'d mut Vec<Row>,
    /// The entries of those that are not.
    open: SmallVec<[Row; 24]>,
    /// The fields that are still to be read.
    left: Range<usize>,
}

/// Adds the rows of the lists and maps, and gives the root. `None` leaves the rows as they were.
pub(super) fn nest(
    text: &[u8],
    rows: &mut Vec<Row>,
    fields: Range<usize>,
    max_levels: usize,
) -> Option<Row> {
    let (length, open) = (rows.len(), SmallVec::new());
    let mut form = InOrder {
        text,
        rows,
        open,
        left: fields,
    };
    let root = form.container(&[], max_levels);
    if root.is_none() {
        form.rows.truncate(length);
    }
    root
}

impl<'d> InOrder<'d> {
    /// The next field and its name, if that starts with `prefix`.
    #[inline]
    fn next_within(&self, prefix: &[u8]) -> Option<(Row, &'d [u8])> {
        let field = *self.rows.get(self.left.clone().next()?)?;
        let name = field.key(self.text);
        starts_alike(name, prefix).then_some((field, name))
    }

    /// Reads the fields whose names start with `prefix`, which is `a[b][` for the map `a[b]`, and
    /// empty for the form itself.
    fn container(&mut self, prefix: &[u8], levels: usize) -> Option<Row> {
        let (mark, is_root, levels) = (self.open.len(), prefix.is_empty(), levels.checked_sub(1)?);
        let mut indexes = 0;
        while let Some((field, name)) = self.next_within(prefix) {
            let (rest, ending) = (&name[prefix.len()..], if is_root { b'[' } else { b']' });
            let length = match name {
                [.., b']'] => rest.iter().position(|byte| *byte == ending),
                _ => None,
            };
            let key = &rest[..length.or(is_root.then_some(rest.len()))?];
            let is_index = !is_root && matches!(key, [] | [b'0'..=b'9', ..]);
            if (is_root && key.is_empty())
                || (is_index && !key.is_empty() && index(key) != Some(indexes))
            {
                return None;
            }
            indexes += u64::from(is_index);
            let end = prefix.len() + key.len() + usize::from(!is_root);
            let value = match name.get(end) {
                None if key.is_empty() => self.left.next().map(|_| field)?,
                None => self.values(field, name),
                // Each `a[][b]` starts an entry of its own.
                Some(b'[') if !key.is_empty() => self.container(&name[..=end], levels)?,
                Some(_) => return None,
            };
            let start = field.key_range().start + prefix.len();
            self.open
                .push(value.with_key(self.text, start..start + key.len()));
        }
        let (entries, start) = (self.open.get(mark..)?, self.rows.len());
        let kind = match indexes as usize {
            0 if entries.len() <= SMALL_MAP && !repeats_a_key(entries, self.text) => RowKind::Map,
            count @ 1.. if count == entries.len() => RowKind::List,
            _ => return None,
        };
        self.rows.extend_from_slice(entries);
        self.open.truncate(mark);
        Some(Row::new(kind, start..self.rows.len()))
    }

    /// The next field's value, or a list of the values if its name is repeated.
    #[inline]
    fn values(&mut self, first: Row, name: &[u8]) -> Row {
        let start = self.left.start;
        let is_repeat =
            |row: &&Row| row.fingerprint == first.fingerprint && row.key(self.text) == name;
        let later = self.rows.get(start + 1..self.left.end).unwrap_or_default();
        self.left.start += 1 + later.iter().take_while(is_repeat).count();
        match self.left.start - start {
            1 => first,
            _ => Row::new(RowKind::List, start..self.left.start),
        }
    }
}
