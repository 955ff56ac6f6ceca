//! Finds every error of a rule file, each with its line.
//!
//! Compiling stops at the first error, and knows no lines. So the file is taken apart into its
//! entries, which are put back while the rules still compile. An entry that breaks them has an
//! error, and stays out.

use std::path::{Path, PathBuf};

use crate::compile::Plan;
use crate::sorting::sort_by_key;
use crate::text_file::Syntax;
use crate::{Map, Registry, RuleError, RuleSetBuilder, Value};

/// The text of a rule file, taken apart. It is public only for the command line.
#[derive(Debug)]
pub struct RuleFile {
    path: PathBuf,
    syntax: Syntax,
    text: String,
    /// The whole file comes first, and each entry before those within it.
    entries: Vec<Entry>,
}

#[derive(Debug)]
struct Entry {
    /// The keys and indexes that lead to it.
    keys: Vec<String>,
    /// What a rule error calls the field that it belongs to.
    field: String,
    role: Role,
    turn: Turn,
    content: Content,
}

#[derive(Debug)]
enum Content {
    Whole(Value<'static>),
    /// Positions in [`RuleFile::entries`].
    Table(Vec<usize>),
    List(Vec<usize>),
}

/// What an entry is in the file's format.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Role {
    File,
    Fields,
    Field,
    Types,
    Variants,
    /// A named type or a variant.
    NamedField,
    Groups,
    Group,
    Conditions,
    Condition,
    Rule,
    Setting,
}

/// When an entry is put back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Turn {
    /// It decides how the others are read.
    First,
    Usual,
    /// It is compiled into fields. If it came before them, each of those would get its error.
    Last,
}

impl Role {
    fn of_entry(self, key: &str) -> Self {
        match (self, key) {
            (Self::File | Self::Field | Self::NamedField | Self::Group, "fields") => Self::Fields,
            (Self::File | Self::Field | Self::NamedField, "variants") => Self::Variants,
            (Self::File, "types") => Self::Types,
            (Self::File, "groups") => Self::Groups,
            (Self::File, "every_field") | (Self::Field | Self::NamedField, "rules") => Self::Rule,
            (Self::Group, "when_all" | "when_any") => Self::Conditions,
            (Self::Fields, _) => Self::Field,
            (Self::Types | Self::Variants, _) => Self::NamedField,
            (Self::Groups, _) => Self::Group,
            (Self::Conditions, _) => Self::Condition,
            _ => Self::Setting,
        }
    }

    fn is_table(self) -> bool {
        !matches!(
            self,
            Self::Groups | Self::Condition | Self::Rule | Self::Setting
        )
    }

    fn is_list(self) -> bool {
        matches!(
            self,
            Self::Groups | Self::Field | Self::NamedField | Self::Rule
        )
    }
}

impl Entry {
    /// Whether sound entries would fail without it, so that it stays in the file, emptied.
    fn is_needed(&self) -> bool {
        match self.role {
            Role::NamedField | Role::Condition => true,
            Role::Types | Role::Variants | Role::Conditions => {
                matches!(self.content, Content::Table(_))
            }
            _ => false,
        }
    }

    fn child(&self, key: &str, data: Value<'static>) -> Self {
        let role = self.role.of_entry(key);
        let field = match (self.role, role) {
            (Role::Types, _) => format!("type:{key}"),
            (Role::File, Role::Rule) => key.to_owned(),
            (_, Role::Field | Role::NamedField) if self.field.is_empty() => key.to_owned(),
            (_, Role::Field | Role::NamedField) => format!("{}.{key}", self.field),
            _ => self.field.clone(),
        };
        let turn = match (self.role, role) {
            (Role::File, Role::Setting) if key == "dialect" => Turn::First,
            (Role::File, Role::Types | Role::Rule) | (_, Role::Conditions) => Turn::Last,
            _ => self.turn,
        };
        Self {
            keys: [&self.keys[..], &[key.to_owned()]].concat(),
            field,
            role,
            turn,
            content: Content::Whole(data),
        }
    }
}

/// Adds an entry and all within it, and gives its position.
fn take_apart(mut entry: Entry, all: &mut Vec<Entry>) -> usize {
    let position = all.len();
    let data = std::mem::replace(&mut entry.content, Content::Whole(Value::Null));
    let role = entry.role;
    all.push(entry);
    let mut add = |key: &str, data| take_apart(all[position].child(key, data), all);
    let content = match data {
        Content::Whole(Value::Map(table)) if role.is_table() => Content::Table(
            table
                .into_iter()
                .map(|(key, data)| add(&key, data))
                .collect(),
        ),
        Content::Whole(Value::List(list)) if role.is_list() => {
            let numbered = list.into_iter().enumerate();
            Content::List(
                numbered
                    .map(|(index, data)| add(&index.to_string(), data))
                    .collect(),
            )
        }
        whole => whole,
    };
    all[position].content = content;
    position
}

