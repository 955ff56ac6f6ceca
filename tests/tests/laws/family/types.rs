//! The types. A rule that is added here is said again in `invariants.rs`.
//!
//! serde's derives fill them without any rule, which gives `Validate` values that fail.

use std::collections::{BTreeMap, BTreeSet};
use std::convert::Infallible;
use std::fmt;
use std::marker::PhantomData;
use std::net::IpAddr;
use std::str::FromStr;

use reqsieve::plugin::{Verdict, ensure};
use reqsieve::{Patch, Sieve, Validate};
use serde::{Deserialize, Serialize};

/// The code of every `check` function's fault.
pub(crate) const CHECK_CODE: &str = "check_function";

fn checked(holds: bool) -> Verdict {
    ensure(holds).map_err(|fault| fault.code(CHECK_CODE))
}

type Seat = u32;
type BySeat = BTreeMap<u32, u8>;
type MaybeEven = Option<Even>;

/// Each member may be left out, so that an input can be about one or two.
#[derive(Debug, Deserialize, Serialize, Sieve, Validate)]
pub(crate) struct Family {
    pub(super) order: Option<Order>,
    pub(super) search: Option<Search>,
    pub(super) alarm: Option<Alarm>,
    #[serde(default)]
    pub(super) internal: Vec<Internal>,
    #[serde(default)]
    pub(super) external: Vec<External>,
    #[serde(default)]
    pub(super) adjacent: Vec<Adjacent>,
    #[serde(default)]
    pub(super) terms: Vec<Term>,
    pub(super) tree: Option<Tree>,
    pub(super) page: Option<Page<Even>>,
    #[sieve(default, keys(max(100)))]
    #[serde(default)]
    pub(super) seats: BTreeMap<Seat, Country>,
    #[sieve(default, keys(max(100)))]
    #[serde(default)]
    pub(super) aliased: BySeat,
    #[sieve(keys(max(100)))]
    #[expect(
        clippy::box_collection,
        reason = "the box must not hide the type of the keys"
    )]
    pub(super) boxed: Option<Box<BTreeMap<u32, u8>>>,
    #[sieve(default, each(keys(max(100))))]
    #[serde(default)]
    pub(super) rows: Vec<BTreeMap<u32, u8>>,
    #[serde(default)]
    pub(super) prices: BTreeMap<Country, Even>,
    #[serde(default)]
    pub(super) owners: BTreeMap<Id<u8>, u8>,
    #[serde(default)]
    pub(super) pointed: BTreeMap<CountryAlias, u8>,
    #[sieve(min(2), each(trim, lower))]
    pub(super) guests: Option<BTreeSet<String>>,
    #[sieve(size(2))]
    pub(super) numbers: Option<BTreeSet<u8>>,
    #[sieve(between(2, 3))]
    pub(super) countries: Option<BTreeSet<Country>>,
    #[sieve(default = 2, between(1, 3))]
    pub(super) level: u8,
    #[sieve(trim, max(3))]
    #[serde(default, skip_serializing_if = "Patch::is_absent")]
    pub(super) nickname: Patch<String>,
    #[serde(default)]
    pub(super) evens: Vec<MaybeEven>,
    #[sieve(secret, one_of(["1234", "4321", "sesame"]), message = "{value} is none of {values}")]
    pub(super) pin: Option<String>,
    #[sieve(secret)]
    pub(super) vault: Option<Vault>,
    #[sieve(default, secret, each(one_of(["ab", "sesame"])))]
    #[serde(default)]
    pub(super) codes: Vec<String>,
    pub(super) login: Option<Login>,
}

#[derive(Debug, Deserialize, Serialize, Sieve, Validate)]
pub(super) struct Order {
    #[sieve(trim, between(1, 3))]
    #[serde(alias = "title")]
    pub(super) name: String,
    #[sieve(required_if("flag", [true]))]
    pub(super) count: Option<u8>,
    pub(super) flag: bool,
    ratio: f32,
    size: Size,
    host: Option<IpAddr>,
    #[sieve(max(3), distinct, each(trim, lower))]
    pub(super) tags: Vec<String>,
    #[sieve(keys(max(1)))]
    pub(super) lines: BTreeMap<String, Line>,
    pair: (u8, bool),
}

#[derive(Debug, Deserialize, Serialize, Sieve, Validate)]
#[serde(rename_all = "lowercase")]
enum Size {
    Unit,
    Blue,
}

#[derive(Debug, Deserialize, Serialize, Sieve, Validate)]
#[serde(deny_unknown_fields)]
pub(super) struct Line {
    #[sieve(default = 1, min(1))]
    pub(super) a: i8,
    #[sieve(gte("a"))]
    pub(super) b: Option<u16>,
}

/// Flattens a struct, two `Option`s and a map.
#[derive(Debug, Deserialize, Serialize, Sieve, Validate)]
pub(super) struct Search {
    #[sieve(max(3))]
    pub(super) q: String,
    #[serde(flatten)]
    pub(super) paging: Paging,
    #[serde(flatten)]
    pub(super) span: Option<Span>,
    #[serde(flatten)]
    pub(super) near: Option<Near>,
    #[serde(flatten)]
    #[sieve(max(1), each(upper))]
    pub(super) rest: BTreeMap<String, String>,
}

#[derive(Debug, Deserialize, Serialize, Sieve, Validate)]
pub(super) struct Paging {
    #[sieve(default = 3, between(1, 5))]
    pub(super) limit: u8,
}

