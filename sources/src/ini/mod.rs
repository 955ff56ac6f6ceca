//! `.ini` files. [`prepare`] rewrites a file for rust-ini, which parses it, and [`reading`] makes
//! values of its entries.

mod dialect;
mod folder;
mod mysql;
mod php;
mod prepare;
mod python;
mod reading;
mod tree;

use std::collections::HashSet;

use elsa::sync::FrozenMap;
use ini::Ini;
use reqsieve_core::__private::{Consumer, ConsumerId};
use reqsieve_core::Value;

pub use self::dialect::IniDialect;
pub(crate) use self::folder::Folder;
use self::prepare::{Flaw, prepare};
use self::reading::Reading;
use crate::{DecodeError, Settings, decode_text};

#[derive(Debug, thiserror::Error)]
pub(crate) enum IniError {
    #[error(transparent)]
    Encoding(#[from] DecodeError),
    #[error("line {0}: {1}")]
    Line(usize, Flaw),
    /// rust-ini counts the lines of the prepared text, so its position is left out.
    #[error("{}", .0.msg)]
    Parser(#[from] ini::ParseError),
    #[error("the dots in a name make more than the {0} levels that are allowed")]
    TooDeep(usize),
}

pub(crate) struct IniFile {
    /// The name of its namespace.
    pub(crate) name: String,
    dialect: IniDialect,
    max_levels: usize,
    /// The reading that needs no rules.
    values: Value<'static>,
    /// Kept if some name has a dot or is repeated, so that rules may read it in another way.
    doubtful_entries: Option<Ini>,
}

/// The values of files as particular rules expect them, by the file's name. A context keeps these,
/// not the file: a file lasts as long as the program, which may make new rules for each request.
#[derive(Default)]
pub(crate) struct Readings(FrozenMap<(String, ConsumerId), Box<Value<'static>>>);

impl IniFile {
    pub(crate) fn parse(name: &str, bytes: &[u8], settings: &Settings) -> Result<Self, IniError> {
        let (dialect, max_levels) = (settings.dialect_of_ini(), settings.limit().nesting);
        let prepared = prepare(&decode_text(bytes, settings.file_encoding())?, dialect)
            .map_err(|(line, flaw)| IniError::Line(line, flaw))?;
        let entries = Ini::load_from_str(&prepared)?;
        let without_rules = Reading {
            dialect,
            root: None,
            max_levels,
        };
        Ok(Self {
            name: name.to_owned(),
            dialect,
            max_levels,
            values: without_rules.values(&entries)?,
            doubtful_entries: has_doubtful_name(&entries).then_some(entries),
        })
    }

    /// The values as the consumer expects them; without one, as PHP nests them.
    pub(crate) fn read<'a>(
        &'a self,
        consumer: Option<&Consumer<'_>>,
        readings: &'a Readings,
    ) -> Result<Value<'a>, IniError> {
        let (Some(consumer), Some(entries)) = (consumer, &self.doubtful_entries) else {
            return Ok(self.values.view());
        };
        let key = (self.name.clone(), consumer.id());
        if let Some(values) = readings.0.get(&key) {
            return Ok(values.view());
        }
        let reading = Reading {
            dialect: self.dialect,
            root: Some(consumer.expected()),
            max_levels: self.max_levels,
        };
        let values = Box::new(reading.values(entries)?);
        Ok(readings.0.insert(key, values).view())
    }
}

/// `name` and `name[]` count as a repeat too.
fn has_doubtful_name(ini: &Ini) -> bool {
    let mut seen = HashSet::new();
    ini.iter().any(|(section, entries)| {
        section.is_some_and(|name| name.contains('.'))
            || entries.iter().any(|(name, _)| {
                let before_bracket = name.split('[').next().unwrap_or(name);
                name.contains('.') || !seen.insert((section, before_bracket))
            })
    })
}

#[cfg(test)]
mod tests;
