//! The work that a run leaves for last, because it must be awaited: database look-ups, which are
//! answered a batch at a time, and then async checks, one after another.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

use super::{Container, Finished, Log, Place, Run, Stop};
use crate::compile::{Node, Plan, Step};
use crate::fault::{Blame, Deferral, PendingCheck};
use crate::path::{Key, Segment};
use crate::path_table::{PathId, PathTable, Trace};
use crate::plugin::{Database, DatabaseError, Lookup, ensure};
use crate::report::{FaultSite, StepWording};
use crate::selection::Selection;
use crate::{Cause, Report, Value};

/// A longer path counts as selected, since comparing it for each entry below it would be quadratic.
const MAX_SELECTED_PATH: usize = 1024;

/// All that a run has left for last.
#[derive(Default)]
pub(super) struct Deferred {
    /// In the order of the walk, so what concerns a container's entries comes before its own check.
    pending: Vec<Pending>,
    /// The look-ups that one query each can answer, without their values.
    batches: Vec<Lookup>,
    batch_by_key: HashMap<String, usize>,
    /// The latest container within which nothing is looked up.
    cancelled: Option<PathId>,
    /// Set if the run repeats another: the fields whose look-ups and checks passed in that one.
    confirmed: Option<HashSet<Trace>>,
}

/// A look-up or a check, and what its violation would be made of.
struct Pending {
    /// `None` once it has been asked, or if it never will be.
    question: Option<Question>,
    has_passed: bool,
    path: PathId,
    source: Source,
    wording: Arc<StepWording>,
    value: Option<Value<'static>>,
    is_unsent: bool,
    /// The field reports one failure at most.
    bails: bool,
    /// Set for a check of a whole struct, which may blame its fields.
    fields: Option<Box<Fields>>,
}

enum Question {
    Rows {
        batch: usize,
        values: Vec<Value<'static>>,
        wanted: bool,
    },
    Check(PendingCheck),
}

/// The namespace of a value, and whose fault a bad one is.
struct Source(Box<str>, Cause);

struct Fields {
    /// The struct's position among the plan's nodes.
    node: usize,
    /// The fields that come from another namespace than the struct.
    elsewhere: Vec<(String, Source)>,
}

impl Deferred {
    pub(super) fn is_empty(&self) -> bool {
        self.pending.is_empty()
    }

    /// Drops what was left for the latest field, if it has this path.
    pub(super) fn forget(&mut self, path: PathId, paths: &PathTable) {
        let is_it = |last: &mut Pending| paths.is_same(last.path, path);
        while self.pending.pop_if(is_it).is_some() {}
    }

    fn question(&mut self, deferral: Deferral) -> Question {
        match deferral {
            Deferral::Check(check) => Question::Check(check),
            Deferral::Rows { mut lookup, wanted } => {
                let (values, next) = (std::mem::take(&mut lookup.values), self.batches.len());
                let batch = *self.batch_by_key.entry(lookup.batch_key()).or_insert(next);
                self.batches.extend((batch == next).then_some(lookup));
                Question::Rows {
                    batch,
                    values,
                    wanted,
                }
            }
        }
    }

    /// Drops the questions that cannot find a fault in a selected field. A check that stays keeps
    /// those within its field, since it counts on their having passed.
    fn keep_selected(&mut self, selection: &Selection, paths: &PathTable) {
        let mut kept_check = None;
        for each in self.pending.iter_mut().rev() {
            if kept_check.is_some_and(|outer| paths.is_within(each.path, outer)) {
                continue;
            }
            if paths.length(each.path) > MAX_SELECTED_PATH {
                continue;
            }
            let names: Vec<_> = paths.keys(each.path).into_iter().map(Key::text).collect();
            // The client cannot tell a dot in a name from one between names.
            let keys: Vec<_> = names.iter().flat_map(|name| name.split('.')).collect();
            if !selection.touches(&keys) {
                each.question = None;
            } else if matches!(each.question, Some(Question::Check(_))) {
                kept_check = Some(each.path);
            }
        }
    }

