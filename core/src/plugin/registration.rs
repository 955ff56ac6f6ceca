//! How a crate's filters reach every registry of the program.

use super::Filter;
use crate::package;

/// Adds filters to every [`Registry`](crate::Registry) of the program. Separate several with commas.
/// [`define_filters!`](crate::define_filters) does this too, and makes their typed constructors.
///
/// A crate that the program never names is not linked and registers nothing; `use the_crate as _;`
/// is enough.
#[macro_export]
macro_rules! register {
    ($($filter:expr),+ $(,)?) => {$(
        const _: () = {
            const FILTER: $crate::plugin::Filter = $filter;
            $crate::__private::inventory::submit! { $crate::__private::Registration::new(FILTER.in_module(::core::module_path!()), ::core::env!("CARGO_PKG_NAME")) }
        };
    )+};
}

/// What [`register!`] submits.
#[derive(Debug)]
pub struct Registration(pub(crate) Filter);

#[doc(hidden)]
impl Registration {
    pub const fn new(mut filter: Filter, package: &'static str) -> Self {
        filter.package = package;
        Self(filter)
    }
}

inventory::collect!(Registration);

/// The filters that the program's crates have registered.
pub(crate) fn registered() -> impl Iterator<Item = Filter> {
    inventory::iter::<Registration>
        .into_iter()
        .map(|&Registration(mut filter)| {
            filter.is_built_in = package::is_built_in(filter.package);
            filter.package = package::known_as(filter.package);
            filter.replaceable |= filter.is_built_in;
            filter
        })
}

/// Whether a plugin's constructor must name its crate to be sure of running its own filter.
///
/// A filter that is replaceable, as each built-in one is, leaves its constructor to the filter that
/// replaces it.
pub(crate) fn is_contested(package: &str, name: &str) -> bool {
    if package::is_built_in(package) {
        return false;
    }
    let (mut own, mut rivals) = (None, Vec::new());
    for Registration(filter) in inventory::iter::<Registration> {
        if filter.names().any(|claimed| claimed == name) {
            if filter.package == package {
                own = Some(filter);
            } else {
                rivals.push(filter);
            }
        }
    }
    let replaces = |rival: &&Filter| !rival.replaceable && !package::is_built_in(rival.package);
    own.is_some_and(|own| {
        let is_replaced = own.replaceable && rivals.iter().any(replaces);
        !rivals.is_empty() && !is_replaced
    })
}
