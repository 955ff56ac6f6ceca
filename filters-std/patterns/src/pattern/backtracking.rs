//! Patterns with look-around or back-references, whose work comes out of the run's budget.
//!
//! `fancy-regex` fixes its step limit when a pattern is compiled, and does not say how many steps a
//! match took. So a text is first tried under a limit that its length pays for. If that is too
//! low it is tried under higher ones, each paid for beforehand.

use std::sync::OnceLock;

use fancy_regex::{Error, Regex, RegexBuilder, RuntimeError};
use reqsieve_core::plugin::{Fault, Verdict};

use super::scans::Scans;
use super::{PatternError, SIZE_LIMIT};

/// The limits are 16 steps, and then each four times the one before.
const LIMITS: usize = 13;
/// A step, in the units of `Scope::spend`.
const COST_OF_STEP: usize = 16;
/// Work up to this is linear in the text, like any other filter's, and so is not paid for. Trying
/// the next place to start is a step, so a plain search needs a few for each byte.
const FREE_PER_BYTE: usize = 8 * COST_OF_STEP;
const FREE_PER_TEXT: usize = 256 * COST_OF_STEP;

pub(super) struct Backtracking {
    pattern: String,
    /// The pattern under each limit, compiled when it is first needed.
    compiled: Box<[OnceLock<Result<Regex, PatternError>>; LIMITS]>,
    scans: Scans,
}

fn steps(limit: usize) -> usize {
    16 << (2 * limit)
}

impl Backtracking {
    pub(super) fn new(pattern: String) -> Result<Self, PatternError> {
        let matcher = Self {
            scans: Scans::of(&pattern).map_err(cannot_run)?,
            pattern,
            compiled: Box::default(),
        };
        // This is the limit for short texts, and any fault in the pattern shows under it too.
        matcher.under(2)?;
        Ok(matcher)
    }

    fn under(&self, limit: usize) -> Result<&Regex, PatternError> {
        let compile = || {
            RegexBuilder::new(&self.pattern)
                .backtrack_limit(steps(limit))
                .delegate_size_limit(SIZE_LIMIT)
                .build()
                .map_err(cannot_run)
        };
        self.compiled[limit]
            .get_or_init(compile)
            .as_ref()
            .map_err(Clone::clone)
    }

    pub(super) fn is_match(
        &self,
        text: &str,
        spend: impl Fn(usize) -> Verdict,
    ) -> Result<bool, Fault> {
        let reading = self.scans.reading(text);
        let stepping = |limit| steps(limit).saturating_mul(COST_OF_STEP + reading.per_step);
        let free = text
            .len()
            .saturating_mul(FREE_PER_BYTE)
            .saturating_add(FREE_PER_TEXT);
        let first = (0..LIMITS)
            .rfind(|limit| stepping(*limit) <= free)
            .unwrap_or(0);
        for limit in first..LIMITS {
            let cost = stepping(limit).saturating_add(reading.once);
            if cost > free {
                spend(cost)?;
            }
            let regex = self
                .under(limit)
                .map_err(|error| Fault::internal(error.to_string()))?;
            match regex.is_match(text) {
                Ok(is_match) => return Ok(is_match),
                Err(Error::RuntimeError(RuntimeError::BacktrackLimitExceeded)) => {}
                // Its stack is full, which no higher limit helps.
                Err(_) => break,
            }
        }
        // A failure would be a pass under `not`, so the whole run ends instead.
        spend(usize::MAX)?;
        Err(Fault::internal("a run's budget has no end"))
    }
}

fn cannot_run(error: Error) -> PatternError {
    match error {
        // The position is in the translation, which the rule's author has never seen.
        Error::ParseError(_, reason) => PatternError(format!("cannot be run: {reason}")),
        other => PatternError(format!("cannot be run: {other}")),
    }
}
