//! Answers the look-ups that a run deferred, a batch at a time.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Finished, Log, Stop};
use crate::path_table::PathId;
use crate::plugin::{Database, DatabaseError, Fault, Lookup};
use crate::report::{StepWording, Violation};
use crate::{Cause, Report, Value};

/// A look-up, and what its violation would be made of.
pub(super) struct Pending {
    pub(super) batch: usize,
    pub(super) values: Vec<Value<'static>>,
    pub(super) wanted: bool,
    pub(super) path: PathId,
    pub(super) source: Box<str>,
    pub(super) cause: Cause,
    pub(super) wording: Arc<StepWording>,
    pub(super) value: Option<Value<'static>>,
    /// The field reports one failure at most.
    pub(super) bails: bool,
}

/// The look-ups that one query each can answer. A table, column and conditions are kept once.
#[derive(Default)]
pub(super) struct Batches {
    all: Vec<Lookup>,
    by_key: HashMap<String, usize>,
}

impl Batches {
    /// The batch for a look-up whose values have been taken out.
    pub(super) fn index_of(&mut self, lookup: Lookup) -> usize {
        let index = *self
            .by_key
            .entry(lookup.batch_key())
            .or_insert(self.all.len());
        self.all.extend((index == self.all.len()).then_some(lookup));
        index
    }
}

impl<T> Finished<T> {
    pub(crate) async fn look_up(mut self, database: &dyn Database, stop: Stop) -> Self {
        if let Some(log) = &mut self.log
            && log.report.cause() == Cause::Invalid
            && (stop != Stop::First || log.report.count() == 0)
            && let Err(error) = log.look_up(database, stop).await
        {
            log.report.merge(Report::internal(error));
        }
        self
    }
}

impl Log {
    async fn look_up(&mut self, database: &dyn Database, stop: Stop) -> Result<(), DatabaseError> {
        let mut shares = Vec::new();
        for each in &mut self.pending {
            let all = &mut self.batches.all[each.batch].values;
            shares.push(all.len()..all.len() + each.values.len());
            all.append(&mut each.values);
        }
        let mut answers = Vec::new();
        for batch in &self.batches.all {
            let asked = batch.values.len();
            let found = if asked == 0 {
                Vec::new()
            } else {
                database.find(batch).await?
            };
            if found.len() != asked {
                return Err(format!(
                    "the database gave {} answers for {asked} values",
                    found.len()
                )
                .into());
            }
            answers.push(found);
        }
        let mut last_failed = None;
        for (each, range) in std::mem::take(&mut self.pending).into_iter().zip(shares) {
            let has_failed = last_failed.is_some_and(|last| {
                stop == Stop::First || (each.bails && self.paths.is_same(last, each.path))
            });
            if has_failed || !answers[each.batch][range].contains(&!each.wanted) {
                continue;
            }
            last_failed = Some(each.path);
            if !self.report.omit_if_full(each.cause) {
                let path = self.paths.keys(each.path);
                let violation =
                    Violation::new(each.cause, &each.source, &path, each.wording, Fault::new());
                self.report.push_with_value(violation, each.value.as_ref());
            }
        }
        Ok(())
    }
}
