//! Arguments that cannot work: a field that the struct lacks, text for a number, a range that runs
//! backwards.

use syn::spanned::Spanned;
use syn::{BinOp, Expr};

use super::Mistake;
use super::literal::{self, Amount};
use crate::attributes::{Filter, ungrouped};
use crate::table::Parameter;

/// The mistakes in a filter's arguments, and in those of the filters within it.
pub(super) fn wrong(filter: &Filter, siblings: Option<&[String]>) -> Vec<Mistake> {
    let mut search = Search {
        siblings,
        found: Vec::new(),
    };
    search.filter(filter);
    search.found
}

struct Search<'s> {
    siblings: Option<&'s [String]>,
    found: Vec<Mistake>,
}

impl Search<'_> {
    fn filter(&mut self, filter: &Filter) {
        let Some(constructor) = filter.constructor() else {
            return;
        };
        for (argument, parameter) in filter.arguments.iter().zip(constructor.parameters) {
            self.argument(argument, *parameter);
        }
        for call in &filter.methods {
            let mut options = constructor.options.iter();
            let option = options.find(|(name, _)| call.method == name);
            let parameter = option.map_or(Parameter::Other, |(_, parameter)| *parameter);
            for argument in &call.args {
                self.argument(argument, parameter);
            }
        }
        if constructor.is_range
            && let [min, max] = &filter.arguments[..]
            && let (Some(min), Some(max)) = (Amount::of(min), Amount::of(max))
            && min.is_above(&max)
        {
            let message = format!("the minimum {min} is above the maximum {max}; swap them");
            self.found.push(Mistake::certain(filter.span(), message));
        }
    }

    fn argument(&mut self, argument: &Expr, parameter: Parameter) {
        if let Some(path) = literal::field_path(argument) {
            return self.field(argument, &path);
        }
        match (ungrouped(argument), parameter) {
            (Expr::Array(list), _) => {
                for entry in &list.elems {
                    self.argument(entry, parameter);
                }
            }
            (Expr::Binary(both), Parameter::Rule) if matches!(both.op, BinOp::BitOr(_)) => {
                self.argument(&both.left, parameter);
                self.argument(&both.right, parameter);
            }
            (_, Parameter::Rule) => {
                if let Some(nested) = Filter::of(argument) {
                    self.filter(&nested);
                }
            }
            _ => {
                if let Some(text) = literal::text(argument) {
                    self.text(argument, &text, parameter);
                }
            }
        }
    }

    fn text(&mut self, argument: &Expr, text: &str, parameter: Parameter) {
        let Parameter::Bound { unit, field } = parameter else {
            if parameter == Parameter::Field {
                self.field(argument, text);
            }
            return;
        };
        if Amount::parse(text).is_some_and(|amount| unit || amount.unit.is_empty()) {
            return;
        }
        if field {
            return self.field(argument, text.trim());
        }
        let name = text.trim().trim_matches(['{', '}']);
        let is_field = name != text.trim()
            || self
                .siblings
                .is_some_and(|names| names.iter().any(|known| known == name));
        let advice = match name.split_once(':') {
            _ if !is_field && unit => ", or a file size such as \"2MB\"".to_owned(),
            _ if !is_field => String::new(),
            Some((namespace, path)) => {
                format!(
                    "; for that value, write `FieldPath::in_namespace({namespace:?}, {path:?})`"
                )
            }
            None => format!("; for that field's value, write `FieldPath::new({name:?})`"),
        };
        let message = format!("{text:?} is no bound: expected a number{advice}");
        self.found.push(Mistake::certain(argument.span(), message));
    }

    /// Only the path's first name is checked, since the macro does not see other types' fields.
    fn field(&mut self, argument: &Expr, path: &str) {
        let Some(siblings) = self.siblings else {
            return;
        };
        // A namespace, or a name with a dot in it.
        if path.contains([':', '\\']) {
            return;
        }
        let name = path.split('.').next().unwrap_or(path).trim();
        if name == "*" || siblings.iter().any(|known| known == name) {
            return;
        }
        let advice = nearest(name, siblings)
            .map(|meant| format!("; did you mean `{meant}`?"))
            .unwrap_or_default();
        let message = format!("the struct has no field that a client calls `{name}`{advice}");
        self.found.push(Mistake::certain(argument.span(), message));
    }
}

/// The name that differs by little more than its case and punctuation.
fn nearest<'n>(written: &str, names: &'n [String]) -> Option<&'n String> {
    let fold = |name: &str| {
        name.to_lowercase()
            .replace(|c: char| !c.is_alphanumeric(), "")
    };
    let written = fold(written);
    let distance = |name: &String| strsim::damerau_levenshtein(&written, &fold(name));
    let nearest = names.iter().min_by_key(|name| distance(name))?;
    (distance(nearest) <= written.len().div_ceil(4)).then_some(nearest)
}