    /// Runs each batch's query. Gives the answers by batch, and each question's share of them.
    async fn query(
        &mut self,
        database: &dyn Database,
    ) -> Result<(Vec<Vec<bool>>, Vec<Range<usize>>), DatabaseError> {
        let mut shares = vec![0..0; self.pending.len()];
        for (each, share) in self.pending.iter_mut().zip(&mut shares) {
            if let Some(Question::Rows { batch, values, .. }) = &mut each.question {
                let all = &mut self.batches[*batch].values;
                *share = all.len()..all.len() + values.len();
                all.append(values);
            }
        }
        let mut answers = Vec::new();
        for batch in &self.batches {
            let asked = batch.values.len();
            let found = match asked {
                0 => Vec::new(),
                _ => database.find(batch).await?,
            };
            if found.len() != asked {
                let given = found.len();
                return Err(format!("the database gave {given} answers for {asked} values").into());
            }
            answers.push(found);
        }
        Ok((answers, shares))
    }
}

impl Place<'_> {
    /// Leaves a step's verdict for last. Says whether the field passes for now, which it does
    /// unless the run is [repeated](Run::repeat_with).
    pub(super) fn defer(&self, step: &Step, value: &Value<'_>, deferral: Deferral) -> bool {
        self.add_pending(&step.wording, Some(value), deferral, None)
    }

    /// Leaves a Rust field's async check for last.
    pub(crate) fn defer_check(&self, sent: &Value<'_>, check: PendingCheck) {
        if self.mode.reports() {
            self.add_pending(&self.node.wording, Some(sent), Deferral::Check(check), None);
        }
    }

    fn add_pending(
        &self,
        wording: &Arc<StepWording>,
        value: Option<&Value<'_>>,
        deferral: Deferral,
        fields: Option<Box<Fields>>,
    ) -> bool {
        if !self.run.options.has_database {
            let error = "a filter deferred a look-up without saying that it needs a database";
            self.run.abort(Report::internal(error));
            return true;
        }
        self.run.write(|log| {
            let path = self.path_in(&mut log.paths);
            let (deferred, paths) = (&mut log.deferred, &log.paths);
            if let Some(confirmed) = &deferred.confirmed {
                return confirmed.contains(&paths.trace(path));
            }
            let is_in = |outer| paths.is_within(path, outer);
            if !deferred.cancelled.is_some_and(is_in) {
                let pending = Pending {
                    question: Some(deferred.question(deferral)),
                    has_passed: false,
                    path,
                    source: self.source(),
                    wording: Arc::clone(wording),
                    value: self
                        .value_to_show(value)
                        .map(|value| value.clone().into_owned()),
                    is_unsent: self.is_unsent(value),
                    bails: self.bails(),
                    fields,
                };
                deferred.pending.push(pending);
            }
            true
        })
    }

    fn source(&self) -> Source {
        Source(self.origin.name.into(), self.origin.cause())
    }

    /// Sends none of this container's entries to the database, since it has too many, say.
    pub(super) fn cancel_lookups_within(&self) {
        if self.mode.reports() && self.run.plan.needs_database {
            self.run.write(|log| {
                let path = self.path_in(&mut log.paths);
                let (deferred, paths) = (&mut log.deferred, &log.paths);
                let is_within = |last: &mut Pending| paths.is_within(last.path, path);
                while deferred.pending.pop_if(is_within).is_some() {}
                let outer = deferred
                    .cancelled
                    .filter(|outer| paths.is_within(path, *outer));
                deferred.cancelled = outer.or(Some(path));
            });
        }
    }
}

impl Container<'_, '_> {
    /// Leaves the async check of a whole struct for last.
    pub(crate) fn defer_check(&self, check: PendingCheck) {
        let place = self.place;
        if !place.mode.reports() {
            return;
        }
        let Some(node) = place.run.plan.nodes.element_offset(place.node) else {
            return place
                .run
                .abort(Report::internal("a struct was read but not declared"));
        };
        let elsewhere = place.node.named.iter().filter_map(|child| {
            self.child_named(&child.name, 0, |field, _| {
                (field.origin.name != place.origin.name)
                    .then(|| (child.name.clone(), field.source()))
            })
        });
        let fields = Box::new(Fields {
            node,
            elsewhere: elsewhere.collect(),
        });
        place.add_pending(
            &place.node.wording,
            None,
            Deferral::Check(check),
            Some(fields),
        );
    }
}

impl Run<'_> {
    /// Makes this run repeat one that has been awaited. It leaves nothing for last: a field fails
    /// at once unless its look-ups and checks passed then.
    pub(crate) fn repeat_with(&self, earlier: &Log) {
        let traces = |has_passed| {
            let all = earlier.deferred.pending.iter();
            all.filter(|each| each.has_passed == has_passed)
                .map(|each| earlier.paths.trace(each.path))
                .collect::<HashSet<_>>()
        };
        self.write(|log| log.deferred.confirmed = Some(&traces(true) - &traces(false)));
    }
}

