//! The warnings that `strict` lets pass, and that only `deny_warnings` refuses.

use reqsieve::{Registry, RuleSetBuilder};

/// As [`super::assert_warns`], and checks which setting refuses each row.
#[track_caller]
fn assert_warns(rows: &[(&str, &str)]) {
    super::assert_warns(rows);
    let (strict, denying) = (
        Registry::new().with_strict(true),
        Registry::new().with_deny_warnings(true),
    );
    for (fields, _) in rows {
        let rules = RuleSetBuilder::from_toml(&format!("fields = {{ {fields} }}")).unwrap();
        assert!(
            rules.clone().strict(true).build_with(&strict).is_ok(),
            "{fields}"
        );
        assert!(
            rules.clone().deny_warnings(true).build().is_err(),
            "{fields}"
        );
        assert!(rules.build_with(&denying).is_err(), "{fields}");
    }
}

#[test]
fn a_default_defeats_sometimes() {
    assert_warns(&[
        (
            "v = 'sometimes|default:member|string'",
            "comes out as \"member\"",
        ),
        (
            "v = 'default_list:a|list|sometimes'",
            "comes out as [\"a\"]",
        ),
        ("v = 'sometimes|flag'", "comes out as false"),
        (
            "v = ['sometimes|secret|string', 'default:sesame']",
            "comes out as its default",
        ),
    ]);
}

#[test]
fn an_earlier_variant_takes_all_values_of_a_later_one() {
    let rows = [
        "a.fields.name = 'string', b.fields.city = 'string'",
        "a.fields.id = 'required|integer', b.fields = { id = 'required|integer|min:1', n = 'required' }",
        "a.fields = { id = 'required', n = 'string' }, b.fields.id = 'required|email'",
        "a = 'string', b = 'trim|email'",
        "a = 'string|max:9', b = 'string|max:9|alpha'",
        "a = 'integer', x = 'boolean', b = 'integer|min:1'",
        "a = 'object', b.fields.id = 'required'",
        "a = 'list', b = { rules = 'list', fields = { '*' = 'integer' } }",
        "a = '', b = 'integer'",
    ]
    .map(|variants| format!("v.variants = {{ {variants} }}"));
    let says = "`a` takes every value that is meant for `b`";
    assert_warns(&rows.each_ref().map(|row| (row.as_str(), says)));
}

#[test]
fn a_size_rule_compares_only_the_lengths_of_dates() {
    assert_warns(&[
        ("a = 'date', v = 'date|gte:a'", "with `after`"),
        ("a = 'date', v = 'string|lt:a'", "with `after`"),
        ("v = 'date|gt:2024-01-01'", "with `after`"),
        ("v = 'rfc3339|lte:{a}'", "with `after`"),
        ("v = 'date_format:H:i|gt:a'", "with `after`"),
        ("v = 'date_format:d.m.Y|gt:a'", "with `after`"),
        ("v = 'after:today|gt:a'", "with `after`"),
        (
            "'s.*.a' = 'date', 's.*.b' = 'string|gt:s.*.a'",
            "with `after`",
        ),
        ("v = 'semver|gte:a'", "compare versions"),
        ("v = 'duration|lt:a'", "compare durations"),
    ]);
}

#[test]
fn bounds_in_a_field_of_no_type_measure_different_things() {
    assert_warns(&[
        ("v = 'gt:0|max:50'", "`max` counts its characters"),
        ("v = 'required|trim|min:1|lte:50'", "`min` counts"),
        ("v = 'gte:1|between:1,50'", "`between` counts"),
        ("v = 'list|each:(gt:0|max:50)'", "`max` counts"),
    ]);
}

#[test]
fn a_condition_waits_for_a_value_that_never_comes() {
    assert_warns(&[
        (
            "k = 'in:firm,person', v = 'required_if:k,Firm'",
            "one of firm, person",
        ),
        (
            "k = 'required|in:a,b', v = 'exclude_unless:k,a,c'",
            "never \"c\"",
        ),
        (
            "k = 'string|trim|lower', v = 'prohibited_if:k,Firm'",
            "make that \"firm\"",
        ),
        ("k = 'integer', v = 'missing_if:k,many'", "fails `integer`"),
        ("k = 'integer|in:1,2', v = 'present_if:k,3'", "fails `in`"),
        (
            "k = 'boolean', v = 'required_unless:k,maybe'",
            "fails `boolean`",
        ),
        ("k = 'string', v = [{ required_if = ['k', 7] }]", "never 7"),
        (
            "k = 'list', 'k.*' = 'in:a,b', v = 'required_if:k,c'",
            "never \"c\"",
        ),
        (
            "'r.*.k' = 'in:a,b', 'r.*.v' = 'required_if:r.*.k,c'",
            "never \"c\"",
        ),
        (
            "p = { tag = 'k', variants = { cash = '' } }, v = 'required_if:p.k,Cash'",
            "never \"Cash\"",
        ),
    ]);
}
