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
    /// The path that ends here, as the client spelt it.
    path: Option<Box<str>>,
    /// The paths without a further wildcard that end below here, by the branches at which they end.
    /// No more than [`MOST_MATCHES`] are kept.
    ends_below: Vec<usize>,
}

/// What the selected paths say about one field.
struct Found<'s> {
    /// The name of the innermost selected field that is this one or holds it.
    innermost: Option<String>,
    /// The branches that all its keys lead to.
    around: Vec<&'s Branch>,
}

fn keys_of(path: &str) -> impl Iterator<Item = &str> {
    path.split(['.', '[', ']']).filter(|key| !key.is_empty())
}

/// The path as it was spelt or, if it has wildcards, with the field's keys in their places.
fn filled_in(path: &str, keys: &[&str]) -> String {
    if keys_of(path).all(|key| key != "*") {
        return path.to_owned();
    }
    let filled = keys_of(path).enumerate();
    let filled = filled.map(|(at, key)| keys.get(at).copied().unwrap_or(key));
    filled.collect::<Vec<_>>().join(".")
}

impl Selection {
    /// Takes paths such as `items.0.sku`, or `items[0][sku]` as a form names it.
    pub fn new<'p>(paths: impl IntoIterator<Item = &'p str>) -> Self {
        let mut branches = Vec::new();
        for path in paths {
            if branches.is_empty() {
                branches.push(Branch::default());
            }
            let (mut here, mut since_wildcard) = (0, Vec::new());
            for key in keys_of(path) {
                since_wildcard.push(here);
                if key == "*" {
                    since_wildcard.clear();
                }
                let new = branches.len();
                here = *branches[here].by_key.entry(key.into()).or_insert(new);
                if here == new {
                    branches.push(Branch::default());
                }
            }
            if branches[here].path.is_some() {
                continue;
            }
            branches[here].path = Some(path.into());
            for above in since_wildcard {
                if branches[above].ends_below.len() < MOST_MATCHES {
                    branches[above].ends_below.push(here);
                }
            }
        }
        Self { branches }
    }

    /// Whether the field with these keys is selected, lies within one that is, or holds one.
    pub fn touches(&self, keys: &[&str]) -> bool {
        let found = self.find(keys);
        found.innermost.is_some() || !found.around.is_empty()
    }

    /// The name of the innermost selected field that is the one with these keys, or holds it.
    pub fn name_around(&self, keys: &[&str]) -> Option<String> {
        self.find(keys).innermost
    }

    /// The names of the selected fields within the one with these keys, if that one is missing. A
    /// wildcard finds nothing there.
    pub fn names_within(&self, keys: &[&str]) -> Vec<String> {
        let around = self.find(keys).around;
        let ends = around.iter().flat_map(|branch| &branch.ends_below);
        let paths = ends.filter_map(|end| self.branches[*end].path.as_deref());
        let names = paths.map(|path| filled_in(path, keys));
        names.take(MOST_MATCHES).collect()
    }

    fn find(&self, keys: &[&str]) -> Found<'_> {
        let mut matches: Vec<&Branch> = self.branches.first().into_iter().collect();
        let mut innermost = None;
        for depth in 0..=keys.len() {
            if matches.len() > MOST_MATCHES {
                return Found {
                    innermost: Some(keys.join(".")),
                    around: Vec::new(),
                };
            }
            let ended = matches.iter().find_map(|branch| branch.path.as_deref());
            innermost = ended.or(innermost);
            let Some(&key) = keys.get(depth) else { break };
            let spellings: &[&str] = if key == "*" { &["*"] } else { &[key, "*"] };
            let mut further = Vec::new();
            for branch in matches {
                let found = spellings.iter().filter_map(|key| branch.by_key.get(*key));
                further.extend(found.map(|position| &self.branches[*position]));
            }
            matches = further;
        }
        Found {
            innermost: innermost.map(|path| filled_in(path, keys)),
            around: matches,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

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
            let longest = alike.iter().map(|path| path.len()).filter(|length| *length <= field.len()).max();
            prop_assert_eq!(selection.name_around(&field), longest.map(|length| field[..length].join(".")));

            let rests = alike.iter().filter_map(|path| path.get(field.len()..));
            let rests = rests.filter(|rest| !rest.is_empty() && !rest.contains(&"*"));
            let within: BTreeSet<_> = rests.map(|rest| [&field[..], rest].concat().join(".")).collect();
            prop_assert_eq!(BTreeSet::from_iter(selection.names_within(&field)), within);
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
        assert!(selection.name_around(&["a"; 9]).is_some());
        assert!(!selection.touches(&["b"; 9]));
    }
}
