//! Core's modules stand in the layers that `lib.rs` lists, and none may use a later one.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// A filter's two views of the engine may reach up: a file, and the module that it may use.
const EXCEPTIONS: [(&str, &str); 2] = [("plugin/binder.rs", "compile"), ("plugin/scope.rs", "run")];

struct Layers {
    of_module: HashMap<String, usize>,
    /// The module of each name that `lib.rs` re-exports.
    of_export: HashMap<String, String>,
}

impl Layers {
    fn read(lib: &str) -> Self {
        let (mut of_module, mut of_export, mut layer) = (HashMap::new(), HashMap::new(), 0);
        for line in lib.lines() {
            layer += usize::from(line.starts_with("// Layer:"));
            let module = line.trim_start_matches("pub ").strip_prefix("mod ");
            if let Some(name) = module.and_then(|rest| rest.strip_suffix(';')) {
                of_module.insert(name.to_owned(), layer);
            }
        }
        for export in lib.split("\npub use ").skip(1) {
            let export = export.split(';').next().unwrap();
            let mut words = export.split(|c: char| !c.is_alphanumeric() && c != '_');
            let module = words.next().unwrap();
            of_export.extend(words.map(|name| (name.to_owned(), module.to_owned())));
        }
        Self {
            of_module,
            of_export,
        }
    }

    /// The modules of later layers that a file uses.
    fn upward_uses(&self, file: &str, source: &str) -> Vec<String> {
        let own = file.split(['/', '.']).next().unwrap();
        let depth = file.matches('/').count() + usize::from(!file.ends_with("/mod.rs"));
        let mut names = Vec::new();
        names_from_root(source.parse().unwrap(), depth, &mut names);
        let modules = names
            .iter()
            .map(|name| self.of_export.get(name).unwrap_or(name));
        modules
            .filter(|module| match self.of_module.get(*module) {
                Some(layer) => *layer > self.of_module[own],
                // All else at the root is a macro, but for these ways around the check.
                None => ["*", "self", "__private"].contains(&module.as_str()),
            })
            .filter(|module| !EXCEPTIONS.contains(&(file, module)))
            .cloned()
            .collect()
    }
}

/// What follows `crate::`, or as many `super::` as lead there. A macro's `$crate` is left out,
/// since it is expanded elsewhere, and so are unit tests.
fn names_from_root(tokens: TokenStream, depth: usize, names: &mut Vec<String>) {
    let (mut supers, mut is_at_root, mut previous) = (0, false, String::new());
    let mut opens_module = false;
    for token in tokens {
        let text = match &token {
            TokenTree::Group(_) => String::new(),
            other => other.to_string(),
        };
        match (&token, &*text) {
            (_, ":") => continue,
            (_, "crate") => is_at_root = previous != "$",
            (_, "super") => (supers, is_at_root) = (supers + 1, supers + 1 == depth),
            (TokenTree::Group(_), _) if previous == "tests" => {}
            (TokenTree::Group(group), _) if is_at_root && group.delimiter() == Delimiter::Brace => {
                let mut is_first = true;
                for token in group.stream() {
                    names.extend(is_first.then(|| token.to_string()));
                    is_first = token.to_string() == ",";
                }
            }
            (TokenTree::Group(group), _) => {
                names_from_root(group.stream(), depth + usize::from(opens_module), names)
            }
            _ if is_at_root => names.push(text.clone()),
            _ => {}
        }
        if !matches!(&*text, "crate" | "super") {
            (supers, is_at_root) = (0, false);
        }
        opens_module = previous == "mod";
        previous = text;
    }
}

fn source_files(folder: &Path, prefix: &str) -> Vec<(String, String)> {
    let read = |entry: fs::DirEntry| {
        let name = format!("{prefix}{}", entry.file_name().display());
        match entry.path() {
            path if path.is_dir() => source_files(&path, &format!("{name}/")),
            path => vec![(name, fs::read_to_string(path).unwrap())],
        }
    };
    fs::read_dir(folder)
        .unwrap()
        .map(Result::unwrap)
        .flat_map(read)
        .collect()
}

#[test]
fn no_module_uses_a_later_layer() {
    let layers = Layers::read(include_str!("../src/lib.rs"));
    let files = source_files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), "");
    let faults: Vec<_> = files
        .iter()
        .filter(|(file, _)| file != "lib.rs")
        .map(|(file, source)| (file, layers.upward_uses(file, source)))
        .filter(|(_, modules)| !modules.is_empty())
        .collect();
    assert!(files.len() > 50 && faults.is_empty(), "{faults:#?}");
}

#[test]
fn every_way_to_name_a_later_layer_is_found() {
    let layers = Layers::read(include_str!("../src/lib.rs"));
    for (file, source, module) in [
        ("value/mod.rs", "use crate::run::Place;", "run"),
        ("value/mod.rs", "use crate::{Value, Report};", "report"),
        (
            "value/mod.rs",
            "use crate::{path::{Key}, run::{Mode}};",
            "run",
        ),
        (
            "path.rs",
            "fn f() { super::RuleSet::builder(); }",
            "rule_set",
        ),
        ("rule/file.rs", "use super::super::Registry;", "registry"),
        ("plugin/scope.rs", "use crate::compile::Plan;", "compile"),
        ("path.rs", "use crate::*;", "*"),
    ] {
        assert_eq!(layers.upward_uses(file, source), [module], "{source}");
    }
    assert!(
        layers
            .upward_uses("run/mod.rs", "use crate::{Report, compile::Plan};")
            .is_empty()
    );
}
