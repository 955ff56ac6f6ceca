//! Mistakes that show when the rules are compiled. The broken types are generic, so that
//! `Registry::check_all` still passes in this program.

#![expect(dead_code)]

use reqsieve::{Registry, Sieve};

use super::{One, form};

fn error<T: Sieve<'static>>() -> String {
    T::rules(Registry::global()).unwrap_err().to_string()
}

#[test]
fn a_reference_to_no_field_is_refused() {
    #[derive(Debug, Sieve)]
    #[serde(rename_all = "camelCase")]
    struct Change<T> {
        new_password: T,
        #[allow(deprecated)]
        #[sieve(same("new_password"))]
        again: T,
    }
    #[derive(Sieve)]
    struct Deep<T> {
        list: Vec<One<T>>,
        #[sieve(rule = "in_array:list.*.w")]
        pick: T,
    }
    assert!(
        error::<Change<String>>().contains("calls `new_password`; did you mean `newPassword`?")
    );
    assert!(error::<Deep<String>>().contains("calls `w`"));
    assert_eq!(form::<Change<String>>("").unwrap_err().status(), 500);
}

/// The compiler warns of these, so they must be mistakes.
#[test]
fn text_is_no_bound_and_braces_name_no_field() {
    #[derive(Sieve)]
    #[allow(deprecated)]
    struct Bound<T> {
        #[sieve(max("{top}"))]
        top: T,
    }
    #[derive(Sieve)]
    #[allow(deprecated)]
    struct Nested<T> {
        #[sieve(with_fields(max("{top}")))]
        top: T,
    }
    #[derive(Sieve)]
    #[allow(deprecated)]
    struct Name<T> {
        top: T,
        #[sieve(same("{top}"))]
        same: T,
    }
    #[derive(Sieve)]
    #[allow(deprecated)]
    struct Order<T> {
        top: T,
        #[sieve(lt("{top}"))]
        less: T,
    }
    assert!(error::<Bound<u8>>().contains("expected a number"));
    assert!(error::<Nested<u8>>().contains("expected a number"));
    assert!(error::<Name<u8>>().contains("calls `{top}`"));
    assert!(error::<Order<u8>>().contains("calls `{top}`"));
}

#[test]
fn each_needs_entries_and_a_name_stands_once() {
    #[derive(Sieve)]
    struct Flat<T> {
        #[sieve(each(trim))]
        name: T,
    }
    #[derive(Sieve)]
    struct Twice<T> {
        v: T,
        #[sieve(flatten)]
        more: One<T>,
    }
    assert!(error::<Flat<String>>().contains("`each` needs a type that has entries"));
    assert!(error::<Twice<u8>>().contains("two fields of this name"));
}

#[test]
fn check_all_compiles_derived_types() {
    #[derive(Sieve)]
    struct Checked<'a> {
        #[sieve(rule = "doesnt_end_with:z")]
        name: &'a str,
    }
    // A filter that takes no arguments, in place of the one that the rule needs.
    let registry = Registry::new().with_validator("doesnt_end_with", "", |_, _| Ok(()));
    let error = registry.check_all().unwrap_err().to_string();
    assert!(error.contains("rule_errors.rs"), "{error}");
}
