//! Gathers a form's values into lists and maps, as PHP does.
//!
//! The fields of one list may come in any order and between others, but its rows must be
//! neighbours. So the paths are first collected as [`Branch`]es, all in one vector. Then the size
//! of every list and map is known, and each branch is written straight to its row.

use std::collections::HashMap;
use std::fmt::Write;
use std::ops::Range;

use super::{Document, Row, RowKind, SMALL_MAP, keys};

/// Up to so many children are searched one by one, and more through a hash table.
const FEW_CHILDREN: u32 = 16;

/// As in PHP, a number past this is only a name: `[]` does not count on from it.
const MAX_INDEX: u64 = i64::MAX as u64;

/// A position in [`Nesting::branches`].
pub(super) type BranchId = u32;

/// The form itself. It is nobody's child, so in a link between children it means "none".
const ROOT: BranchId = 0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'t> {
    Name(&'t [u8]),
    Index(u64),
}

/// One path that the form uses, such as `a` or `a[b]`.
#[derive(Clone, Copy, Default)]
struct Branch {
    /// Its key, if that is a name, and its first value.
    row: Row,
    /// Its key, if that is a number.
    index: Option<u64>,
    parent: BranchId,
    previous_sibling: BranchId,
    /// How many siblings came before it.
    rank: u32,
    last_child: BranchId,
    /// This child and those before it are in the hash table.
    last_hashed_child: BranchId,
    children: u32,
    /// What `[]` stands for: one past the highest index so far.
    next_index: u64,
    has_value: bool,
    /// A longer path leads through it. With a value as well, it is used in two ways.
    is_container: bool,
    has_named_child: bool,
}

impl Branch {
    /// The indexes 0..n, in any order, make a list.
    fn is_list(&self) -> bool {
        !self.has_named_child && self.next_index == u64::from(self.children)
    }

    fn key<'t>(&self, text: &'t [u8]) -> Key<'t> {
        self.index
            .map_or_else(|| Key::Name(self.row.key(text)), Key::Index)
    }
}

/// The paths of a form so far. Keys are ranges of its text.
pub(super) struct Nesting<'t> {
    text: &'t [u8],
    /// A parent comes before its children.
    branches: Vec<Branch>,
    hashed: Option<HashMap<(BranchId, Key<'t>), BranchId>>,
}

impl<'t> Nesting<'t> {
    pub(super) fn new(text: &'t [u8], fields: usize) -> Self {
        // Lists and maps need branches of their own, seldom more than there are fields.
        let mut branches = Vec::with_capacity(2 * fields + 1);
        branches.push(Branch {
            has_named_child: true,
            ..Branch::default()
        });
        Self {
            text,
            branches,
            hashed: None,
        }
    }

    /// The branch of a name without its brackets.
    #[inline]
    pub(super) fn top_level(&mut self, name: Range<usize>) -> BranchId {
        self.named(ROOT, name)
    }

    /// The branch of `parent[key]`. An empty key is the next free index.
    #[inline]
    pub(super) fn below(&mut self, parent: BranchId, key: Range<usize>) -> BranchId {
        self.branches[parent as usize].is_container = true;
        if key.is_empty() {
            return self.append(parent);
        }
        match self.text.get(key.clone()).and_then(index) {
            Some(index) => self
                .find_index(parent, index)
                .unwrap_or_else(|| self.add(parent, Row::default(), Some(index))),
            None => self.named(parent, key),
        }
    }

    /// Gives a branch a value. With several, it is a list of them.
    #[inline]
    pub(super) fn put(&mut self, id: BranchId, value: Row) {
        let branch = &mut self.branches[id as usize];
        if !branch.has_value {
            branch.has_value = true;
            branch.row = branch.row.with_value(value.kind, value.value_range());
            return;
        }
        let first = (branch.children == 0).then_some(branch.row);
        for value in first.into_iter().chain([value]) {
            let entry = self.append(id);
            self.branches[entry as usize].row = Row::new(value.kind, value.value_range());
        }
    }

    #[inline]
    fn named(&mut self, parent: BranchId, name: Range<usize>) -> BranchId {
        let text = self.text;
        let row = Row::default().with_key(text, name);
        let is_it = |child: &Branch| child.row.has_key_of(&row, text) && child.index.is_none();
        self.find(parent, Key::Name(row.key(text)), is_it)
            .unwrap_or_else(|| self.add(parent, row, None))
    }

    #[inline]
    fn append(&mut self, parent: BranchId) -> BranchId {
        // Only past `MAX_INDEX` can the next index be taken.
        while (self.find_index(parent, self.branches[parent as usize].next_index)).is_some() {
            self.branches[parent as usize].next_index += 1;
        }
        let index = self.branches[parent as usize].next_index;
        self.add(parent, Row::default(), Some(index))
    }

