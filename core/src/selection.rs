//! The fields that a client asks about in live validation.

/// Dotted paths, in which `*` stands for any one name or index.
#[derive(Clone, Debug)]
pub struct Selection(Vec<Vec<String>>);

impl Selection {
    /// Takes paths such as `items.0.sku`, or `items[0][sku]` as a form names it.
    pub fn new<'p>(paths: impl IntoIterator<Item = &'p str>) -> Self {
        let keys = |path: &str| {
            let keys = path.split(['.', '[', ']']).filter(|key| !key.is_empty());
            keys.map(str::to_owned).collect::<Vec<_>>()
        };
        Self(paths.into_iter().map(keys).collect())
    }

    /// Whether the field with these keys is selected, or lies within one that is.
    pub fn covers(&self, keys: &[&str]) -> bool {
        let covers = |path: &Vec<String>| path.len() <= keys.len() && begin_alike(path, keys);
        self.0.iter().any(covers)
    }

    /// Whether it is [covered](Self::covers), or holds a selected field.
    pub fn touches(&self, keys: &[&str]) -> bool {
        self.0.iter().any(|path| begin_alike(path, keys))
    }
}

fn begin_alike(path: &[String], keys: &[&str]) -> bool {
    let mut pairs = path.iter().zip(keys);
    pairs.all(|(wanted, key)| wanted == "*" || wanted == key)
}
