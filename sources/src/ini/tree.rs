//! Sections, `key[]` and `key[name]` as a tree. As in PHP, the last of two values for a name wins,
//! unless the rules ask for a list.

use indexmap::IndexMap;
use reqsieve_core::Value;

enum Node<'i> {
    Text(&'i str),
    Table(Table<'i>),
}

#[derive(Default)]
pub(super) struct Table<'i> {
    entries: IndexMap<String, Node<'i>>,
    kind: TableKind,
    next_index: u64,
}

/// What has made a table. Of two, the later one in this list counts.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum TableKind {
    /// `name[]` or `name[key]`. A section or a text of the same name replaces it.
    Brackets,
    /// A dot in a name, as `session.ttl` makes `session`. It wins over a text of the same name:
    /// the rules ask for what is below `pm` where a file has both `pm` and `pm.max_children`.
    Dots,
    /// It is a map even if its keys are 0, 1, 2.
    #[default]
    Section,
}

impl<'i> Table<'i> {
    /// The table under a key, which is made if there is none.
    pub(super) fn enter(&mut self, key: &str, kind: TableKind) -> &mut Self {
        let node = self.node(key);
        if let Node::Table(table) = node
            && table.kind == TableKind::Brackets
            && kind == TableKind::Section
        {
            *table = Self::default();
        }
        let table = node.make_table(kind);
        table.kind = table.kind.max(kind);
        table
    }

    /// As [`enter`](Self::enter), but a text that is there becomes the table's first entry.
    pub(super) fn enter_list(&mut self, key: &str) -> &mut Self {
        let first = match self.entries.get(key) {
            Some(Node::Text(text)) => Some(*text),
            _ => None,
        };
        let list = self.enter(key, TableKind::Brackets);
        if let Some(first) = first {
            list.set("", first);
        }
        list
    }

    pub(super) fn has(&self, key: &str) -> bool {
        self.entries.contains_key(key)
    }

    /// The empty key is the next index.
    pub(super) fn set(&mut self, key: &str, text: &'i str) {
        let node = if key.is_empty() {
            self.node(&self.next_index.to_string())
        } else {
            self.node(key)
        };
        if !matches!(node, Node::Table(table) if table.kind != TableKind::Brackets) {
            *node = Node::Text(text);
        }
    }

    fn node(&mut self, key: &str) -> &mut Node<'i> {
        if let Some(index) = index(key) {
            self.next_index = self.next_index.max(index + 1);
        }
        self.entries.entry(key.to_owned()).or_insert(Node::Text(""))
    }

    /// Whether the keys are 0, 1, 2 and so on, in that order.
    fn is_list(&self) -> bool {
        let mut keys = self.entries.keys().zip(0..);
        self.kind != TableKind::Section && keys.all(|(key, position)| index(key) == Some(position))
    }

    pub(super) fn into_value(self) -> Value<'static> {
        if self.is_list() {
            return Value::List(self.entries.into_values().map(Node::into_value).collect());
        }
        let entries = self.entries.into_iter();
        Value::Map(
            entries
                .map(|(key, node)| (key, node.into_value()))
                .collect(),
        )
    }
}

impl<'i> Node<'i> {
    /// Replaces a text with an empty table.
    fn make_table(&mut self, kind: TableKind) -> &mut Table<'i> {
        match self {
            Self::Table(table) => table,
            Self::Text(_) => {
                *self = Self::Table(Table {
                    kind,
                    ..Table::default()
                });
                self.make_table(kind)
            }
        }
    }

    fn into_value(self) -> Value<'static> {
        match self {
            Self::Text(text) => text.to_owned().into(),
            Self::Table(table) => table.into_value(),
        }
    }
}

fn index(key: &str) -> Option<u64> {
    key.parse()
        .ok()
        .filter(|index: &u64| index.to_string() == key && *index < u64::MAX / 2)
}
