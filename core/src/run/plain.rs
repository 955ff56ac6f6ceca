//! A shortcut for the many values with which no step has anything to do, such as `34` under
//! `integer|between:13,120`. They are read from the decoded table, with no `Place` and no `Value`.
//!
//! A plain value is exactly what the field's steps would leave, and they would find no fault.
//! Looking for one changes nothing, so whoever gets none takes the long way.

use super::{Children, Visit};
use crate::compile::{Child, Classes, Node, PlainUse, Plan, Standing};
use crate::value::document::{Missing, RowKind, Table, fingerprint};
use crate::value::{ShortNumber, is_blank, spelled_bool};
use crate::{Value, path};

/// A value that has passed its field's steps without a call to any of them.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub enum Plain<'p, 'a> {
    Absent,
    Null,
    Bool(bool),
    Integer(i64),
    Fraction(f64),
    Text(&'a str),
    /// The field's default, which does not live as long as the input.
    DefaultText(&'p str),
    /// The list itself has passed. Its entries are still to be looked at.
    List(&'p PlainList<'p, 'a>),
}

/// The entries of a list.
#[derive(Clone, Copy)]
pub struct PlainList<'p, 'a> {
    table: Table<'a>,
    node: &'p Node,
    purpose: PlainUse,
}

impl<'p, 'a: 'p> PlainList<'p, 'a> {
    /// `None` for an entry that is not plain.
    #[inline]
    pub(crate) fn entries(&self) -> impl ExactSizeIterator<Item = Option<Plain<'p, 'a>>> {
        (0..self.table.len()).map(|position| single(&self.table, position, self.node, self.purpose))
    }

    #[inline]
    fn at(
        table: &Table<'a>,
        position: usize,
        node: &Node,
        plan: &'p Plan,
        purpose: PlainUse,
    ) -> Option<Self> {
        let (table, entry) = (table.list(position)?, node.shortcuts.only_entry?);
        let passes = table.len() > 0
            && Classes::of_list(table.len(), node).meets(node.shortcuts.plain(purpose));
        passes.then(|| Self {
            table,
            node: plan.node(entry),
            purpose,
        })
    }
}

impl<'p, 'a> Plain<'p, 'a> {
    /// Whether nothing within it is left to check, for a `Value` that is to stay as it is.
    #[inline]
    pub(super) fn is_complete(self, node: &Node) -> bool {
        match self {
            Self::List(list) => {
                node.shortcuts.has_only_children
                    && list.node.shortcuts.is_leaf
                    && list.entries().all(|entry| entry.is_some())
            }
            _ => node.shortcuts.is_leaf,
        }
    }
}

impl<'c, 'a> Children<'c, 'a> {
    /// If the next named child is plain and `take` makes something of it, moves on past it. `take`
    /// also gets the child's node and position.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn take_plain<R>(
        &mut self,
        purpose: PlainUse,
        take: impl FnOnce(Plain<'_, 'a>, &Node, Option<usize>) -> Option<R>,
    ) -> Option<R> {
        let (table, child) = (self.plain_table.as_ref()?, self.named.as_slice().first()?);
        let mut node = self.plan.node(child.node);
        let found = if node.shortcuts.may_be_plain && !self.is_list {
            table.position(&child.name, child.fingerprint, self.next_position)
        } else if self.is_list || node.cases.is_some() || node.shortcuts.may_be_plain_by_alias {
            let found;
            (node, found) = self.find_unusual(child, purpose)?;
            found
        } else {
            return None;
        };
        let made = match found {
            Ok(position) => {
                self.next_position = position;
                let take = |plain: Plain<'_, 'a>| take(plain, node, Some(position));
                let made = with_plain(table, position, node, self.plan, purpose, take)?;
                self.next_position = position + 1;
                made
            }
            Err(missing) if missing.is_certain && self.container.is_only_source() => {
                let is_form = self.container.place.origin.untyped;
                take(absent(node, purpose, is_form)?, node, None)?
            }
            Err(_) => return None,
        };
        self.named.next();
        Some(made)
    }

    /// Offers `take` the entries of a list or map that a Rust type reads, each with its position, up to
    /// the first that is not plain or that it declines. Says how many it has taken.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn take_plain_entries(
        &self,
        mut take: impl FnMut(usize, Plain<'_, 'a>) -> Option<()>,
    ) -> usize {
        let Some((table, node)) = self.entries_that_may_be_plain() else {
            return 0;
        };
        let purpose = PlainUse::typed(self.container.place.origin.exact);
        for position in 0..table.len() {
            let take = |plain: Plain<'_, 'a>| take(position, plain);
            if with_plain(&table, position, node, self.plan, purpose, take).is_none() {
                return position;
            }
        }
        table.len()
    }

    /// The decoded entries and their one node, if nothing else has a say in what they are.
    #[inline]
    fn entries_that_may_be_plain(&self) -> Option<(Table<'a>, &'c Node)> {
        let container = &self.container;
        let node = container
            .wildcard
            .filter(|node| node.shortcuts.may_be_plain)?;
        let is_simple = container.named.is_empty()
            && !container.has_layers()
            && container.place.is_far_from_limits()
            && !self.has_failed;
        is_simple.then_some((container.table?, node))
    }

    /// The node and the position of a child that is not simply found by its name: one in which groups
    /// have a say, a tuple's member, or a field with aliases. `None` if it cannot be plain.
    fn find_unusual(
        &self,
        child: &Child,
        purpose: PlainUse,
    ) -> Option<(&'c Node, Result<usize, Missing>)> {
        let (table, mut node) = (self.plain_table.as_ref()?, self.plan.node(child.node));
        if let Some(cases) = &node.cases {
            node = self.container.place.run.known_case(cases, self.plan)?;
        }
        let by_name = |name: &str, print| table.position(name, print, self.next_position);
        if node.shortcuts.may_be_plain && self.is_list {
            let index = path::index(&child.name).filter(|index| *index < table.len())?;
            return Some((node, Ok(index)));
        }
        if node.shortcuts.may_be_plain {
            return Some((node, by_name(&child.name, child.fingerprint)));
        }
        // A value that is kept comes out under its name, so it is not as it was sent.
        let is_read = node.shortcuts.may_be_plain_by_alias && purpose != PlainUse::Kept;
        if !is_read || self.is_list || !self.container.is_only_source() {
            return None;
        }
        let mut found = by_name(&child.name, child.fingerprint);
        for alias in &node.aliases {
            match (&found, by_name(alias, fingerprint(alias.as_bytes()))) {
                (Err(missing), other) if missing.is_certain => found = other,
                (Ok(_), Err(missing)) if missing.is_certain => {}
                _ => return None,
            }
        }
        Some((node, found))
    }

    /// Whether each entry of a decoded map is a named child, so that none is unknown.
    pub(super) fn has_only_named(&self) -> bool {
        let Some(table) = self.plain_table.filter(|_| !self.is_list) else {
            return false;
        };
        let named = self.container.named.iter().enumerate();
        let sent = named.filter(|(hint, child)| {
            table
                .position(&child.name, child.fingerprint, *hint)
                .is_ok()
        });
        !self.container.has_layers() && sent.count() == table.len()
    }
}

