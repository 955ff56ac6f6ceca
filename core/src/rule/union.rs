//! A field whose value has one of several forms.

use super::Field;

#[derive(Clone, Debug, Default)]
pub(crate) struct Union {
    pub(crate) selector: Selector,
    pub(crate) variants: Variants,
    /// A variant's content has a field of its own, beside the tag.
    pub(crate) is_adjacent: bool,
}

/// How a value's variant is found. It is public only for the derive macro.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Selector {
    /// It is the first that passes.
    #[default]
    Trial,
    /// A child names it: `{"kind": "bank", "iban": "…"}`.
    Tag(String),
    /// The value's one key names it, or the value is its name: `{"days": 3}`, `"never"`.
    Key,
}

#[derive(Clone, Debug)]
pub(crate) enum Variants {
    Listed(Vec<Variant>),
    /// Those of a Rust enum. It is a function so that the enum can contain itself.
    OfEnum(fn() -> Vec<Variant>),
}

impl Default for Variants {
    fn default() -> Self {
        Self::Listed(Vec::new())
    }
}

/// One form of a union. It is public only for the derive macro.
#[derive(Clone, Debug)]
pub struct Variant {
    /// Its name, and then any aliases.
    pub names: Vec<String>,
    /// Its rules.
    pub field: Field,
    /// It has no content.
    pub is_unit: bool,
    /// It stands for every name that no other variant has.
    pub is_fallback: bool,
}

impl Union {
    /// Adds a variant, merging it into any of the same name.
    pub(super) fn add(&mut self, name: String, field: Field) {
        let mut variants = self.variants.list();
        match variants
            .iter_mut()
            .find(|known| known.names.contains(&name))
        {
            Some(known) => known.field.merge(field),
            None => variants.push(Variant {
                names: vec![name],
                field,
                is_unit: false,
                is_fallback: false,
            }),
        }
        self.variants = Variants::Listed(variants);
    }

    pub(super) fn merge(&mut self, later: Self) {
        if later.selector != Selector::Trial {
            self.selector = later.selector;
        }
        for variant in later.variants.list() {
            self.add(variant.name().to_owned(), variant.field);
        }
    }
}

impl Variants {
    pub(crate) fn list(&self) -> Vec<Variant> {
        match self {
            Self::Listed(variants) => variants.clone(),
            Self::OfEnum(list) => list(),
        }
    }
}

impl Variant {
    pub(crate) fn name(&self) -> &str {
        self.names.first().map_or("", String::as_str)
    }
}
