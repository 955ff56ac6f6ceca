//! A rule file as data. Its `Display` is the TOML that the engine gets, and that a failure prints.

mod path;
mod step;
mod toml;

use std::sync::LazyLock;

use reqsieve::{Registry, RuleSet, RuleSetBuilder, Unknown};

pub(crate) use path::{Path, Segment};
pub(crate) use step::{Modifier, Reference, Rule, Step};

use crate::generate::Shape;

#[derive(Clone, Debug, Default)]
pub(crate) struct Rules {
    /// The input as a whole: the file's `fields`, `unknown`, `variants` and messages.
    pub(crate) root: Field,
    pub(crate) types: Vec<(String, Field)>,
    pub(crate) groups: Vec<Group>,
    pub(crate) every_field: Rule,
    /// Labels by path.
    pub(crate) attributes: Vec<(Path, &'static str)>,
    pub(crate) is_laravel: bool,
    /// Children are written in their parent's `fields`, not with dotted paths.
    pub(crate) nests_children: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Field {
    /// What the generator means the value to be. It is not written to the file.
    pub(crate) shape: Shape,
    pub(crate) rule: Rule,
    pub(crate) label: Option<&'static str>,
    pub(crate) message: Option<&'static str>,
    /// By filter.
    pub(crate) messages: Vec<(&'static str, &'static str)>,
    pub(crate) unknown: Option<Unknown>,
    /// `inherit = false`
    pub(crate) skips_every_field: bool,
    /// `inherit_except = ['trim', 'present']`
    pub(crate) skips_some_of_every_field: bool,
    /// Only the root, a type and a variant have these. Other children have dotted paths.
    pub(crate) fields: Fields,
    pub(crate) union: Option<Union>,
}

/// Declarations, each with a different path.
#[derive(Clone, Debug, Default)]
pub(crate) struct Fields(pub(crate) Vec<(Path, Field)>);

#[derive(Clone, Debug)]
pub(crate) struct Union {
    pub(crate) tag: Option<&'static str>,
    pub(crate) variants: Vec<(&'static str, Field)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Group {
    /// `when_all`, or else `when_any`.
    pub(crate) needs_all: bool,
    pub(crate) conditions: Vec<(Path, Rule)>,
    pub(crate) fields: Fields,
}

/// The usual registry, and the one whose plans take no shortcut.
pub(crate) static REGISTRIES: LazyLock<[Registry; 2]> = LazyLock::new(|| {
    let now = std::time::SystemTime::now();
    let registry = || Registry::new().with_clock(move || now);
    [registry(), registry().__without_shortcuts()]
});

impl Rules {
    pub(crate) fn compile(&self) -> Result<RuleSet, String> {
        self.compile_with(&REGISTRIES[0])
    }

    pub(crate) fn compile_with(&self, registry: &Registry) -> Result<RuleSet, String> {
        RuleSetBuilder::from_toml(&self.to_string())
            .and_then(|rules| rules.build_with(registry))
            .map_err(|error| format!("these rules do not load: {error}\n{self}"))
    }

    /// Every field: the root, the types, and all that they and the groups declare.
    pub(crate) fn all_fields(&self) -> Vec<&Field> {
        let types = self.types.iter().map(|(_, field)| field);
        let grouped = self.groups.iter().flat_map(|group| &group.fields.0);
        let tops = types
            .chain(grouped.map(|(_, field)| field))
            .chain([&self.root]);
        tops.flat_map(Field::with_inner).collect()
    }

    /// Calls `edit` for each of [`all_fields`](Self::all_fields).
    pub(crate) fn edit_fields(&mut self, edit: &mut dyn FnMut(&mut Field)) {
        let types = self.types.iter_mut().map(|(_, field)| field);
        let grouped = self.groups.iter_mut().flat_map(|group| &mut group.fields.0);
        for field in types
            .chain(grouped.map(|(_, field)| field))
            .chain([&mut self.root])
        {
            field.edit_all(edit);
        }
    }

    /// Every step of every field.
    pub(crate) fn all_steps(&self) -> Vec<&Step> {
        let fields = self.all_fields().into_iter();
        fields.flat_map(|field| field.rule.steps()).collect()
    }

    /// The declarations whose paths start at the top of the input: the file's own, then each group's.
    pub(crate) fn top_level(&self) -> Vec<&Fields> {
        let grouped = self.groups.iter().map(|group| &group.fields);
        [&self.root.fields].into_iter().chain(grouped).collect()
    }

    pub(crate) fn top_level_mut(&mut self) -> Vec<&mut Fields> {
        let grouped = self.groups.iter_mut().map(|group| &mut group.fields);
        [&mut self.root.fields].into_iter().chain(grouped).collect()
    }

    pub(crate) fn named_type(&self, name: &str) -> Option<&Field> {
        let found = self.types.iter().find(|(known, _)| known == name);
        found.map(|(_, field)| field)
    }
}

impl Field {
    pub(crate) fn new(shape: Shape, rule: Rule) -> Self {
        Self {
            shape,
            rule,
            ..Self::default()
        }
    }

    /// This field, its children and its variants, at any depth.
    pub(crate) fn with_inner(&self) -> Vec<&Self> {
        let children = self.fields.0.iter().map(|(_, child)| child);
        let variants = self.union.iter().flat_map(|union| &union.variants);
        let inner = children.chain(variants.map(|(_, variant)| variant));
        [self]
            .into_iter()
            .chain(inner.flat_map(Self::with_inner))
            .collect()
    }

    /// Calls `edit` for each of [`with_inner`](Self::with_inner).
    pub(crate) fn edit_all(&mut self, edit: &mut dyn FnMut(&mut Self)) {
        edit(self);
        for (_, child) in &mut self.fields.0 {
            child.edit_all(edit);
        }
        for (_, variant) in self.union.iter_mut().flat_map(|union| &mut union.variants) {
            variant.edit_all(edit);
        }
    }

    /// Adds a second declaration of the same path: its steps come last, and its settings win.
    pub(crate) fn merge(&mut self, later: Self) {
        self.rule.0.extend(later.rule.0);
        self.label = later.label.or(self.label);
        self.message = later.message.or(self.message);
        for (filter, message) in later.messages {
            self.messages.retain(|(known, _)| *known != filter);
            self.messages.push((filter, message));
        }
        self.unknown = later.unknown.or(self.unknown);
        self.skips_every_field |= later.skips_every_field;
        self.skips_some_of_every_field |= later.skips_some_of_every_field;
        for (path, child) in later.fields.0 {
            self.fields.declare(path, child);
        }
        self.union = self.union.take().or(later.union);
    }
}

impl Fields {
    /// Adds a declaration, which merges with any of the same path.
    pub(crate) fn declare(&mut self, path: Path, field: Field) {
        match self.get_mut(&path) {
            Some(known) => known.merge(field),
            None => self.0.push((path, field)),
        }
    }

    pub(crate) fn get(&self, path: &Path) -> Option<&Field> {
        let found = self.0.iter().find(|(known, _)| known == path);
        found.map(|(_, field)| field)
    }

    pub(crate) fn get_mut(&mut self, path: &Path) -> Option<&mut Field> {
        let found = self.0.iter_mut().find(|(known, _)| known == path);
        found.map(|(_, field)| field)
    }

    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().map(|(path, _)| path)
    }
}
