//! `reqsieve filters`.

use reqsieve::__private::FilterHelp;
use reqsieve::plugin::{Filter, FilterKind};
use reqsieve::{Map, Registry, Value};

use crate::failure::Failure;
use crate::output::text::{BAD, DIM, GOOD, NAME, escaped, width};
use crate::output::{Mode, Printer};

/// List the filters, or show one with its arguments and examples
#[derive(clap::Args)]
pub(crate) struct Filters {
    /// The filter to show
    name: Option<String>,
}

impl Filters {
    pub(crate) fn run(&self, printer: &mut Printer) -> Result<(), Failure> {
        let registry = Registry::global();
        // Two plugins with one name would otherwise just be missing from the list.
        registry.check_all()?;
        let filters = match &self.name {
            Some(name) => vec![registry.get(name)?],
            None => registry.filters().copied().collect(),
        };
        match (printer.mode(), filters.as_slice()) {
            (Mode::Json, _) => printer.value(&Value::List(filters.iter().map(data).collect())),
            (Mode::Text, [filter]) => printer.text(&details(filter)),
            (Mode::Text, _) => printer.text(&table(&filters)),
        }
        Ok(())
    }
}

fn kind(filter: &Filter) -> &'static str {
    match filter.kind() {
        FilterKind::Validator => "validator",
        FilterKind::Sanitizer => "sanitizer",
        _ => "modifier",
    }
}

fn data(filter: &Filter) -> Value<'static> {
    Value::Map(Map::from_iter([
        ("name", Value::from(filter.name())),
        ("kind", kind(filter).into()),
        ("crate", filter.package().into()),
        (
            "aliases",
            Value::List(filter.get_aliases().iter().copied().collect()),
        ),
        ("usage", filter.usage().into()),
        ("summary", filter.get_summary().into()),
        (
            "examples",
            Value::List(
                filter
                    .get_examples()
                    .iter()
                    .map(ToString::to_string)
                    .collect(),
            ),
        ),
    ]))
}

/// Each filter's name and the first sentence of its summary.
fn table(filters: &[Filter]) -> String {
    let column = filters
        .iter()
        .map(|filter| width(filter.name()))
        .max()
        .unwrap_or(0);
    let rows = filters.iter().map(|filter| {
        let sentence = filter
            .get_summary()
            .split_inclusive(". ")
            .next()
            .unwrap_or_default();
        format!(
            "{NAME}{:column$}{NAME:#}  {}\n",
            filter.name(),
            escaped(sentence.trim_end())
        )
    });
    rows.collect::<String>()
        + &format!("\n{DIM}`reqsieve filters NAME` shows arguments and examples.{DIM:#}\n")
}

fn details(filter: &Filter) -> String {
    let mut out = format!(
        "{NAME}{}{NAME:#}\n{DIM}{} from {}",
        filter.usage(),
        kind(filter),
        filter.package()
    );
    if !filter.get_aliases().is_empty() {
        out += &format!(", also called {}", filter.get_aliases().join(", "));
    }
    out += &format!("{DIM:#}\n\n{}\n\n", escaped(filter.get_summary()));
    let kinds = filter.kinds_in_words();
    if !kinds.is_empty() {
        out += &format!("{kinds}\n\n");
    }
    out += &help(filter);
    for example in filter.get_examples() {
        let (style, sign) = if example.passes() {
            (GOOD, '✓')
        } else {
            (BAD, '✗')
        };
        out += &format!(
            "  {style}{sign}{style:#} {}\n",
            escaped(&example.to_string())
        );
    }
    out
}

/// The arguments, the message and the typed constructor, as far as the filter has them.
fn help(filter: &Filter) -> String {
    let help = FilterHelp::of(filter);
    let explained = help
        .arguments
        .iter()
        .filter(|argument| !argument.meaning.is_empty());
    let arguments = explained.map(|argument| {
        format!(
            "  {NAME}{}{NAME:#}: {}\n",
            argument.name,
            escaped(&argument.meaning)
        )
    });
    let details = help
        .details
        .lines()
        .map(|line| format!("{}\n", escaped(line)));
    let mut facts = String::new();
    if !filter.get_message().is_empty() {
        facts += &format!("Message: {}\n", escaped(filter.get_message()));
    }
    if let Some(constructor) = &help.constructor {
        let options: String = help
            .options
            .iter()
            .map(|call| format!("[.{call}]"))
            .collect();
        facts += &format!("In Rust: {constructor}{options}\n");
    }
    let blocks = [arguments.collect(), details.collect(), facts];
    let filled = blocks.into_iter().filter(|block| !block.is_empty());
    filled.map(|block| block + "\n").collect()
}
