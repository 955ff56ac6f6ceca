#![allow(dead_code)]

use std::collections::HashMap;

use reqsieve::plugin::FieldPath;
use reqsieve::{Patch, Sieve};
use serde::Deserialize;

type Age = u32;

#[derive(Sieve)]
struct Id(u64);

#[derive(Sieve)]
struct Kinds<'a, T> {
    #[sieve(email)]
    number: u32,
    #[sieve(trim, url, lower)]
    alias: Option<Age>,
    #[sieve(uuid)]
    newtype: Patch<Id>,
    #[sieve(split(","), email)]
    list: Vec<T>,
    #[sieve(integer)]
    numbers: Vec<u8>,
    #[sieve(each(each(min(1))))]
    flags: HashMap<String, Vec<bool>>,
    #[sieve(each(trim))]
    text: &'a str,
    #[sieve(keys(alpha))]
    keyless: Vec<u8>,
    #[sieve(max("2MB"))]
    unit: String,
    #[sieve(from_str, image)]
    parsed: std::net::IpAddr,
    #[allow(deprecated)]
    #[sieve(email)]
    allowed: u32,
}

#[derive(Sieve)]
#[sieve(email)]
struct Newtype(u32);

#[derive(Sieve)]
#[serde(rename_all = "camelCase")]
struct Arguments {
    password: String,
    #[sieve(same("pasword"))]
    first_name: String,
    #[sieve(required_with(["password", "first_name"]))]
    listed: Option<String>,
    #[sieve(not(gt("floor")), max(FieldPath::new("top.0")))]
    nested: u8,
    #[sieve(between(5, 3))]
    range: u8,
    #[sieve(min(5), max(3.5))]
    pair: f64,
    #[sieve(gt(5), max(5))]
    open: u8,
    #[sieve(min("three"), max("{range}"))]
    text: u8,
    #[sieve(from = "query")]
    page: u8,
}

#[derive(Sieve)]
#[sieve(from = "header")]
struct Headers {}

#[derive(Sieve)]
enum Variants {
    Named {
        #[sieve(from = "body", same("other"))]
        text: String,
    },
    #[sieve(email)]
    Unnamed(u8),
}

#[derive(Deserialize, Sieve)]
struct Skips<T> {
    own: T,
    #[sieve(skip)]
    count: u32,
}

#[allow(deprecated)]
#[derive(Sieve)]
struct Allowed {
    #[sieve(email, between(5, 3))]
    number: u32,
}

#[derive(Deserialize, Sieve)]
#[sieve(strict)]
struct Strict {
    #[sieve(email)]
    kind: Option<Age>,
    #[sieve(same("knid"))]
    name: u8,
    #[sieve(between(5, 3))]
    range: u8,
    #[sieve(min(5), max(3))]
    pair: u8,
    #[sieve(min("three"))]
    text: u8,
    #[sieve(from = "query")]
    page: u8,
    #[sieve(skip)]
    count: u32,
    #[allow(deprecated)]
    #[sieve(skip)]
    meant: u32,
}

fn main() {}
