//! The rules that a command is given.

use std::path::{Path, PathBuf};

use reqsieve::__private::decode_text;
use reqsieve::{Encoding, Registry, RuleSet, RuleSetBuilder};

use crate::failure::Failure;

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub(crate) struct RuleOptions {
    /// A rule file, TOML or JSON
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,

    /// One field's rule, such as 'age=required|integer|min:13' (repeat for more fields)
    #[arg(long, value_name = "FIELD=RULE", value_parser = field_and_rule)]
    rule: Vec<(String, String)>,
}

impl RuleOptions {
    /// `encoding` is for a rule file that is neither UTF-8 nor marked UTF-16.
    pub(crate) fn compile(
        &self,
        encoding: Option<Encoding>,
        registry: &Registry,
    ) -> Result<RuleSet, Failure> {
        let rules = match &self.rules {
            Some(path) => read(path, encoding)?,
            None => of_fields(&self.rule),
        };
        Ok(rules.build_with(registry)?)
    }
}

pub(crate) fn of_fields(fields: &[(String, String)]) -> RuleSetBuilder {
    let add =
        |all: RuleSetBuilder, (field, rule): &(String, String)| all.field(field, rule.as_str());
    fields.iter().fold(RuleSet::builder(), add)
}

pub(crate) fn field_and_rule(text: &str) -> Result<(String, String), &'static str> {
    match text.split_once('=') {
        Some((field, rule)) if !field.trim().is_empty() => {
            Ok((field.trim().to_owned(), rule.to_owned()))
        }
        _ => Err("write the field's name, `=` and its rule, as in 'age=required|integer'"),
    }
}

pub(crate) fn read(path: &Path, encoding: Option<Encoding>) -> Result<RuleSetBuilder, Failure> {
    let error = match RuleSetBuilder::from_file(path) {
        Ok(builder) => return Ok(builder),
        Err(error) => error,
    };
    let parse = match crate::input::extension(path).as_deref() {
        Some("toml") => RuleSetBuilder::from_toml,
        Some("json") => RuleSetBuilder::from_json,
        _ => return Err(error.into()),
    };
    let in_file =
        |cause: &dyn std::fmt::Display| Failure::new(format_args!("{}: {cause}", path.display()));
    match encoding.and_then(|_| std::fs::read(path).ok()) {
        Some(bytes) if decode_text(&bytes, None).is_err() => {
            let text = decode_text(&bytes, encoding).map_err(|error| in_file(&error))?;
            parse(&text).map_err(|error| in_file(&error))
        }
        _ => Err(error.into()),
    }
}
