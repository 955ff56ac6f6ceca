use reqsieve::Sieve;

#[derive(Sieve)]
struct Fields {
    #[sieve(min = 3)]
    assigned: String,
    #[sieve("trim|email")]
    bare_string: String,
    #[sieve(in(["a"]))]
    keyword: String,
    #[sieve(label = "a", label = "b")]
    twice: String,
    #[sieve(skip, trim)]
    skipped: String,
    #[sieve(each(from = "get"))]
    entries: Vec<String>,
    first: String,
    #[serde(alias = "first")]
    aliased: String,
    #[serde(rename = "first")]
    second: String,
}

#[derive(Sieve)]
#[sieve(trim)]
struct FilterOnStruct {}

#[derive(Sieve)]
#[sieve(unknown = "keep")]
struct Keeps {}

#[derive(Sieve)]
#[serde(remote = "std::time::Duration")]
struct Remote {}

#[derive(Sieve)]
struct Endless(Vec<Endless>);

#[derive(Sieve)]
#[serde(tag = "type")]
enum Shape {
    Point(f64, f64),
}

#[derive(Sieve)]
#[serde(from = "String")]
struct Converted {
    #[sieve(trim)]
    name: String,
}

// A type with a mistake causes no further error where it is used.
#[derive(Sieve)]
struct Outer {
    fields: Fields,
    keeps: Keeps,
}

fn main() {}
