use std::str::FromStr;

use reqsieve::{Sieve, Valid, Validate};
use serde::{Deserialize, Deserializer};

struct Sealed;

impl FromStr for Sealed {
    type Err = ();

    fn from_str(_: &str) -> Result<Self, ()> {
        Ok(Self)
    }
}

fn doubled<'de, D: Deserializer<'de>>(from: D) -> Result<u8, D::Error> {
    u8::deserialize(from).map(|half| half * 2)
}

#[derive(Sieve, Validate)]
struct Order {
    #[serde(deserialize_with = "doubled")]
    #[sieve(max(5))]
    pairs: u8,
    #[sieve(from_str, max(5))]
    sealed: Sealed,
}

#[derive(Sieve, Validate)]
#[sieve(strict)]
struct Signup {
    #[sieve(email)]
    age: Valid<u8>,
}

fn main() {}
