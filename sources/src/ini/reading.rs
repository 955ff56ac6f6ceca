//! Puts a file's entries where the rules expect them.
//!
//! `session.ttl` is one key, or `ttl` within `session`. A repeated name is its last value, or a list.
//! As in a form, the rules decide. Without rules, both are read as PHP reads them.

use ini::Ini;
use reqsieve_core::__private::Expected;
use reqsieve_core::Value;

use super::tree::{Table, TableKind};
use super::{IniDialect, IniError};
use crate::form::first_key;

pub(super) struct Reading<'p> {
    pub(super) dialect: IniDialect,
    /// `None` without rules.
    pub(super) root: Option<Expected<'p>>,
    /// How many keys the dots of one name may make.
    pub(super) max_levels: usize,
}

/// What stands under a name.
#[derive(Clone, Copy)]
enum Holds {
    Value,
    Entries,
}

/// Where a name leads.
struct Path<'i, 'p> {
    parents: Vec<&'i str>,
    key: &'i str,
    expected: Option<Expected<'p>>,
}

impl<'p> Reading<'p> {
    pub(super) fn values(&self, ini: &Ini) -> Result<Value<'static>, IniError> {
        let mut root = Table::default();
        for (section, entries) in ini {
            let (table, expected) = match section {
                Some(name) => {
                    let path = self.path(name, self.root.as_ref(), Holds::Entries)?;
                    let table = path.parent_in(&mut root);
                    (table.enter(path.key, TableKind::Section), path.expected)
                }
                None => (&mut root, self.root.clone()),
            };
            for (name, text) in entries {
                self.insert(table, expected.as_ref(), name, text)?;
            }
        }
        Ok(root.into_value())
    }

    fn insert<'i>(
        &self,
        section: &mut Table<'i>,
        here: Option<&Expected<'p>>,
        name: &'i str,
        text: &'i str,
    ) -> Result<(), IniError> {
        let (name, in_brackets) = self.split_brackets(name);
        let path = self.path(name, here, Holds::Value)?;
        let parent = path.parent_in(section);
        let Some(key) = in_brackets else {
            add(parent, path.key, path.expected, text);
            return Ok(());
        };
        let array = if key.is_empty() && path.expected.as_ref().is_some_and(Expected::takes_several)
        {
            parent.enter_list(path.key)
        } else {
            parent.enter(path.key, TableKind::Brackets)
        };
        add(array, key, path.expected.map(|own| own.below(key)), text);
        Ok(())
    }

    /// The two parts of PHP's `name[key]`.
    fn split_brackets<'i>(&self, name: &'i str) -> (&'i str, Option<&'i str>) {
        match name.strip_suffix(']').and_then(|name| name.split_once('[')) {
            Some((name, key)) if self.dialect == IniDialect::Php => (name, Some(key)),
            _ => (name, None),
        }
    }

    /// Splits a name at the dots that follow a declared list or map, as far as the place that is
    /// reached suits it. So with rules for `sites.*.port`, `[sites.example.com]` has two keys.
    fn path<'i>(
        &self,
        name: &'i str,
        here: Option<&Expected<'p>>,
        holds: Holds,
    ) -> Result<Path<'i, 'p>, IniError> {
        let mut best = Path {
            parents: Vec::new(),
            key: name,
            expected: here.map(|here| here.below(name)),
        };
        let Some(mut here) = here.cloned() else {
            return Ok(best);
        };
        let (mut parents, mut rest) = (Vec::new(), name);
        loop {
            let key = first_key(rest, &here, Expected::is_container);
            let after_dot = rest.get(key.len() + 1..).unwrap_or_default();
            if key.is_empty() || after_dot.is_empty() {
                return Ok(best);
            }
            parents.push(key);
            if parents.len() >= self.max_levels {
                return Err(IniError::TooDeep(self.max_levels));
            }
            (here, rest) = (here.below(key), after_dot);
            let expected = here.below(rest);
            let is_better = match holds {
                Holds::Value => expected.is_read(),
                // With `"*" = "object"`, both `example.com` and `com` in `example` would do.
                Holds::Entries if best.expected.as_ref().is_some_and(Expected::is_container) => {
                    expected.is_container()
                }
                Holds::Entries => expected.may_be_container(),
            };
            if is_better {
                best = Path {
                    parents: parents.clone(),
                    key: rest,
                    expected: Some(expected),
                };
            }
        }
    }
}

impl Path<'_, '_> {
    fn parent_in<'t, 'i>(&self, start: &'t mut Table<'i>) -> &'t mut Table<'i> {
        let parents = self.parents.iter();
        parents.fold(start, |table, key| table.enter(key, TableKind::Dots))
    }
}

fn add<'i>(table: &mut Table<'i>, key: &str, expected: Option<Expected<'_>>, text: &'i str) {
    if table.has(key) && expected.is_some_and(|expected| expected.takes_several()) {
        table.enter_list(key).set("", text);
    } else {
        table.set(key, text);
    }
}