#[derive(Debug, Deserialize, Serialize, Sieve, Validate)]
#[sieve(check = Self::is_ordered)]
pub(super) struct Span {
    pub(super) from: u8,
    #[sieve(max(100))]
    pub(super) to: u8,
}

impl Span {
    fn is_ordered(&self) -> Verdict {
        checked(self.from <= self.to)
    }
}

#[derive(Debug, Deserialize, Serialize, Sieve, Validate)]
pub(super) struct Near {
    #[sieve(check = is_north)]
    pub(super) lat: i8,
    #[sieve(max(1))]
    pub(super) lon: i8,
}

fn is_north(lat: &i8) -> Verdict {
    checked(*lat > 0)
}

/// Flattens two enums.
#[derive(Debug, Deserialize, Serialize, Sieve, Validate)]
pub(super) struct Alarm {
    #[sieve(max(23))]
    pub(super) at: u8,
    #[serde(flatten)]
    pub(super) target: Internal,
    #[serde(flatten)]
    pub(super) repeat: Option<External>,
}

#[derive(Debug, Deserialize, Serialize, Sieve, Validate)]
#[serde(tag = "t", rename_all = "lowercase")]
pub(super) enum Internal {
    Unit,
    One(Line),
    Span(Span),
    Named {
        #[sieve(alpha)]
        x: String,
    },
}

#[derive(Debug, Deserialize, Serialize, Sieve, Validate)]
#[serde(rename_all = "lowercase")]
pub(super) enum External {
    Unit,
    #[serde(alias = "uno")]
    One(#[sieve(min(1))] u8),
    Two(Country, Even),
    Span(Span),
}

#[derive(Debug, Deserialize, Serialize, Sieve, Validate)]
#[serde(tag = "t", content = "c", rename_all = "lowercase")]
pub(super) enum Adjacent {
    Unit,
    One(Even),
    Named { x: Country },
}

/// It has no `check`, which would make its rule set choose another variant.
#[derive(Debug, Deserialize, Serialize, Sieve, Validate)]
#[serde(untagged)]
pub(super) enum Term {
    Small(#[sieve(max(5))] u8),
    Word(#[sieve(min(2))] String),
    Sum { a: Box<Term>, b: Vec<Term> },
    List(Vec<Term>),
}

#[derive(Debug, Deserialize, Serialize, Sieve, Validate)]
pub(super) struct Tree {
    #[sieve(trim, max(3))]
    pub(super) name: String,
    #[sieve(default, max(2))]
    #[serde(default)]
    pub(super) kids: Vec<Tree>,
    pub(super) next: Option<Box<Tree>>,
}

#[derive(Debug, Deserialize, Serialize, Sieve, Validate)]
pub(super) struct Page<T> {
    #[sieve(min(1))]
    pub(super) entries: Vec<T>,
    #[sieve(default = 2, max(5))]
    pub(super) size: u8,
}

#[derive(Debug, Deserialize, Serialize, Sieve, Validate)]
#[sieve(max(8), check = Self::is_even)]
pub(super) struct Even(pub(super) u8);

impl Even {
    fn is_even(&self) -> Verdict {
        checked(self.0.is_multiple_of(2))
    }
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize, Sieve, Validate)]
#[sieve(trim, upper, size(2))]
pub(super) struct Country(pub(super) String);

type CountryAlias = Country;

impl fmt::Display for Country {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl FromStr for Country {
    type Err = Infallible;

    fn from_str(code: &str) -> Result<Self, Infallible> {
        Ok(Self(code.to_owned()))
    }
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize, Sieve, Validate)]
#[serde(transparent)]
pub(super) struct Id<T> {
    #[sieve(lower, max(3))]
    pub(super) text: String,
    #[sieve(skip)]
    of: PhantomData<T>,
}

impl<T> fmt::Display for Id<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl<T> FromStr for Id<T> {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(Self {
            text: text.to_owned(),
            of: PhantomData,
        })
    }
}

/// It is secret only because the field that holds it is.
#[derive(Debug, Deserialize, Serialize, Sieve, Validate)]
pub(super) struct Vault {
    #[sieve(one_of(["ab", "sesame"]))]
    pub(super) word: String,
    #[sieve(max(86421), message = "{value} is over {max}")]
    pub(super) number: u32,
    #[sieve(default)]
    #[serde(default)]
    pub(super) more: Vec<Compartment>,
}

#[derive(Debug, Deserialize, Serialize, Sieve, Validate)]
#[serde(tag = "t", rename_all = "lowercase")]
pub(super) enum Compartment {
    Key {
        #[sieve(one_of(["ab", "sesame"]))]
        key: String,
    },
}

#[derive(Debug, Deserialize, Serialize, Sieve, Validate)]
pub(super) struct Login {
    #[sieve(rule = "any:(secret|equals:sesame),(size:1)")]
    pub(super) user: String,
    #[serde(flatten)]
    pub(super) credentials: Credentials,
}

#[derive(Debug, Deserialize, Serialize, Sieve, Validate)]
pub(super) struct Credentials {
    pub(super) password: Password,
    #[sieve(same("password"))]
    pub(super) again: Option<String>,
}

#[derive(Debug, Deserialize, Serialize, Sieve, Validate)]
#[sieve(secret, max(4), not_in(["sesame"]), message = "{value} is weak")]
pub(super) struct Password(pub(super) String);
