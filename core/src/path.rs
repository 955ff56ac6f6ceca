//! Dotted paths: `items.*.sku`, with `\.` for a literal dot and `\*` for a literal star.

use std::borrow::Cow;

use crate::Value;

/// The one key of a table that names a field, in typed arguments.
pub(crate) const REFERENCE: &str = "$ref";

/// What a value is called in its list or map.
#[derive(Clone, Copy)]
pub(crate) enum Key<'k> {
    Name(&'k str),
    Index(usize),
}

impl<'k> Key<'k> {
    /// A name that spells an index is that index.
    pub(crate) fn parse(text: &'k str) -> Self {
        index(text).map_or(Self::Name(text), Self::Index)
    }

    #[inline]
    pub(crate) fn text(self) -> Cow<'k, str> {
        match self {
            Self::Name(name) => name.into(),
            Self::Index(index) => index.to_string().into(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Segment<'a> {
    Key(Cow<'a, str>),
    /// The wildcard.
    Each,
}

impl Segment<'_> {
    /// The key; for the wildcard, a star.
    pub(crate) fn text(&self) -> &str {
        match self {
            Self::Key(key) => key,
            Self::Each => "*",
        }
    }
}

pub(crate) fn split(path: &str) -> impl Iterator<Item = Segment<'_>> {
    let mut rest = Some(path);
    std::iter::from_fn(move || {
        let text = rest?;
        let end = text
            .match_indices('.')
            .map(|(at, _)| at)
            .find(|at| !text[..*at].ends_with('\\'));
        rest = end.map(|at| &text[at + 1..]);
        Some(match &text[..end.unwrap_or(text.len())] {
            "*" => Segment::Each,
            "\\*" => Segment::Key("*".into()),
            key if key.contains("\\.") => Segment::Key(key.replace("\\.", ".").into()),
            key => Segment::Key(key.into()),
        })
    })
}

/// Splits the path of a rule, in which an empty name is a mistake.
pub(crate) fn parse(path: &str) -> Result<Vec<Segment<'static>>, String> {
    let own = |segment| match segment {
        Segment::Key(key) if key.is_empty() => {
            Err(format!("the path `{path}` has an empty name in it"))
        }
        Segment::Key(key) => Ok(Segment::Key(key.into_owned().into())),
        Segment::Each => Ok(Segment::Each),
    };
    split(path).map(own).collect()
}

/// The path as messages show it.
pub(crate) fn display(path: &[Segment<'_>]) -> String {
    path.iter().map(Segment::text).collect::<Vec<_>>().join(".")
}

/// The list index that a key spells, if it is in its shortest form.
pub(crate) fn index(key: &str) -> Option<usize> {
    match key.as_bytes() {
        [b'0'] | [b'1'..=b'9', ..] => key.parse().ok(),
        _ => None,
    }
}

/// The path in a `{ "$ref": path }` table.
pub(crate) fn referenced(value: &Value<'_>) -> Option<String> {
    let map = value.as_map().filter(|map| map.len() == 1)?;
    map.get(REFERENCE)?.as_str().map(str::to_owned)
}
