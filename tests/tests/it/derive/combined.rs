//! Where the derive's features meet.
#![allow(dead_code)]

use std::collections::BTreeMap;
use std::marker::PhantomData;
use std::str::FromStr;

use futures_util::FutureExt;
use reqsieve::plugin::{Verdict, ensure};
use reqsieve::{Blame, Json, Limits, Services, Sieve};

fn read<T: for<'a> Sieve<'a>>(json: &str) -> Result<T, String> {
    T::sieve(&Json::new(json.as_bytes())).map_err(|report| report.to_string())
}

#[test]
fn a_number_outside_its_type_is_told_the_fields_own_bounds() {
    #[derive(Debug, Sieve)]
    struct Book {
        #[sieve(max(1000))]
        price: u32,
    }

    assert_eq!(
        read::<Book>(r#"{"price":-1}"#).unwrap_err(),
        "price must be between 0 and 1000"
    );
}

#[test]
fn a_key_types_check_runs_on_each_key() {
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Sieve)]
    #[sieve(check = Self::is_even)]
    struct Even(u8);

    impl Even {
        fn is_even(&self) -> Verdict {
            ensure(self.0.is_multiple_of(2))
        }
    }

    impl FromStr for Even {
        type Err = std::num::ParseIntError;

        fn from_str(text: &str) -> Result<Self, Self::Err> {
            text.parse().map(Self)
        }
    }

    assert!(read::<BTreeMap<Even, u8>>(r#"{"2":1}"#).is_ok());
    assert_eq!(
        read::<BTreeMap<Even, u8>>(r#"{"2":1,"3":1}"#).unwrap_err(),
        "3 is not valid"
    );
}

#[test]
fn key_rules_that_cannot_run_are_an_error() {
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Sieve)]
    struct Code<const N: usize>(#[sieve(max(N))] String, #[sieve(skip)] PhantomData<()>);

    impl<const N: usize> FromStr for Code<N> {
        type Err = ();

        fn from_str(text: &str) -> Result<Self, ()> {
            Ok(Self(text.to_owned(), PhantomData))
        }
    }

    let error = read::<BTreeMap<Code<2>, u8>>(r#"{"long":1}"#).unwrap_err();
    assert!(error.contains("cannot run on a map's keys"), "{error}");
}

#[test]
fn async_checks_on_a_recursive_struct_do_not_copy_the_input_for_each_level() {
    #[derive(Clone, Debug, Sieve)]
    #[sieve(async_check = passes)]
    struct Post {
        text: Option<String>,
        reply: Option<Box<Post>>,
    }

    async fn passes(_: &Post) -> Result<(), Blame> {
        Ok(())
    }

    let status = |length: usize| {
        let last = format!(r#"{{"text":"{}"}}"#, "x".repeat(length));
        let thread = r#"{"reply":"#.repeat(100) + &last + &"}".repeat(100);
        let input = Json::new(thread.as_bytes()).limits(Limits::new().nesting(128));
        let rules = Post::rules(reqsieve::Registry::global()).unwrap();
        let checked = rules.check_with(&input, &Services::new()).now_or_never();
        checked.unwrap().err().map(|report| report.status())
    };
    assert_eq!(status(5000), None);
    let memory = allocation_counter::measure(|| assert_eq!(status(1 << 20), Some(413)));
    assert!(memory.bytes_max < 40 << 20, "{memory:?}");
}
