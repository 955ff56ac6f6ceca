//! Runs a filter's example.

use crate::plugin::Example;
use crate::plugin::example::{Claim, InputKind};
use crate::text_file::Syntax;
use crate::{Map, Registry, RuleSet, Upload, Value};

impl Example {
    /// Runs the example.
    ///
    /// # Errors
    /// Says what happened instead.
    pub fn verify(&self, registry: &Registry) -> Result<(), String> {
        if !self.runs {
            return Ok(());
        }
        let rules = RuleSet::builder()
            .field("v", self.rule)
            .build_with(registry)
            .map_err(|error| error.to_string())?;
        let input = self.to_document(self.input)?;
        let result = rules.check(&input);
        let holds = match (self.expected, &result) {
            (Claim::Accepted, Ok(_)) => true,
            (Claim::Rejected, Err(report)) => report.status() < 500,
            (Claim::Cleaned(output), Ok(clean)) => {
                self.to_document(output)?.get("v") == clean.get("v")
            }
            _ => false,
        };
        match result {
            _ if holds => Ok(()),
            Ok(clean) => Err(format!("{self}, but it gave {clean}")),
            Err(report) => Err(format!("{self}, but it said: {report}")),
        }
    }

    fn to_document(self, text: &'static str) -> Result<Value<'static>, String> {
        let json = || {
            Syntax::Json
                .parse(text)
                .map_err(|error| format!("{self}: {error}"))
        };
        let value = match self.input_kind {
            InputKind::Text => text.into(),
            InputKind::Json => json()?,
            InputKind::Document => return json(),
            InputKind::File(content) => Upload::new(text, None, content).into(),
        };
        Ok(Map::from_iter([("v", value)]).into())
    }
}
