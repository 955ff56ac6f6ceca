//! A declared path, such as `items.*.name`.

use std::fmt;

use serde_json::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Segment {
    /// A map's key or a list's index.
    Key(&'static str),
    Wildcard,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Path(pub(crate) Vec<Segment>);

impl Path {
    pub(crate) fn key(name: &'static str) -> Self {
        Self(vec![Segment::Key(name)])
    }

    pub(crate) fn child(&self, segment: Segment) -> Self {
        self.join(&Self(vec![segment]))
    }

    pub(crate) fn join(&self, inner: &Self) -> Self {
        Self([&self.0[..], &inner.0[..]].concat())
    }

    pub(crate) fn parent(&self) -> Self {
        Self(self.0[..self.len() - 1].to_vec())
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn has_wildcard(&self) -> bool {
        self.0.contains(&Segment::Wildcard)
    }

    pub(crate) fn ends_in_wildcard(&self) -> bool {
        self.0.last() == Some(&Segment::Wildcard)
    }

    /// Whether this path is `outer`, or is spelt as `outer` and then more.
    pub(crate) fn starts_with(&self, outer: &Self) -> bool {
        self.0.starts_with(&outer.0)
    }

    /// Whether the paths can match the same value, or one of them a value within the other's.
    pub(crate) fn meets(&self, other: &Self) -> bool {
        let mut pairs = self.0.iter().zip(&other.0);
        pairs.all(|(own, other)| own == other || [own, other].contains(&&Segment::Wildcard))
    }

    /// Whether the paths part where one has a wildcard and the other a key, as `a.*.b` and `a.0.c` do.
    pub(crate) fn forks_at_wildcard(&self, other: &Self) -> bool {
        let mut pairs = self.0.iter().zip(&other.0);
        let first_difference = pairs.find(|(own, other)| own != other);
        first_difference.is_some_and(|(own, other)| [own, other].contains(&&Segment::Wildcard))
    }

    /// The JSON pointers of the places that this path matches, whether or not a value is there.
    pub(crate) fn places(&self, document: &Value) -> Vec<String> {
        let mut places = vec![String::new()];
        for segment in &self.0 {
            let mut next = Vec::new();
            for place in places {
                let keys = match (segment, document.pointer(&place)) {
                    (Segment::Key(key), _) => vec![key.to_string()],
                    (Segment::Wildcard, Some(Value::Object(map))) => map.keys().cloned().collect(),
                    (Segment::Wildcard, Some(Value::Array(list))) => {
                        (0..list.len()).map(|index| index.to_string()).collect()
                    }
                    (Segment::Wildcard, _) => Vec::new(),
                };
                next.extend(keys.iter().map(|key| format!("{place}/{key}")));
            }
            places = next;
        }
        places
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spell = |segment: &Segment| match segment {
            Segment::Key(key) => *key,
            Segment::Wildcard => "*",
        };
        f.write_str(&self.0.iter().map(spell).collect::<Vec<_>>().join("."))
    }
}
