//! The reference's subjects. Each is a folder or a crate of filters, so a new filter needs no entry here.

use reqsieve::plugin::Filter;

use super::built_in;

pub(super) struct Subject {
    pub(super) title: &'static str,
    /// The path of its module, after `reqsieve_filters_`.
    module: &'static str,
    /// The cargo feature of `reqsieve` that it needs.
    pub(super) feature: Option<&'static str>,
}

impl Subject {
    pub(super) fn holds(&self, filter: &Filter) -> bool {
        filter
            .module()
            .starts_with(&format!("reqsieve_filters_{}", self.module))
    }

    /// Its crate's name after `reqsieve-filters-`.
    pub(super) fn part(&self) -> &'static str {
        self.module.split("::").next().unwrap()
    }

    /// The cargo feature of `reqsieve-slim` that it needs.
    pub(super) fn feature_of_slim(&self) -> Option<&'static str> {
        match self.part() {
            "basic" => None,
            "extra" => self.feature,
            part => Some(part),
        }
    }

    /// Its filters, by name.
    pub(super) fn filters(&self) -> impl Iterator<Item = &'static Filter> {
        built_in().filter(|filter| self.holds(filter))
    }
}

const fn standard(module: &'static str, title: &'static str) -> Subject {
    Subject {
        title,
        module,
        feature: None,
    }
}

const fn extra(module: &'static str, feature: &'static str, title: &'static str) -> Subject {
    Subject {
        title,
        module,
        feature: Some(feature),
    }
}

pub(super) const ALL: &[Subject] = &[
    standard("basic::presence", "Presence"),
    standard("basic::types", "Types"),
    standard("basic::size", "Size and number"),
    standard("basic::compare", "Comparing"),
    standard("basic::lists", "Lists and maps"),
    standard("basic::text", "Text"),
    standard("patterns", "Patterns"),
    standard("formats", "Formats"),
    standard("basic::combine", "Combining"),
    standard("basic::sanitizers", "Sanitizers"),
    standard("php", "PHP's filters"),
    extra("extra::dates", "dates", "Dates"),
    extra("extra::files", "files", "Files"),
    extra("extra::database", "database", "Database"),
    extra("extra::html", "html", "HTML"),
    extra("extra::text", "text", "Unicode text"),
    extra("extra::phone", "phone", "Phone numbers"),
    extra("extra::codes", "codes", "Codes"),
];
