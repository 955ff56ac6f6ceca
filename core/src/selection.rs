//! The fields that a client asks about in live validation.

use std::collections::HashMap;

/// How many of the selected paths may match a field's keys at once, through wildcards in different
/// places. A form has a few. Past this the field counts as selected, so that the work for one field
/// stays small, and the client is at worst told more than it asked.
const MOST_MATCHES: usize = 32;

/// Dotted paths, in which `*` stands for any one name or index.
///
/// They are kept as a tree, so that finding a field costs the same however many there are.
#[derive(Clone, Debug)]
pub struct Selection {
    /// The root comes first, unless there is no path at all.
    branches: Vec<Branch>,
}

/// What follows the start that some paths have in common.
#[derive(Clone, Debug, Default)]
struct Branch {
    /// Positions in [`Selection::branches`].
    by_key: HashMap<Box<str>, usize>,
    ends_a_path: bool,
}

/// How a field stands to the selected ones.
#[derive(PartialEq)]
enum Relation {
    Within,
    Around,
    Apart,
}

impl Selection {
    /// Takes paths such as `items.0.sku`, or `items[0][sku]` as a form names it.
    pub fn new<'p>(paths: impl IntoIterator<Item = &'p str>) -> Self {
        let mut branches = Vec::new();
        for path in paths {
            if branches.is_empty() {
                branches.push(Branch::default());
            }
            let mut here = 0;
            for key in path.split(['.', '[', ']']).filter(|key| !key.is_empty()) {
                let new = branches.len();
                here = *branches[here].by_key.entry(key.into()).or_insert(new);
                if here == new {
                    branches.push(Branch::default());
                }
            }
            branches[here].ends_a_path = true;
        }
        Self { branches }
    }

    /// Whether the field with these keys is selected, or lies within one that is.
    pub fn covers(&self, keys: &[&str]) -> bool {
        self.relation(keys) == Relation::Within
    }

    /// Whether it is [covered](Self::covers), or holds a selected field.
    pub fn touches(&self, keys: &[&str]) -> bool {
        self.relation(keys) != Relation::Apart
    }

    fn relation(&self, keys: &[&str]) -> Relation {
        let mut matches: Vec<&Branch> = self.branches.first().into_iter().collect();
        let mut keys = keys.iter();
        while !matches.is_empty() {
            if matches.len() > MOST_MATCHES || matches.iter().any(|branch| branch.ends_a_path) {
                return Relation::Within;
            }
            let Some(&key) = keys.next() else {
                return Relation::Around;
            };
            let spellings: &[&str] = if key == "*" { &["*"] } else { &[key, "*"] };
            let mut further = Vec::new();
            for branch in matches {
                let found = spellings.iter().filter_map(|key| branch.by_key.get(*key));
                further.extend(found.map(|position| &self.branches[*position]));
            }
            matches = further;
        }
        Relation::Apart
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn keys() -> impl Strategy<Value = Vec<&'static str>> {
        prop::collection::vec(prop::sample::select(&["a", "b", "0", "*"][..]), 0..4)
    }

    proptest! {
        #[test]
        fn the_tree_agrees_with_comparing_each_path(
            paths in prop::collection::vec(keys(), 0..5),
            field in keys(),
        ) {
            let dotted: Vec<_> = paths.iter().map(|path| path.join(".")).collect();
            let selection = Selection::new(dotted.iter().map(String::as_str));
            let begins_alike = |path: &&Vec<&str>| {
                path.iter().zip(&field).all(|(wanted, key)| *wanted == "*" || wanted == key)
            };
            let alike: Vec<_> = paths.iter().filter(begins_alike).collect();
            prop_assert_eq!(selection.touches(&field), !alike.is_empty());
            prop_assert_eq!(selection.covers(&field), alike.iter().any(|path| path.len() <= field.len()));
        }
    }

    #[test]
    fn a_field_that_very_many_wildcards_match_is_selected() {
        let path = |bits: u32| {
            let keys = (0..8).map(|bit| if bits >> bit & 1 == 0 { "a." } else { "*." });
            keys.collect::<String>() + "x"
        };
        let paths: Vec<_> = (0..256).map(path).collect();
        let selection = Selection::new(paths.iter().map(String::as_str));
        assert!(selection.covers(&["a"; 9]));
        assert!(!selection.touches(&["b"; 9]));
    }
}
