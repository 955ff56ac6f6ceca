//! The reference's subjects. Each is a folder of filters, so a new filter needs no entry here.

use reqsieve::plugin::Filter;

use super::built_in;

pub(super) struct Subject {
    pub(super) title: &'static str,
    folder: &'static str,
    /// In `filters-extra`, a folder is named like its cargo feature.
    pub(super) feature: Option<&'static str>,
}

impl Subject {
    pub(super) fn holds(&self, filter: &Filter) -> bool {
        filter.module().split("::").nth(1) == Some(self.folder)
            && self.feature.is_some() == (filter.package() == "reqsieve-filters-extra")
    }

    /// Its filters, by name.
    pub(super) fn filters(&self) -> impl Iterator<Item = &'static Filter> {
        built_in().filter(|filter| self.holds(filter))
    }
}

const fn standard(folder: &'static str, title: &'static str) -> Subject {
    Subject {
        title,
        folder,
        feature: None,
    }
}

const fn extra(folder: &'static str, title: &'static str) -> Subject {
    Subject {
        title,
        folder,
        feature: Some(folder),
    }
}

pub(super) const ALL: &[Subject] = &[
    standard("presence", "Presence"),
    standard("types", "Types"),
    standard("size", "Size and number"),
    standard("compare", "Comparing"),
    standard("lists", "Lists and maps"),
    standard("text", "Text"),
    standard("formats", "Formats"),
    standard("combine", "Combining"),
    standard("sanitizers", "Sanitizers"),
    standard("php", "PHP's filters"),
    extra("dates", "Dates"),
    extra("files", "Files"),
    extra("database", "Database"),
    extra("html", "HTML"),
    extra("text", "Unicode text"),
    extra("phone", "Phone numbers"),
    extra("codes", "Codes"),
];
