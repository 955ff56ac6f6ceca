//! What a run writes down: violations, deferred look-ups, and the fields that passed or changed.

use std::sync::Arc;

use super::lookups::{Batches, Pending};
use super::{Mode, Place, Run, Stop};
use crate::compile::Step;
use crate::fault::Deferral;
use crate::path_table::{PathId, PathTable};
use crate::plugin::Fault;
use crate::report::Violation;
use crate::{Cause, Flaw, Report, Value};

pub(crate) struct Log {
    /// In the run's language. It is empty until something fails.
    pub(crate) report: Report,
    pub(crate) paths: PathTable,
    pub(crate) passed: Vec<PathId>,
    pub(crate) changed: Vec<PathId>,
    pub(super) pending: Vec<Pending>,
    pub(super) batches: Batches,
    /// The latest container within which nothing is looked up.
    cancelled: Option<PathId>,
}

/// The faults of a trial.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub(super) all: usize,
    /// Those that a filter found which no Rust type implies.
    pub(super) of_filters: usize,
}

impl std::ops::Add for Tally {
    type Output = Self;

    fn add(self, more: Self) -> Self {
        Self {
            all: self.all + more.all,
            of_filters: self.of_filters + more.of_filters,
        }
    }
}

impl Run<'_> {
    fn write<R>(&self, write: impl FnOnce(&mut Log) -> R) -> R {
        write(self.log.borrow_mut().get_or_insert_with(|| {
            let (paths, passed, changed, pending, batches, cancelled) = Default::default();
            let report = Report::blank(
                &self.plan.messages,
                self.input.languages(),
                self.input.max_violations(),
            );
            Box::new(Log {
                report,
                paths,
                passed,
                changed,
                pending,
                batches,
                cancelled,
            })
        }))
    }

    /// Ends the run: nothing more can be judged.
    #[cold]
    pub(crate) fn abort(&self, report: Report) {
        if !self.halted.replace(true) {
            self.write(|log| log.report.merge(report));
        }
    }
}

impl Place<'_> {
    /// A failure here, of one of the steps or else of the engine's own checks. The mode decides
    /// what comes of it, unless it is the server's.
    pub(crate) fn fail(&self, step: Option<&Step>, fault: Fault, value: Option<&Value<'_>>) {
        if self.mode.reports() || fault.is_internal() {
            self.report(step, fault, value);
        } else if self.mode == Mode::Trial {
            let of_filters = step
                .is_some_and(|step| step.filter.is_some() && !step.is_implied)
                .into();
            self.run
                .trial_faults
                .update(|tally| tally + Tally { all: 1, of_filters });
        }
    }

    #[cold]
    pub(super) fn report_flaw(&self, flaw: Flaw) {
        let mode = if self.mode == Mode::Sanitize {
            Mode::Report
        } else {
            self.mode
        };
        Place { mode, ..*self }.fail(None, Fault::new().code(flaw.code()), None);
    }

    fn report(&self, step: Option<&Step>, mut fault: Fault, value: Option<&Value<'_>>) {
        let run = self.run;
        if run
            .halted
            .replace(run.halted.get() || run.options.stop == Stop::First)
        {
            return;
        }
        if let Some(branch) = run.branch.get() {
            fault = fault.with("branch", branch);
        }
        let cause = if fault.is_internal() {
            Cause::Server
        } else {
            self.origin.cause()
        };
        run.write(|log| {
            // A field that fails is not looked up.
            if !log.pending.is_empty() {
                let path = self.path_in(&mut log.paths);
                while log
                    .pending
                    .pop_if(|last| log.paths.is_same(last.path, path))
                    .is_some()
                {}
            }
            // A violation that will only be counted is not made: its path may be very long.
            if !log.report.omit_if_full(cause) {
                let wording = Arc::clone(step.map_or(&self.node.wording, |step| &step.wording));
                let violation =
                    Violation::new(cause, self.origin.name, &self.path(), wording, fault);
                log.report
                    .push_with_value(violation, value.filter(|_| !self.is_secret()));
            }
        });
    }

    /// This place's path in the table. Each container's is entered once.
    fn path_in(&self, paths: &mut PathTable) -> PathId {
        self.parent.map_or(PathId::default(), |container| {
            let parent = container
                .path
                .get()
                .unwrap_or_else(|| container.place.path_in(paths));
            container.path.set(Some(parent));
            paths.add(parent, self.key, self.position)
        })
    }

    pub(super) fn defer(&self, step: &Step, value: &Value<'_>, mut deferral: Deferral) {
        if !self.run.options.has_database {
            let error = "a filter deferred a look-up without saying that it needs a database";
            return self.run.abort(Report::internal(error));
        }
        self.run.write(|log| {
            let path = self.path_in(&mut log.paths);
            if !log
                .cancelled
                .is_some_and(|outer| log.paths.is_within(path, outer))
            {
                log.pending.push(Pending {
                    values: std::mem::take(&mut deferral.lookup.values),
                    batch: log.batches.index_of(deferral.lookup),
                    wanted: deferral.wanted,
                    path,
                    source: self.origin.name.into(),
                    cause: self.origin.cause(),
                    wording: Arc::clone(&step.wording),
                    value: (!self.is_secret()).then(|| value.clone().into_owned()),
                    bails: self.node.info.bail || self.run.options.stop != Stop::Never,
                });
            }
        });
    }

    /// Sends none of this container's entries to the database, since it has too many, say.
    pub(super) fn cancel_lookups_within(&self) {
        if self.mode.reports() && self.run.plan.needs_database {
            self.run.write(|log| {
                let path = self.path_in(&mut log.paths);
                while log
                    .pending
                    .pop_if(|last| log.paths.is_within(last.path, path))
                    .is_some()
                {}
                log.cancelled = log
                    .cancelled
                    .filter(|outer| log.paths.is_within(path, *outer))
                    .or(Some(path));
            });
        }
    }

    pub(super) fn note_passed(&self) {
        if self.owner.is_none() && self.parent.is_some() {
            self.run
                .write(|log| log.passed.push(self.path_in(&mut log.paths)));
        }
    }

    pub(super) fn note_changed(&self) {
        self.run
            .write(|log| log.changed.push(self.path_in(&mut log.paths)));
    }
}
