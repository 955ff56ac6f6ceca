//! `derive/src/table/generated.rs`, made from the registry.

use std::path::Path;

use reqsieve::Pipeline;
use reqsieve::plugin::{Filter, FilterKind, Kinds};
use reqsieve_core::__private::{Definition, NamespaceName, inventory};

use super::built_in;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

const INTRODUCTION: &str = "\
// Generated: REQSIEVE_UPDATE_DOCS=1 cargo test -p reqsieve-tests --test it registry

use super::Effect::*;
use super::Kind::*;
use super::Parameter::*;
use super::{Constructor, Crossing, Namespace};
";

/// A function of `reqsieve::filters`.
pub(super) struct Constructor {
    pub(super) name: String,
    pub(super) filter: &'static Filter,
    /// Each parameter's type, without spaces.
    types: Vec<String>,
    /// The name of each method of its builder, and the types of its parameters.
    options: Vec<(&'static str, Vec<String>)>,
}

fn types_in(parameters: &str) -> Vec<String> {
    let parameters = parameters.split(',');
    let types = parameters.filter_map(|parameter| Some(parameter.split_once(':')?.1));
    types.map(|ty| ty.split_whitespace().collect()).collect()
}

/// The constructor that `define_filters!` has made for each filter.
fn main_constructors() -> Vec<Constructor> {
    let constructor = |filter: &'static Filter| {
        let definition = inventory::iter::<Definition>
            .into_iter()
            .find(|definition| definition.filter == (filter.name(), filter.module()))
            .unwrap();
        let options = definition.options.iter();
        Constructor {
            name: definition.constructor.name.to_owned(),
            filter,
            types: types_in(definition.constructor.parameters),
            options: options
                .map(|method| (method.name, types_in(method.parameters)))
                .collect(),
        }
    };
    built_in().map(constructor).collect()
}

/// Further constructors, such as `clamp_min`, are plain functions that the registry never sees. So
/// they are read from the source: a `pub fn` that returns a `Rule`, and names its filter in a call of that.
fn further_constructors(path: &Path, found: &mut Vec<Constructor>) {
    if path.is_dir() {
        for entry in path.read_dir().unwrap() {
            further_constructors(&entry.unwrap().path(), found);
        }
        return;
    }
    if path.extension().is_none_or(|extension| extension != "rs") {
        return;
    }
    let source = std::fs::read_to_string(path).unwrap();
    for function in source.split("\npub fn ").skip(1) {
        let (name, rest) = function.split_once('(').unwrap();
        if !rest.split_once('{').unwrap().0.ends_with("-> Rule ") {
            continue;
        }
        let (parameters, rest) = rest.split_once(')').unwrap();
        let (_, call) = rest.split_once("Rule::").expect(name);
        let filter = call.split('"').nth(1).unwrap();
        found.push(Constructor {
            name: name.to_owned(),
            filter: built_in().find(|known| known.name() == filter).unwrap(),
            types: types_in(parameters),
            options: Vec::new(),
        });
    }
}

/// The kinds of value that there can be once the filter has passed.
fn kinds_after(filter: &Filter) -> Vec<Kinds> {
    let each_kind = [
        Kinds::NULL,
        Kinds::BOOL,
        Kinds::NUMBER,
        Kinds::NUMERIC_TEXT,
        Kinds::NON_NUMERIC_TEXT,
        Kinds::LIST,
        Kinds::MAP,
        Kinds::FILE,
    ];
    let takes = filter.get_takes().unwrap_or(Kinds::ANY);
    let changes = filter.get_changes().unwrap_or(Kinds::ANY);
    let after = |kind: Kinds| match filter.get_gives() {
        Some(gives) if changes.overlaps(kind) => gives,
        _ => kind,
    };
    let taken = each_kind.into_iter().filter(|kind| takes.overlaps(*kind));
    taken.map(after).collect()
}

/// The kinds of Rust type that can be read from a value which has passed the filter.
fn suits(filter: &Filter) -> String {
    // A sanitizer runs before the type's own conversion, and a validator after it.
    let boolean = match filter.kind() {
        FilterKind::Sanitizer => Kinds::SCALAR.or(Kinds::LIST),
        _ => Kinds::BOOL,
    };
    let types = [
        // A number keeps the text that it was sent as.
        ("Text", Kinds::TEXT.or(Kinds::NUMBER)),
        ("Number", Kinds::NUMERIC),
        ("Bool", boolean),
        ("List", Kinds::LIST),
        // A form makes a list of the keys 0, 1, 2.
        ("Map", Kinds::CONTAINER),
        ("File", Kinds::FILE),
    ];
    let after = kinds_after(filter);
    // Any type may be in an `Option`, which a filter that takes only null would suit.
    let is_suited =
        |kinds: Kinds| after == [Kinds::NULL] || after.iter().any(|passed| passed.overlaps(kinds));
    let suited = types.iter().filter(|(_, kinds)| is_suited(*kinds));
    suited.map(|(name, _)| *name).collect::<Vec<_>>().join(", ")
}

fn effect(filter: &Filter) -> &'static str {
    match (filter.kind(), filter.get_changes(), filter.get_gives()) {
        (FilterKind::Sanitizer, Some(_), None) => "Cleans",
        (FilterKind::Sanitizer, ..) => "Converts",
        _ => "Keeps",
    }
}

fn because(filter: &Filter) -> String {
    match (filter.get_takes(), filter.get_changes(), filter.get_gives()) {
        (_, None, Some(gives)) => format!("gives {gives}"),
        (takes, ..) => format!("takes {}", takes.unwrap_or(Kinds::ANY)),
    }
}

fn loads(rule: &str) -> bool {
    Pipeline::new(rule).is_ok()
}

