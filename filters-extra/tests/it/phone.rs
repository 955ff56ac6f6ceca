use proptest::prelude::*;
use reqsieve_core::Pipeline;
use reqsieve_filters_extra::*;

use crate::support::*;

#[test]
fn numbers_are_read_as_people_write_them() {
    for (region, text, expected) in [
        ("GB", "+44 (0)20 7946 0958", "+442079460958"),
        ("gb", "0044 20 7946 0958", "+442079460958"),
        ("US", "1-202-555-0143", "+12025550143"),
        ("US", "(+44) 20 7946 0958", "+442079460958"),
        ("DE", "030/123456", "+4930123456"),
        ("IT", "02 1234 5678", "+390212345678"),
        ("GB", "+39 02 1234 5678", "+390212345678"),
        ("GB", "0039 02 1234 5678", "+390212345678"),
        ("AR", "011 15-2345-6789", "+5491123456789"),
        ("RU", "8 800 123 45 67", "+78001234567"),
        ("RU", "+7 800 123 45 67", "+78001234567"),
    ] {
        assert_eq!(cleaned(to_e164().region(region), text), expected, "{text}");
    }
}

#[test]
fn no_area_code_is_borrowed_from_a_region_that_shares_the_calling_code() {
    // Bermuda, Guernsey and Jersey would each complete one of these.
    let short = ["+1 292 5550", "+44 256789", "+44 (0)456789"];
    for rule in [
        phone(),
        to_e164(),
        phone().region("BM"),
        phone().region("GB"),
    ] {
        assert_verdicts(rule, &["+1 441 292 5550"], &short);
    }
    assert_verdicts(phone().region("US"), &[], &["292 5550", "011 1 292 5550"]);
    assert_verdicts(phone().region("GB"), &[], &["256789", "001 292 5550"]);
}

#[test]
fn other_text_is_never_dropped() {
    let bad = [
        "call +442079460958",
        "+442079460958 x12",
        "+442079460958<b>",
        "+1 800 FLOWERS",
        "++442079460958",
        "+",
    ];
    for rule in [phone(), phone().region("GB"), to_e164()] {
        assert_verdicts(rule, &["+44 20 7946 0958"], &bad);
    }
    assert_verdicts(to_e164().region("US"), &[], &[2_025_550_143_i64]);
    assert!(message(phone(), "020 7946 0958").contains("country code"));
    assert_bad_rule("phone:UK", "region");
}

proptest! {
    #[test]
    fn a_cleaned_number_stays_as_it_is(region in "GB|US|IT|AR|BR|RU|AU", text in r"\+?[0-9]{1,13}") {
        if let Ok(clean) = Pipeline::new(to_e164().region(region)).unwrap().check(text) {
            let clean = clean.as_str().unwrap();
            prop_assert_eq!(cleaned(to_e164(), clean), clean);
        }
    }
}
