//! One row of the sweep: an input, and two ways to make the same checked value of it.

use std::fmt::Debug;
use std::hint::black_box;
use std::rc::Rc;

use garde::Validate;
use reqsieve::{Json, Sieve};
use reqsieve_benches::dice::Dice;
use serde::Deserialize;
use serde::de::DeserializeOwned;

/// How many values a row's input has.
pub(crate) const LENGTH: usize = 1000;
pub(crate) const LETTERS: &str = "abcdefghijklmnopqrstuvwxyz";

/// Makes the JSON of one value.
pub(crate) type Make = fn(&mut Dice) -> String;

pub(crate) struct Row {
    pub(crate) name: &'static str,
    pub(crate) ours: Box<dyn Fn()>,
    pub(crate) peer: Box<dyn Fn()>,
    /// Panics unless both sides read the same value.
    pub(crate) verify: Box<dyn Fn()>,
}

/// A type that both sides can read.
pub(crate) trait Model:
    for<'a> Sieve<'a> + DeserializeOwned + PartialEq + Debug + 'static
{
}
impl<T: for<'a> Sieve<'a> + DeserializeOwned + PartialEq + Debug + 'static> Model for T {}

#[derive(Debug, PartialEq, Deserialize, Sieve)]
pub(crate) struct List<T> {
    pub(crate) values: Vec<T>,
}

impl Row {
    pub(crate) fn new<T: PartialEq + Debug + 'static>(
        name: &'static str,
        input: String,
        ours: fn(&[u8]) -> Option<T>,
        peer: fn(&[u8]) -> Option<T>,
    ) -> Self {
        let input: Rc<[u8]> = input.into_bytes().into();
        let job = |read: fn(&[u8]) -> Option<T>| {
            let input = Rc::clone(&input);
            Box::new(move || drop(black_box(read(black_box(&input)))))
        };
        Self {
            name,
            ours: job(ours),
            peer: job(peer),
            verify: Box::new(move || {
                let read = ours(&input);
                assert!(read.is_some(), "{name}: reqsieve refuses the input");
                assert!(read == peer(&input), "{name}: the two sides differ");
            }),
        }
    }

    /// Values of a type without filters, against `serde_json`.
    pub(crate) fn of<T: Model>(name: &'static str, make: Make) -> Self {
        Self::new(name, list(make), sieved::<T>, deserialized::<T>)
    }

    /// Values of a type with filters, against `serde_json` and garde. Both must refuse `wrong`.
    pub(crate) fn checked<T: Model + Validate<Context = ()>>(
        name: &'static str,
        make: Make,
        wrong: &str,
    ) -> Self {
        let mut row = Self::new(name, list(make), sieved::<T>, validated::<T>);
        let wrong = format!(r#"{{"values":[{wrong}]}}"#);
        row.verify = Box::new(move || {
            (row.verify)();
            assert_eq!(sieved::<T>(wrong.as_bytes()), None, "{name}");
            assert_eq!(validated::<T>(wrong.as_bytes()), None, "{name}");
        });
        row
    }
}

fn list(make: Make) -> String {
    let mut dice = Dice::new(1);
    let values: Vec<_> = (0..LENGTH).map(|_| make(&mut dice)).collect();
    format!(r#"{{"values":[{}]}}"#, values.join(","))
}

fn sieved<T: Model>(json: &[u8]) -> Option<List<T>> {
    List::sieve(&Json::new(json).exact()).ok()
}

fn deserialized<T: Model>(json: &[u8]) -> Option<List<T>> {
    serde_json::from_slice(json).ok()
}

fn validated<T: Model + Validate<Context = ()>>(json: &[u8]) -> Option<List<T>> {
    deserialized::<T>(json).filter(|list| list.values.validate().is_ok())
}

/// A word in quotes.
pub(crate) fn word(dice: &mut Dice) -> String {
    format!("\"{}\"", dice.text(LETTERS, 3, 16))
}

pub(crate) fn small(dice: &mut Dice) -> String {
    dice.between(1, 120).to_string()
}

pub(crate) fn ipv4(dice: &mut Dice) -> String {
    let [a, b, c, d] = [(); 4].map(|()| dice.between(1, 254));
    format!("\"{a}.{b}.{c}.{d}\"")
}

pub(crate) fn ipv6(dice: &mut Dice) -> String {
    let [a, b, c] = [(); 3].map(|()| dice.below(0x1_0000));
    format!("\"2001:db8:{a:x}::{b:x}:{c:x}\"")
}

pub(crate) fn url(dice: &mut Dice) -> String {
    let [host, path] = [(); 2].map(|()| dice.text(LETTERS, 3, 10));
    format!("\"https://{host}.example.com/{path}?page={}\"", small(dice))
}
