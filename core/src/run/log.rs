//! What a run writes down: violations, deferred look-ups, and the fields that passed or changed.

use std::sync::Arc;

use super::lookups::Deferred;
use super::{Mode, Place, Run, Stop};
use crate::compile::Step;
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
    pub(super) deferred: Deferred,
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
    pub(super) fn write<R>(&self, write: impl FnOnce(&mut Log) -> R) -> R {
        write(self.log.borrow_mut().get_or_insert_with(|| {
            let (paths, passed, changed, deferred) = Default::default();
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
                deferred,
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
            if !log.deferred.is_empty() {
                let path = self.path_in(&mut log.paths);
                log.deferred.forget(path, &log.paths);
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
    pub(super) fn path_in(&self, paths: &mut PathTable) -> PathId {
        self.parent.map_or(PathId::default(), |container| {
            let parent = container
                .path
                .get()
                .unwrap_or_else(|| container.place.path_in(paths));
            container.path.set(Some(parent));
            paths.add(parent, self.key, self.position)
        })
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
