//! Tests across the reqsieve crates. This library runs the manual's Rust blocks as doc tests.

// The derive warns of mistakes through this lint, and rustdoc would hide that.
#![doc(test(attr(deny(deprecated), allow(unused))))]

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {
        /// The pages whose Rust blocks are tested, from the root of the repository. The tutorial's
        /// are the files of `examples/tutorial`, whose own tests compare them.
        pub const PAGES: &[&str] = &["docs/tutorial.md", $($path),*];

        $(
            #[cfg(doctest)]
            #[doc = include_str!(concat!("../../", $path))]
            mod $name {}
        )*
    };
}

pages! {
    readme: "README.md",
    architecture: "ARCHITECTURE.md",
    contributing: "CONTRIBUTING.md",
    security: "SECURITY.md",
    builds: "docs/builds.md",
    checks: "docs/checks.md",
    cli: "docs/cli.md",
    database: "docs/database.md",
    derive: "docs/derive.md",
    errors: "docs/errors.md",
    export: "docs/export.md",
    filters: "docs/filters.md",
    front_ends: "docs/front-ends.md",
    glossary: "docs/glossary.md",
    laravel: "docs/laravel.md",
    laravel_differences: "docs/laravel-differences.md",
    migrating: "docs/migrating.md",
    paging: "docs/paging.md",
    performance: "docs/performance.md",
    plugins: "docs/plugins.md",
    production: "docs/production.md",
    recipes: "docs/recipes.md",
    rules: "docs/rules.md",
    sources: "docs/sources.md",
    validator_and_garde: "docs/validator-and-garde.md",
    values: "docs/values.md",
    web: "docs/web.md",
}