/// The text of a union's tag, if no step changes it.
#[inline]
pub(super) fn tag<'a>(union: &Visit<'_, 'a>, name: &str) -> Option<&'a str> {
    let (place, child) = (union.place, union.place.node.child(name)?);
    let node = place.plan.node(child.node);
    let is_as_sent = node.shortcuts.is_by_name_alone && !node.changes && !place.is_root();
    if !is_as_sent || union.value.as_map().is_none() {
        return None;
    }
    let table = union.value.span()?.table();
    let text = table.text(table.position(name, child.fingerprint, 0).ok()?)?;
    (!is_blank(text)).then_some(text)
}

/// Hands `take` the entry at a position, if it is plain.
#[cfg_attr(not(debug_assertions), inline(always))]
fn with_plain<'a, R>(
    table: &Table<'a>,
    position: usize,
    node: &Node,
    plan: &Plan,
    purpose: PlainUse,
    take: impl FnOnce(Plain<'_, 'a>) -> Option<R>,
) -> Option<R> {
    let list;
    let plain = match single(table, position, node, purpose) {
        Some(plain) => plain,
        None => {
            list = PlainList::at(table, position, node, plan, purpose)?;
            Plain::List(&list)
        }
    };
    take(plain)
}

#[inline]
fn absent<'p, 'a>(node: &'p Node, purpose: PlainUse, is_form: bool) -> Option<Plain<'p, 'a>> {
    if node.shortcuts.passing.meets(Classes::ABSENT) {
        Some(Plain::Absent)
    } else if purpose.converts() {
        replacement(node, is_form)
    } else {
        None
    }
}