impl<T> Finished<T> {
    /// Awaits what the run has left for last, and adds the faults to its report.
    pub(crate) async fn look_up(
        mut self,
        plan: &Plan,
        database: &dyn Database,
        stop: Stop,
    ) -> Self {
        if let Some(log) = &mut self.log
            && !log.deferred.is_empty()
            && log.report.cause() == Cause::Invalid
            && (stop != Stop::First || log.report.count() == 0)
            // The box keeps this future small for the many requests that have nothing to await.
            && let Err(error) = Box::pin(log.look_up(plan, database, stop)).await
        {
            log.report.merge(Report::internal(error));
        }
        self
    }
}

impl Log {
    async fn look_up(
        &mut self,
        plan: &Plan,
        database: &dyn Database,
        stop: Stop,
    ) -> Result<(), DatabaseError> {
        let (deferred, paths, report) = (&mut self.deferred, &self.paths, &mut self.report);
        let services = database.__services();
        if let Some(selection) = services.selection() {
            deferred.keep_selected(selection, paths);
        }
        let (answers, shares) = deferred.query(database).await?;
        // The latest failure, and whether a struct's check found it.
        let mut last_failed = None;
        for (each, share) in deferred.pending.iter_mut().zip(shares) {
            let is_skipped = last_failed.is_some_and(|(last, by_struct)| {
                let is_same = paths.is_same(last, each.path);
                match each.question {
                    // All of a struct's checks run, but none after one of its fields has failed.
                    Some(Question::Check(_)) if is_same && by_struct && each.fields.is_some() => {
                        each.bails
                    }
                    Some(Question::Check(_)) => paths.is_within(last, each.path),
                    _ => each.bails && is_same,
                }
            });
            let verdict = match each.question.take() {
                Some(Question::Check(check)) if !is_skipped => check.run(services.clone()).await,
                Some(Question::Rows { batch, wanted, .. }) if !is_skipped => {
                    let is_as_wanted = !answers[batch][share].contains(&!wanted);
                    ensure(is_as_wanted).map_err(Blame::from)
                }
                _ => continue,
            };
            let Err(blame) = verdict else {
                each.has_passed = true;
                continue;
            };
            last_failed = Some((each.path, each.fields.is_some()));
            each.report(blame, stop, plan, paths, report);
            if stop == Stop::First || report.cause() == Cause::Server {
                break;
            }
        }
        Ok(())
    }
}

impl Pending {
    fn report(&self, blame: Blame, stop: Stop, plan: &Plan, paths: &PathTable, to: &mut Report) {
        let most = if stop == Stop::First { 1 } else { usize::MAX };
        for (field, fault) in blame.faults.into_iter().take(most) {
            let (below, wording, Source(source, cause)) = self.find(field.as_deref(), plan);
            let site = FaultSite {
                source,
                cause: *cause,
                wording,
                value: self.value.as_ref(),
                is_unsent: self.is_unsent,
                other_fields: &[],
            };
            let path = || {
                let mut path = paths.keys(self.path);
                path.extend(below.iter().map(|key| Key::parse(key.text())));
                path
            };
            to.add_fault(&site, path, fault);
        }
    }

    /// The keys from here to the field that a struct's check blames, with its wording and source.
    fn find<'f>(
        &'f self,
        field: Option<&'f str>,
        plan: &'f Plan,
    ) -> (Vec<Segment<'f>>, &'f Arc<StepWording>, &'f Source) {
        let Some((fields, field)) = self.fields.as_ref().zip(field) else {
            return (Vec::new(), &self.wording, &self.source);
        };
        let named =
            |node: &'f Node, name: &str| node.named.iter().find(|child| child.is_called(name));
        let start = &plan.nodes[fields.node];
        let keys = start.path_to(field);
        let node = keys.iter().fold(start, |node, key| {
            let id = named(node, key.text())
                .map(|child| child.node)
                .or(node.wildcard);
            id.map_or(&plan.undeclared, |id| plan.node(id))
        });
        let is_first = |name: &str| keys.first().is_some_and(|key| key.text() == name);
        let elsewhere = fields.elsewhere.iter().find(|(name, _)| is_first(name));
        let source = elsewhere.map_or(&self.source, |(_, source)| source);
        (keys, &node.wording, source)
    }
}
