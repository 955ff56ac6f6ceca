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

impl From<String> for Converted {
    fn from(name: String) -> Self {
        Self { name }
    }
}

// No mistake hides another.
#[derive(Sieve)]
#[sieve(unknown = "keep", trim)]
struct Several {
    #[sieve(min = 3, label = "a", label = "b", looks_like_mail)]
    first: String,
    #[sieve(check = is_even)]
    second: String,
}

fn is_even(_: &u8) -> reqsieve::plugin::Verdict {
    Ok(())
}

// A type with a mistake causes no further error where it is used.
#[derive(Sieve)]
struct Outer {
    fields: Fields,
    keeps: Keeps,
}

#[derive(Sieve)]
struct NoConversion {
    #[sieve(show_error)]
    text: String,
}

fn main() {}