/// What takes the place of an absent value.
fn replacement<'p, 'a>(node: &'p Node, is_form: bool) -> Option<Plain<'p, 'a>> {
    let default = match &node.info.default {
        _ if node.wraps || node.standing != Standing::Named => return None,
        Some(default) => default,
        None if is_form => node.unsent.as_ref()?,
        None => return None,
    };
    let passing = node.shortcuts.passing;
    match default {
        Value::Text(own) if Classes::of_text(own, node).meets(passing) => {
            Some(Plain::DefaultText(own))
        }
        Value::Text(own) => converted(own, node, passing),
        Value::Bool(flag) => boolean(*flag, node, passing),
        Value::Number(own) => number(ShortNumber::Integer(own.as_i64()?), node, passing),
        _ => None,
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn single<'p, 'a>(
    table: &Table<'a>,
    position: usize,
    node: &Node,
    purpose: PlainUse,
) -> Option<Plain<'p, 'a>> {
    let passing = node.shortcuts.plain(purpose);
    match table.text(position) {
        Some(text) if Classes::of_text(text, node).meets(passing) => Some(Plain::Text(text)),
        Some(text) if purpose.converts() => converted(text, node, passing),
        Some(_) => None,
        None => other_than_text(table, position, node, passing),
    }
}

fn other_than_text<'p, 'a>(
    table: &Table<'_>,
    position: usize,
    node: &Node,
    passing: Classes,
) -> Option<Plain<'p, 'a>> {
    match table.spelling(position)? {
        // `serde_json` takes it for no integer.
        (RowKind::Number, [b'-', b'0']) => None,
        (RowKind::Number, spelling) => match ShortNumber::scan(spelling) {
            Some(short) => number(short, node, passing),
            None => number(long_number(spelling)?, node, passing),
        },
        (RowKind::True, _) => boolean(true, node, passing),
        (RowKind::False, _) => boolean(false, node, passing),
        (RowKind::Null, _) => {
            let passes = Classes::of(&Value::Null, node).meets(passing);
            passes.then_some(Plain::Null)
        }
        _ => None,
    }
}

/// A number with many digits or an exponent. An integer that no `i64` holds is not plain.
#[inline(never)]
fn long_number(spelling: &[u8]) -> Option<ShortNumber> {
    let text = std::str::from_utf8(spelling).ok()?;
    if !spelling
        .iter()
        .any(|byte| matches!(byte, b'.' | b'e' | b'E'))
    {
        return text.parse().ok().map(ShortNumber::Integer);
    }
    let nearest: f64 = text.parse().ok()?;
    nearest.is_normal().then_some(ShortNumber::Real(nearest))
}

/// Does the work of the first step that sees this text.
fn converted<'p, 'a>(text: &str, node: &Node, passing: Classes) -> Option<Plain<'p, 'a>> {
    let shortcuts = &node.shortcuts;
    if is_blank(text) {
        shortcuts.blank_is_null.then_some(Plain::Null)
    } else if shortcuts.converts_to_number {
        number(ShortNumber::scan(text.as_bytes())?, node, passing)
    } else if shortcuts.converts_to_bool {
        boolean(spelled_bool(text)?, node, passing)
    } else {
        None
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn number<'p, 'a>(number: ShortNumber, node: &Node, passing: Classes) -> Option<Plain<'p, 'a>> {
    let (class, plain) = match number {
        ShortNumber::Integer(value) => (Classes::of_integer(value, node), Plain::Integer(value)),
        ShortNumber::Real(value) => (Classes::of_fraction(value, node), Plain::Fraction(value)),
    };
    class.meets(passing).then_some(plain)
}

#[inline]
fn boolean<'p, 'a>(flag: bool, node: &Node, passing: Classes) -> Option<Plain<'p, 'a>> {
    let passes = Classes::of(&Value::Bool(flag), node).meets(passing);
    passes.then_some(Plain::Bool(flag))
}

impl std::fmt::Debug for PlainList<'_, '_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("PlainList")
    }
}
