//! Which filter a name means, where several crates may have registered it.
//!
//! Say `reqsieve-filters-std` and `acme` each register `ipv4`, and `acme` and `other` each register
//! `code`. Then `ipv4` means acme's, since a built-in filter is replaceable. `code` means neither
//! until the application prefers one. `acme::code` and `other::code` always work.

use std::collections::BTreeMap;

use crate::RuleError;
use crate::laravel::is_spelling_of;
use crate::package;
use crate::plugin::{Filter, Registered};
use crate::rule_error::suggestion;

/// Every name and alias of a registry.
#[derive(Clone, Default)]
pub(crate) struct Names {
    all: BTreeMap<&'static str, Name>,
    /// The preferred crates that register no filter.
    unknown_preferences: Vec<String>,
}

#[derive(Clone, Default)]
struct Name {
    /// The filters that crates have registered under it, in the order of the crates' names.
    claims: Vec<Filter>,
    /// What the name means without a crate. `None` while the claims clash.
    meaning: Option<Registered>,
    /// The application has chosen the meaning.
    is_settled: bool,
}

impl Name {
    /// The claims that no other replaces.
    fn strongest(&self) -> Vec<Filter> {
        let mut claims = self.claims.clone();
        if claims.iter().any(|filter| !filter.replaceable) {
            claims.retain(|filter| !filter.replaceable);
        }
        claims
    }

    fn claim_of(&self, package: &str) -> Option<Filter> {
        let is_own = |filter: &&Filter| package::is_same(filter.package, package);
        self.claims.iter().rfind(is_own).copied()
    }
}

fn entry(filter: Filter) -> Registered {
    Registered {
        filter,
        closure: None,
    }
}

impl Names {
    pub(super) fn of(filters: impl Iterator<Item = Filter>) -> Self {
        let mut names = Self::default();
        for filter in filters {
            for name in filter.names() {
                let claims = &mut names.all.entry(name).or_default().claims;
                let position = claims.partition_point(|other| other.package <= filter.package);
                claims.insert(position, filter);
            }
        }
        for name in names.all.values_mut() {
            if let [only] = name.strongest()[..] {
                name.meaning = Some(entry(only));
            }
        }
        names
    }

    /// Adds a filter of the application's.
    pub(super) fn add(&mut self, added: &Registered) {
        for name in added.filter.names() {
            let name = self.all.entry(name).or_default();
            name.meaning = Some(added.clone());
            name.is_settled = true;
        }
    }

    pub(super) fn prefer(&mut self, package: &str) {
        let mut is_known = false;
        for name in self.all.values_mut() {
            let Some(filter) = name.claim_of(package) else {
                continue;
            };
            is_known = true;
            if !name.is_settled {
                name.meaning = Some(entry(filter));
                name.is_settled = true;
            }
        }
        if !is_known {
            self.unknown_preferences.push(package.to_owned());
        }
    }

    /// The filter that each main name means.
    pub(super) fn filters(&self) -> impl Iterator<Item = &Filter> {
        self.all.iter().filter_map(|(text, name)| {
            let filter = &name.meaning.as_ref()?.filter;
            (filter.name == *text).then_some(filter)
        })
    }

    /// What a name without a crate means.
    pub(super) fn bare(&self, name: &str) -> Option<&Registered> {
        self.all.get(name)?.meaning.as_ref()
    }

    /// The filter that a rule means by `name` or `some_crate::name`.
    pub(super) fn find(&self, written: &str, is_laravel: bool) -> Result<Registered, RuleError> {
        let is_respelled = |known: &str| is_laravel && is_spelling_of(written, known);
        let respelled = || self.all.iter().find(|(known, _)| is_respelled(known));
        if let Some((text, name)) = self.all.get_key_value(written).or_else(respelled) {
            return name.meaning.clone().ok_or_else(|| clash(text, name));
        }
        if let Some((package, name)) = written.split_once("::") {
            return self.find_in(package, name);
        }
        let feature = package::missing_feature(|known| known == written || is_respelled(known));
        Err(RuleError::new(match feature {
            Some(feature) => {
                format!("unknown filter `{written}`: it needs reqsieve's cargo feature `{feature}`")
            }
            None => format!(
                "unknown filter `{written}`{} (a built-in filter may need its cargo feature; a plugin crate that the program never names is not linked: add `use the_crate as _;`)",
                suggestion(written, self.all.keys().copied())
            ),
        }))
    }

    fn find_in(&self, package: &str, name: &str) -> Result<Registered, RuleError> {
        if let Some(filter) = self.all.get(name).and_then(|name| name.claim_of(package)) {
            return Ok(entry(filter));
        }
        let mut own = Vec::new();
        for (text, name) in &self.all {
            if name.claim_of(package).is_some() {
                own.push(*text);
            }
        }
        Err(RuleError::new(if own.is_empty() {
            format!(
                "unknown filter `{package}::{name}`: {}",
                self.not_linked(package)
            )
        } else {
            let near = suggestion(name, own);
            format!("the crate `{package}` has no filter `{name}`{near}")
        }))
    }

    fn not_linked(&self, package: &str) -> String {
        let claims = self.all.values().flat_map(|name| &name.claims);
        format!(
            "no crate `{package}` registers a filter{} (a crate that the program never names is not linked: add `use the_crate as _;`)",
            suggestion(package, claims.map(|filter| filter.package))
        )
    }

    /// A warning for each built-in filter that a plugin has replaced unasked, with that plugin's filter.
    pub(crate) fn replacements(&self) -> Vec<(Filter, RuleError)> {
        let mut found = Vec::new();
        for (text, name) in &self.all {
            let built_in = name.claims.iter().find(|filter| filter.is_built_in);
            if let (Some(built_in), Some(Registered { filter, .. })) = (built_in, &name.meaning)
                && !filter.is_built_in
                && !name.is_settled
            {
                let (plugin, original) = (filter.package, built_in.package);
                let warning = RuleError::new(format_args!(
                    "the crate `{plugin}` replaces the built-in filter `{text}`; choose one with `Registry::prefer(\"{plugin}\")` or `Registry::prefer(\"{original}\")`"
                ));
                found.push((*filter, warning));
            }
        }
        found
    }

    /// Every warning about the names.
    pub(crate) fn warnings(&self) -> Vec<RuleError> {
        let mut warnings = Vec::new();
        for (_, warning) in self.replacements() {
            warnings.push(warning);
        }
        for package in &self.unknown_preferences {
            warnings.push(RuleError::new(format_args!(
                "`Registry::prefer(\"{package}\")` does nothing: {}",
                self.not_linked(package)
            )));
        }
        warnings
    }
}

fn clash(text: &str, name: &Name) -> RuleError {
    let (mut packages, mut spellings) = (Vec::new(), Vec::new());
    for filter in name.strongest() {
        packages.push(format!("`{}`", filter.package));
        spellings.push(format!("`{}`", package::qualified(filter.package, text)));
    }
    RuleError::new(format_args!(
        "the crates {} each register a filter `{text}`: write {}, or choose one with `Registry::prefer`",
        packages.join(" and "),
        spellings.join(" or ")
    ))
}