fn warns(rule: &str) -> bool {
    Pipeline::new(rule).is_ok_and(|rule| !rule.warnings().is_empty())
}

fn is_number(ty: &str) -> bool {
    ty == "usize" || ty.contains("<Size>") || ty.contains("Operand<Number")
}

impl Constructor {
    /// Its filter as a rule string, with the same text for every argument.
    fn with_all(&self, argument: &str) -> String {
        let arguments = vec![argument; self.types.len()].join(",");
        format!("{}:{arguments}", self.filter.name())
    }

    /// Its filter as a rule string with one bound. The other end of a range is far from that.
    fn with_bound(&self, position: usize, bound: u8) -> String {
        let name = self.filter.name();
        match (self.types.len(), position) {
            (1, _) => format!("{name}:{bound}"),
            (_, 0) => format!("{name}:{bound},99"),
            _ => format!("{name}:0,{bound}"),
        }
    }

    fn parameter(&self, ty: &str) -> String {
        if ty.contains("<FieldPath>") {
            "Field".to_owned()
        } else if ty.contains("<Rule>") {
            "Rule".to_owned()
        } else if ty.contains("<Size>") {
            let (unit, field) = (loads(&self.with_all("2MB")), loads(&self.with_all("other")));
            // The macro takes a unit to mean a file.
            assert_eq!(unit, warns(&format!("string|{}", self.with_all("2MB"))));
            format!("Bound {{ unit: {unit}, field: {field} }}")
        } else {
            "Other".to_owned()
        }
    }

    fn takes_only_numbers(&self) -> bool {
        self.types.iter().all(|ty| is_number(ty))
    }

    fn is_range(&self) -> bool {
        let name = self.filter.name();
        self.types.len() == 2
            && self.takes_only_numbers()
            && loads(&format!("{name}:3,5"))
            && !loads(&format!("{name}:5,3"))
    }

    fn row(&self) -> String {
        let parameters: Vec<_> = self.types.iter().map(|ty| self.parameter(ty)).collect();
        let mut options = Vec::new();
        for (method, types) in &self.options {
            if let [ty] = &types[..]
                && (ty.contains("<FieldPath>") || ty.contains("<Rule>"))
            {
                options.push(format!("({method:?}, {})", self.parameter(ty)));
            }
        }
        format!(
            "    Constructor {{ name: {:?}, effect: {}, suits: &[{}], because: {:?}, parameters: &[{}], options: &[{}], is_range: {} }},\n",
            self.name,
            effect(self.filter),
            suits(self.filter),
            because(self.filter),
            parameters.join(", "),
            options.join(", "),
            self.is_range(),
        )
    }
}

/// Asks the rules' own warnings about each pair of bounds.
fn crossings(constructors: &[Constructor]) -> String {
    let mut bounds = Vec::new();
    for constructor in constructors {
        if constructor.filter.kind() == FilterKind::Validator && constructor.takes_only_numbers() {
            bounds.extend((0..constructor.types.len()).map(|position| (constructor, position)));
        }
    }
    let mut rows = String::new();
    for (low, low_at) in &bounds {
        for (high, high_at) in &bounds {
            let rule = |from, to| {
                let (first, second) =
                    (low.with_bound(*low_at, from), high.with_bound(*high_at, to));
                format!("{first}|{second}")
            };
            let warns_on_numbers = |rule: String| warns(&format!("numeric|{rule}"));
            if warns_on_numbers(rule(5, 3)) {
                rows += &format!(
                    "    Crossing {{ low: ({:?}, {low_at}), high: ({:?}, {high_at}), when_equal: {}, only_numbers: {} }},\n",
                    low.name,
                    high.name,
                    warns_on_numbers(rule(4, 4)),
                    !warns(&rule(5, 3)),
                );
            }
        }
    }
    rows
}

fn namespaces() -> String {
    let mut all: Vec<_> = inventory::iter::<NamespaceName>.into_iter().collect();
    all.sort_by_key(|namespace| namespace.name);
    let row = |NamespaceName { name, mistaken_for }: &NamespaceName| {
        format!("    Namespace {{ name: {name:?}, mistaken_for: &{mistaken_for:?} }},\n")
    };
    all.into_iter().map(row).collect()
}

/// Every function of `reqsieve::filters` that makes a rule, by name.
pub(super) fn all_constructors() -> Vec<Constructor> {
    let mut constructors = main_constructors();
    for folder in ["filters-std", "filters-extra/src"] {
        further_constructors(&Path::new(ROOT).join(folder), &mut constructors);
    }
    constructors.sort_by(|one, other| one.name.cmp(&other.name));
    constructors
}

fn table() -> String {
    let crossings = crossings(&main_constructors());
    let constructors: String = all_constructors().iter().map(Constructor::row).collect();
    let namespaces = namespaces();
    format!(
        "{INTRODUCTION}
pub(super) const CONSTRUCTORS: &[Constructor] = &[\n{constructors}];

pub(crate) const CROSSINGS: &[Crossing] = &[\n{crossings}];

pub(crate) const NAMESPACES: &[Namespace] = &[\n{namespaces}];
"
    )
}

/// Checks that a generated file holds this text, or writes it there if that is asked for.
pub(super) fn assert_is_current(file: &str, text: &str) {
    let path = Path::new(ROOT).join(file);
    if std::env::var_os("REQSIEVE_UPDATE_DOCS").is_some_and(|value| value == "1") {
        std::fs::write(&path, text).unwrap();
    }
    let saved = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(
        saved == text,
        "{file} is stale: run this test with REQSIEVE_UPDATE_DOCS=1"
    );
}

#[test]
fn the_table_of_the_derive_is_current() {
    assert_is_current("derive/src/table/generated.rs", &table());
}