    #[inline]
    fn find_index(&mut self, parent: BranchId, index: u64) -> Option<BranchId> {
        if (self.branches[parent as usize].next_index..=MAX_INDEX).contains(&index) {
            return None;
        }
        self.find(parent, Key::Index(index), |child| {
            child.index == Some(index)
        })
    }

    /// Looks at the latest child first, since the fields of one entry are usually sent together.
    #[inline]
    fn find(
        &mut self,
        parent: BranchId,
        key: Key<'t>,
        is_it: impl Fn(&Branch) -> bool,
    ) -> Option<BranchId> {
        let Branch {
            last_child: mut id,
            children,
            ..
        } = self.branches[parent as usize];
        while id != ROOT {
            let child = &self.branches[id as usize];
            if is_it(child) {
                return Some(id);
            }
            if children > FEW_CHILDREN {
                return self.find_hashed(parent, key);
            }
            id = child.previous_sibling;
        }
        None
    }

    /// Children are hashed only when one is looked for, so a list that is sent in order never is.
    #[inline(never)]
    fn find_hashed(&mut self, parent: BranchId, key: Key<'t>) -> Option<BranchId> {
        let hashed = self.hashed.get_or_insert_default();
        let branch = &mut self.branches[parent as usize];
        let mut id = branch.last_child;
        let last_hashed = std::mem::replace(&mut branch.last_hashed_child, id);
        while id != last_hashed {
            let child = &self.branches[id as usize];
            hashed.insert((parent, child.key(self.text)), id);
            id = child.previous_sibling;
        }
        hashed.get(&(parent, key)).copied()
    }

    #[inline]
    fn add(&mut self, parent: BranchId, row: Row, index: Option<u64>) -> BranchId {
        let id = self.branches.len() as BranchId;
        let above = &mut self.branches[parent as usize];
        let child = Branch {
            row,
            index,
            parent,
            previous_sibling: std::mem::replace(&mut above.last_child, id),
            rank: above.children,
            ..Branch::default()
        };
        above.children += 1;
        match index {
            Some(index @ ..=MAX_INDEX) => above.next_index = above.next_index.max(index + 1),
            _ => above.has_named_child = true,
        }
        self.branches.push(child);
        id
    }

    /// Lets go of the text, to which [`Branches::write`] may add.
    pub(super) fn finish(self) -> Branches {
        Branches(self.branches)
    }
}

/// The number that a key spells in the usual way: `7`, but not `07` or `+7`.
#[inline]
pub(super) fn index(key: &[u8]) -> Option<u64> {
    if !matches!(key, [b'0'] | [b'1'..=b'9', ..]) {
        return None;
    }
    key.iter().try_fold(0_u64, |number, byte| {
        let digit = char::from(*byte).to_digit(10)?;
        number.checked_mul(10)?.checked_add(digit.into())
    })
}

/// All the paths of a form.
pub(super) struct Branches(Vec<Branch>);

impl Branches {
    /// Adds a row for each branch to the document, and makes them its root.
    pub(super) fn write(mut self, document: &mut Document) {
        let mut next_free = document.rows.len();
        let total = next_free + self.0.len() - 1;
        document.rows.reserve_exact(total - next_free);
        document.rows.resize(total, Row::default());
        let (rows, text) = (&mut document.rows[..], &mut document.text);
        let mut large_maps = Vec::new();
        for id in 0..self.0.len() {
            let branch = &mut self.0[id];
            if branch.children > 0 {
                let entries = next_free..next_free + branch.children as usize;
                next_free = entries.end;
                let kind = if branch.has_value && branch.is_container {
                    document.has_flaws = true;
                    RowKind::MixedName
                } else if branch.is_list() {
                    RowKind::List
                } else {
                    document.has_gaps |= !branch.has_named_child;
                    RowKind::Map
                };
                if kind == RowKind::Map && entries.len() > SMALL_MAP {
                    large_maps.push(entries.clone());
                }
                branch.row = branch.row.with_value(kind, entries);
            }
            if id == ROOT as usize {
                continue;
            }
            let branch = &self.0[id];
            let parent = &self.0[branch.parent as usize];
            let (position, row) = match branch.index {
                Some(index) if parent.row.kind == RowKind::List => (index as usize, branch.row),
                Some(index) => (branch.rank as usize, with_index(branch.row, index, text)),
                None => (branch.rank as usize, branch.row),
            };
            rows[parent.row.start as usize + position] = row;
        }
        let root = self.0[ROOT as usize].row;
        document.root = root.with_value(RowKind::Map, root.value_range());
        for map in large_maps {
            let order = keys::key_order(&document.rows[map.clone()], document.text.as_bytes());
            document.keep_key_order(map.start, order);
        }
    }
}

/// In a map an index needs a spelling, and that of `[]` is nowhere in the text yet.
#[cold]
fn with_index(row: Row, index: u64, text: &mut String) -> Row {
    let start = text.len();
    // Writing to a `String` cannot fail.
    let _ = write!(text, "{index}");
    row.with_key(text.as_bytes(), start..text.len())
}