impl RuleFile {
    /// `None` unless the text is TOML or JSON, as the path's extension says.
    pub fn new(path: &Path, text: &str) -> Option<Self> {
        let syntax = Syntax::of(path).ok()?;
        let whole = Entry {
            keys: Vec::new(),
            field: String::new(),
            role: Role::File,
            turn: Turn::Usual,
            content: Content::Whole(syntax.parse(text).ok()?),
        };
        let mut entries = Vec::new();
        take_apart(whole, &mut entries);
        Some(Self {
            path: path.to_owned(),
            syntax,
            text: text.to_owned(),
            entries,
        })
    }

    /// The errors with their lines, in the order of the file. There are none if it is the file as a
    /// whole that is wrong.
    pub fn errors(&self, registry: &Registry) -> Vec<(RuleError, Option<usize>)> {
        let mut search = Search {
            file: self,
            registry,
            is_in: vec![false; self.entries.len()],
            errors: Vec::new(),
        };
        if search.compile().is_ok() {
            let mut positions: Vec<_> = (1..self.entries.len()).collect();
            sort_by_key(&mut positions, |position| self.entries[*position].turn);
            search.put_back(&positions);
        }
        sort_by_key(&mut search.errors, |(_, line)| *line);
        search.errors
    }

    /// The line of the rule that a warning is about, or else of its field.
    pub fn line_of(&self, warning: &RuleError) -> Option<usize> {
        let field = warning.field()?;
        let mut own = self.entries.iter().filter(|entry| entry.field == field);
        let has_the_rule = |entry: &&Entry| match &entry.content {
            Content::Whole(Value::Text(text)) => warning.rule() == Some(text),
            _ => false,
        };
        self.line(own.clone().find(has_the_rule).or_else(|| own.next())?)
    }

    fn line(&self, entry: &Entry) -> Option<usize> {
        let keys: Vec<_> = entry.keys.iter().map(String::as_str).collect();
        self.syntax.line_of(&self.text, &keys)
    }
}

struct Search<'s> {
    file: &'s RuleFile,
    registry: &'s Registry,
    /// For each entry, whether it has been put back.
    is_in: Vec<bool>,
    errors: Vec<(RuleError, Option<usize>)>,
}

impl Search<'_> {
    /// Tries all at once, and else each half, so that a few errors take few compilations.
    fn put_back(&mut self, positions: &[usize]) {
        self.mark(positions, true);
        let Err(error) = self.compile() else {
            return;
        };
        self.mark(positions, false);
        if let [only] = positions {
            let line = self.file.line(&self.file.entries[*only]);
            self.errors.push((error.in_file(&self.file.path), line));
        } else {
            let (earlier, later) = positions.split_at(positions.len() / 2);
            self.put_back(earlier);
            self.put_back(later);
        }
    }

    fn mark(&mut self, positions: &[usize], is_in: bool) {
        for position in positions {
            self.is_in[*position] = is_in;
        }
    }

    fn compile(&self) -> Result<(), RuleError> {
        let mut data = self.data_of(0);
        // An empty file is an error.
        if data.as_map().is_some_and(Map::is_empty) {
            data = Map::from_iter([("version", 1)]).into();
        }
        Plan::compile(RuleSetBuilder::from_data(data)?, self.registry).map(drop)
    }

    /// An entry with as much of its content as has been put back.
    fn data_of(&self, position: usize) -> Value<'static> {
        let entries = &self.file.entries;
        let is_kept = |inner: &&usize| self.is_in[**inner] || entries[**inner].is_needed();
        match &entries[position].content {
            Content::Whole(data) if self.is_in[position] => data.clone(),
            Content::Whole(_) => "".into(),
            Content::List(all) => {
                let kept = all.iter().filter(is_kept);
                Value::List(kept.map(|inner| self.data_of(*inner)).collect())
            }
            Content::Table(all) => {
                let key = |inner: usize| entries[inner].keys.last().cloned().unwrap_or_default();
                let kept = all.iter().filter(is_kept);
                Value::Map(
                    kept.map(|inner| (key(*inner), self.data_of(*inner)))
                        .collect(),
                )
            }
        }
    }
}
