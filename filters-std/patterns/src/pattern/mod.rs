//! Patterns in PHP's syntax, run by the `regex` crate.

#[cfg(feature = "lookaround")]
mod backtracking;
mod class;
mod ecma;
mod group;
mod modifiers;
#[cfg(feature = "lookaround")]
mod scans;
mod table;
#[cfg(test)]
mod tests;
mod translate;
mod unicode;

use std::fmt;

use regex::{Regex, RegexBuilder};
use reqsieve_core::plugin::{Fault, Verdict};

pub(crate) use self::ecma::ecma_pattern;
use self::modifiers::Modifiers;
use self::table::Table;
use self::translate::{Target, Translation, translate};

/// Room for a Unicode class repeated a few hundred times, as in `/^\pL{1,255}$/u`.
const SIZE_LIMIT: usize = 64 << 20;

/// Why a pattern cannot be compiled.
#[derive(Clone, Debug, PartialEq)]
pub struct PatternError(String);

impl PatternError {
    fn new(reason: impl Into<String>) -> Self {
        Self(reason.into())
    }
}

impl fmt::Display for PatternError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the pattern {}", self.0)
    }
}

/// The server error for a filter that runs before `bind` has compiled its pattern.
#[cold]
pub fn unbound() -> Fault {
    Fault::internal("a pattern was run before it was compiled")
}

/// A compiled pattern.
pub struct Matcher {
    engine: Engine,
}

impl fmt::Debug for Matcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matcher").finish_non_exhaustive()
    }
}

enum Engine {
    Linear {
        regex: Regex,
        table: Option<Table>,
    },
    #[cfg(feature = "lookaround")]
    Backtracking(backtracking::Backtracking),
}

impl Matcher {
    /// Compiles what stands between a pattern's delimiters, with the letters after them.
    pub fn new(body: &str, flags: &str) -> Result<Self, PatternError> {
        let modifiers = Modifiers::parse(flags)?;
        let Translation { regex, needs } = translate(body, modifiers, Target::Linear)?;
        let engine = match needs {
            None => Engine::Linear {
                regex: compile(&regex)?,
                table: Table::new(&regex),
            },
            #[cfg(feature = "lookaround")]
            Some(_) => {
                let regex = translate(body, modifiers, Target::Backtracking)?.regex;
                Engine::Backtracking(backtracking::Backtracking::new(regex)?)
            }
            #[cfg(not(feature = "lookaround"))]
            Some(construct) => {
                return Err(PatternError(format!(
                    "has {construct}, which needs the cargo feature `lookaround`"
                )));
            }
        };
        Ok(Self { engine })
    }

    /// Whether the pattern occurs in the text. Backtracking is paid for through `spend`, which is
    /// `Scope::spend`, and its refusal is the error.
    #[inline]
    pub fn is_match(
        &self,
        text: &str,
        #[cfg_attr(not(feature = "lookaround"), expect(unused_variables))] spend: impl Fn(
            usize,
        )
            -> Verdict,
    ) -> Result<bool, Fault> {
        match &self.engine {
            Engine::Linear { regex, table } => {
                let quick = table.as_ref().and_then(|table| table.is_match(text));
                Ok(quick.unwrap_or_else(|| regex.is_match(text)))
            }
            #[cfg(feature = "lookaround")]
            Engine::Backtracking(regex) => regex.is_match(text, spend),
        }
    }
}

/// The translator has checked the syntax, so only a limit can be in the way. The crate's own
/// message would quote the translation, which the rule's author has never seen.
fn compile(regex: &str) -> Result<Regex, PatternError> {
    let built = RegexBuilder::new(regex).size_limit(SIZE_LIMIT).build();
    built.map_err(|_| PatternError::new("is too large or too deeply nested"))
}
