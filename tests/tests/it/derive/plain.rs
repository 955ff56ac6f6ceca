//! A value that needs no step goes straight into its field. A field with a `check` takes the long
//! way, and must come to the same.

use std::collections::BTreeSet;
use std::fmt::Debug;

use proptest::prelude::*;
use reqsieve::plugin::Verdict;
use reqsieve::{Form, Format, Input, Json, Patch, Report, Sieve};

#[derive(Debug, Sieve)]
#[sieve(rename_all = "lowercase")]
enum Letter {
    A,
    True,
}

#[derive(Debug, Sieve)]
#[expect(dead_code, reason = "it is only printed")]
struct Short(#[sieve(max(2))] String);

fn passes<T>(_: &T) -> Verdict {
    Ok(())
}

fn shown(result: Result<impl Debug, Report>) -> Result<String, String> {
    result
        .map(|made| format!("{made:?}"))
        .map_err(|report| report.render(Format::Problem))
}

macro_rules! fields {
    ($([$($attribute:tt)*] $ty:ty;)*) => {
        fn compare(input: &impl Input) {$({
            #[derive(Sieve)]
            struct Quick {
                #[sieve($($attribute)*)]
                v: $ty,
            }

            #[derive(Sieve)]
            struct Long {
                #[sieve(check = passes, $($attribute)*)]
                v: $ty,
            }

            let quick = shown(Quick::sieve(input).map(|made| made.v));
            let long = shown(Long::sieve(input).map(|made| made.v));
            assert_eq!(quick, long, "{}", stringify!($($attribute)* $ty));
        })*}
    };
}

fields! {
    [] String;
    [between(2, 3)] Option<String>;
    [default = "ab", max(2)] String;
    [default = "abc", max(2)] Box<str>;
    [blankable] Option<String>;
    [integer] Option<String>;
    [sometimes] Patch<Short>;
    [] u8;
    [between(1, 3)] Patch<i64>;
    [default = 2, max(2)] u16;
    [default = "3"] Option<i8>;
    [default] u32;
    [min(0)] f64;
    [max(2)] Option<f64>;
    [] bool;
    [default] bool;
    [default = true] bool;
    [boolean().strict()] Option<bool>;
    [] Option<Letter>;
    [default = "a"] Letter;
    [max(2), each(max(1))] Vec<String>;
    [default] Vec<Option<u8>>;
    [min(2)] Option<BTreeSet<bool>>;
    [] Vec<Vec<u8>>;
}

const SINGLE: &str =
    r#"null|true|false|-?[0-3](\.[05]|00|e0)?|"( |a|ab|é|éé|true|0|2|-0|2\.5|abcd|)""#;

proptest! {
    #[test]
    fn json_gives_the_same_by_the_long_way(
        key in "v|v|v|w",
        single in SINGLE,
        entries in prop::option::of(prop::collection::vec(SINGLE, 0..4)),
    ) {
        let value = entries.map_or(single, |entries| format!("[{}]", entries.join(",")));
        let text = format!(r#"{{"u":1,"{key}":{value}}}"#);
        compare(&Json::new(text.as_bytes()));
        compare(&Json::new(text.as_bytes()).exact());
    }

    #[test]
    fn a_form_gives_the_same_by_the_long_way(
        text in r"u=1(&(v|v|v\[\]|w)=(\+|a|ab|éé|true|Off|[-0]?[0-3](\.5?|00)?|%2B1|)){0,3}",
    ) {
        compare(&Form::query(text.as_bytes()));
    }
}
