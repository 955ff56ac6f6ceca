//! Many paths, stored so that they share their beginnings.

use crate::path::Key;

/// A path in a [`PathTable`]. The default is the empty path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct PathId(Option<usize>);

/// However many entries a list under a long name has, the name is stored once.
#[derive(Clone, Debug, Default)]
pub(crate) struct PathTable(Vec<LastKey>);

/// Tells a path from all others, also in another run's table for the same input.
pub(crate) type Trace = Vec<(usize, Option<Box<str>>)>;

#[derive(Clone, Debug)]
struct LastKey {
    parent: PathId,
    /// Where the value stands in its container; for an entry of a list, its index.
    position: usize,
    name: Option<Box<str>>,
}

impl PathTable {
    /// `position` is `usize::MAX` for a value that its container does not hold.
    pub(crate) fn add(&mut self, parent: PathId, key: Key<'_>, position: usize) -> PathId {
        let (position, name) = match key {
            Key::Index(index) => (index, None),
            Key::Name(name) => (position, Some(name.into())),
        };
        self.0.push(LastKey {
            parent,
            position,
            name,
        });
        PathId(Some(self.0.len() - 1))
    }

    /// The path itself and those of its containers, from the inside out.
    fn outwards(&self, path: PathId) -> impl Iterator<Item = &LastKey> {
        let get = |path: PathId| self.0.get(path.0?);
        std::iter::successors(get(path), move |last| get(last.parent))
    }

    /// Whether both lead to one value. Names, which may be long, are compared only if they must be.
    pub(crate) fn is_same(&self, one: PathId, other: PathId) -> bool {
        match (self.outwards(one).next(), self.outwards(other).next()) {
            (Some(one), Some(other)) => one.is_same(other),
            _ => one == other,
        }
    }

    /// Whether `path` is `outer`, or leads through it.
    pub(crate) fn is_within(&self, path: PathId, outer: PathId) -> bool {
        let outer = self.outwards(outer).next();
        outer.is_none_or(|outer| self.outwards(path).any(|last| last.is_same(outer)))
    }

    pub(crate) fn trace(&self, path: PathId) -> Trace {
        let step = |last: &LastKey| {
            let name = last.name.as_ref().filter(|_| last.position == usize::MAX);
            (last.position, name.cloned())
        };
        self.outwards(path).map(step).collect()
    }

    pub(crate) fn keys(&self, path: PathId) -> Vec<Key<'_>> {
        let mut keys: Vec<_> = self.outwards(path).map(LastKey::key).collect();
        keys.reverse();
        keys
    }

    /// The bytes of the path's names.
    pub(crate) fn length(&self, path: PathId) -> usize {
        let names = self.outwards(path).filter_map(|last| last.name.as_ref());
        names.map(|name| name.len()).sum()
    }

    /// The dotted path. A name of more than `longest` bytes is cut, and ends in `…`.
    pub(crate) fn dotted(&self, path: PathId, longest: usize) -> String {
        let show = |key: Key<'_>| match key.text() {
            name if name.len() > longest => {
                format!("{}…", &name[..name.floor_char_boundary(longest)])
            }
            name => name.into_owned(),
        };
        self.keys(path)
            .into_iter()
            .map(show)
            .collect::<Vec<_>>()
            .join(".")
    }

    /// Whether the path, written with dots, is `dotted`.
    pub(crate) fn is_spelt(&self, path: PathId, dotted: &str) -> bool {
        let rest = self.outwards(path).try_fold(dotted, |rest, last| {
            let rest = rest.strip_suffix(&*last.key().text())?;
            match last.parent.0 {
                Some(_) => rest.strip_suffix('.'),
                None => Some(rest),
            }
        });
        rest == Some("")
    }
}

impl LastKey {
    fn key(&self) -> Key<'_> {
        self.name
            .as_deref()
            .map_or(Key::Index(self.position), Key::Name)
    }

    fn is_same(&self, other: &Self) -> bool {
        (self.parent, self.position) == (other.parent, other.position)
            && (self.position != usize::MAX || self.name == other.name)
    }
}
