//! Which crates are reqsieve's own, the names that they go by, and what they were built without.

/// Marks every filter that this crate registers as built in, and so as
/// [replaceable](crate::plugin::Filter::replaceable). The filters and their translations count as
/// those of the named package.
#[doc(hidden)]
#[macro_export]
macro_rules! all_built_in {
    ($known_as:literal) => {
        const _: () = {
            $crate::__private::inventory::submit! { $crate::__private::BuiltInPackage { name: ::core::env!("CARGO_PKG_NAME"), known_as: $known_as } }
        };
    };
}

/// What [`all_built_in!`] submits.
#[derive(Debug)]
pub struct BuiltInPackage {
    /// The package's name in Cargo.
    pub name: &'static str,
    /// What `Filter::package` says. The four parts of `reqsieve-filters-std` go by that name.
    pub known_as: &'static str,
}

inventory::collect!(BuiltInPackage);

fn built_in(package: &str) -> Option<&'static BuiltInPackage> {
    inventory::iter::<BuiltInPackage>
        .into_iter()
        .find(|own| own.name == package)
}

pub(crate) fn is_built_in(package: &str) -> bool {
    built_in(package).is_some()
}

/// The name that a package goes by in registries and message files.
pub(crate) fn known_as(package: &'static str) -> &'static str {
    built_in(package).map_or(package, |own| own.known_as)
}

/// Built-in filters that the program was built without. `reqsieve-slim` submits these.
#[derive(Debug)]
pub struct UnpickedFilters {
    /// The cargo feature that brings them.
    pub feature: &'static str,
    /// Their names and aliases.
    pub names: &'static [&'static str],
}

inventory::collect!(UnpickedFilters);

/// The cargo feature that is off, and would bring a filter whose name `is_meant`.
pub(crate) fn missing_feature(is_meant: impl Fn(&str) -> bool) -> Option<&'static str> {
    let mut all = inventory::iter::<UnpickedFilters>.into_iter();
    let found = all.find(|unpicked| unpicked.names.iter().any(|name| is_meant(name)))?;
    Some(found.feature)
}

/// Whether two names are one crate's. Cargo takes `-` and `_` for the same.
pub(crate) fn is_same(one: &str, other: &str) -> bool {
    one.split(['-', '_']).eq(other.split(['-', '_']))
}

/// A filter's name with its crate, such as `acme_filters::code`.
pub(crate) fn qualified(package: &str, filter: &str) -> String {
    format!("{}::{filter}", package.replace('-', "_"))
}
