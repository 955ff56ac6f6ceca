//! What a filter's doc comments say, for `reqsieve filters` and the filter reference.

use super::Filter;
use crate::rule::shape;

/// The line of a constructor's doc comment under which the rule's arguments are listed.
const HEADING: &str = " # Rule arguments\n";

/// A constructor or a builder's method, as it was written.
#[derive(Debug)]
pub struct Function {
    /// Its name.
    pub name: &'static str,
    /// What is between its parentheses.
    pub parameters: &'static str,
    /// Its doc comment. Each line keeps the space after `///`.
    pub comment: &'static str,
}

impl Function {
    /// Such as `required_if(other, [values])`. Brackets mark a parameter that has the name of one of
    /// the rule's `arguments`, if that takes a list.
    fn call(&self, arguments: &[shape::Parameter]) -> String {
        let shown = self.parameters.split(',').filter_map(|parameter| {
            let name = parameter.split_once(':')?.0.trim();
            if arguments.iter().any(|own| own.name == name && own.list) {
                Some(format!("[{name}]"))
            } else {
                Some(name.to_owned())
            }
        });
        format!("{}({})", self.name, shown.collect::<Vec<_>>().join(", "))
    }
}

/// What [`define_filters!`](crate::define_filters) submits beside each filter.
#[derive(Debug)]
pub struct Definition {
    /// The filter, by its name and its module.
    pub filter: (&'static str, &'static str),
    /// Its typed constructor.
    pub constructor: Function,
    /// The methods of the constructor's builder.
    pub options: &'static [Function],
}

inventory::collect!(Definition);

/// One argument of a rule.
#[derive(Debug)]
pub struct ArgumentHelp {
    /// Its name in `name=value`.
    pub name: &'static str,
    /// Empty if the filter does not say.
    pub meaning: String,
    /// It takes a value, and may be left out.
    pub has_default: bool,
}

/// A filter's documentation. It is empty for one that `define_filters!` did not make.
#[derive(Debug, Default)]
pub struct FilterHelp {
    /// The rule's arguments, in their order.
    pub arguments: Vec<ArgumentHelp>,
    /// The Markdown that follows the list of arguments.
    pub details: String,
    /// A call of the typed constructor.
    pub constructor: Option<String>,
    /// A call of each method of its builder.
    pub options: Vec<String>,
}

impl FilterHelp {
    /// An argument that the constructor does not list means what the builder's method of its name does.
    pub fn of(filter: &Filter) -> Self {
        let mut definitions = inventory::iter::<Definition>.into_iter();
        let Some(found) = definitions.find(|own| own.filter == (filter.name(), filter.module()))
        else {
            return Self::default();
        };
        let section = found.constructor.comment.split(HEADING).nth(1);
        let section = section.unwrap_or_default().trim_start_matches('\n');
        let (list, details) = section.split_once("\n\n").unwrap_or((section, ""));
        let meaning = |name: &str| {
            let listed = list
                .split(" - `")
                .find_map(|item| item.strip_prefix(name)?.strip_prefix("`:"));
            let method = found.options.iter().find(|method| method.name == name);
            let text = listed.or(method.map(|method| method.comment));
            let words: Vec<_> = text.unwrap_or_default().split_whitespace().collect();
            words.join(" ")
        };
        let argument = |parameter: &shape::Parameter| ArgumentHelp {
            name: parameter.name,
            meaning: meaning(parameter.name),
            has_default: parameter.optional && !parameter.is_flag(),
        };
        let lines = details
            .lines()
            .map(|line| line.strip_prefix(' ').unwrap_or(line));
        let parameters = shape::parameters(filter);
        let call = |function: &Function| function.call(&parameters);
        Self {
            arguments: parameters.iter().map(argument).collect(),
            details: lines.collect::<Vec<_>>().join("\n"),
            constructor: Some(call(&found.constructor)),
            options: found.options.iter().map(call).collect(),
        }
    }
}
