//! What a run writes down: violations, deferred look-ups, and the fields that passed or changed.

use super::lookups::Deferred;
use super::trial::Tally;
use super::{Mode, Place, Replaced, Run, Stop, mentioned};
use crate::compile::{Step, StepOrigin};
use crate::path_table::{PathId, PathTable};
use crate::plugin::Fault;
use crate::report::FaultSite;
use crate::{Flaw, Report, Value};

pub(crate) struct Log {
    /// In the run's language. It is empty until something fails.
    pub(crate) report: Report,
    pub(crate) paths: PathTable,
    pub(crate) passed: Vec<PathId>,
    pub(crate) changed: Vec<PathId>,
    pub(super) deferred: Deferred,
}

/// What has found a fault.
#[derive(Clone, Copy)]
pub(crate) enum Finder<'f> {
    Step(&'f Step),
    /// A `check` function of a Rust type.
    Check,
    /// The engine or the Rust type, for a value of the wrong form.
    Type,
}

impl Finder<'_> {
    /// Whether someone wrote it as a rule. Anything else follows from the form that is declared.
    fn is_rule(self) -> bool {
        match self {
            Self::Step(step) => matches!(step.origin, StepOrigin::Written | StepOrigin::EveryField),
            Self::Check => true,
            Self::Type => false,
        }
    }
}

impl Run<'_> {
    pub(super) fn write<R>(&self, write: impl FnOnce(&mut Log) -> R) -> R {
        write(self.scratch.log.borrow_mut().get_or_insert_with(|| {
            let (languages, limit) = (self.input.languages(), self.input.max_violations());
            Box::new(Log {
                report: Report::blank(&self.plan.messages, languages, limit),
                paths: PathTable::default(),
                passed: Vec::new(),
                changed: Vec::new(),
                deferred: Deferred::default(),
            })
        }))
    }

    pub(super) fn is_report_full(&self) -> bool {
        let log = self.scratch.log.borrow();
        log.as_ref().is_some_and(|log| log.report.is_full())
    }

    /// Ends the run: nothing more can be judged.
    #[cold]
    pub(crate) fn abort(&self, report: Report) {
        if !self.scratch.halted.replace(true) {
            self.write(|log| log.report.merge(report));
        }
    }
}

impl Place<'_> {
    /// A failure here. The mode decides what comes of it, unless it is the server's.
    pub(crate) fn fail(&self, finder: Finder<'_>, fault: Fault, value: Option<&Value<'_>>) {
        if self.mode.reports() || fault.is_internal() {
            self.report(finder, fault, value);
        } else if self.mode.is_silent() {
            self.run.add_to_tally(Tally {
                all: 1,
                of_rules: finder.is_rule().into(),
            });
        }
    }

    /// An unreadable value is reported even where nothing is checked.
    #[cold]
    pub(super) fn report_flaw(&self, flaw: Flaw) {
        let fault = Fault::new().code(flaw.code());
        if self.mode == Mode::Sanitize {
            self.report(Finder::Type, fault, None);
        } else {
            self.fail(Finder::Type, fault, None);
        }
    }

    fn report(&self, finder: Finder<'_>, mut fault: Fault, value: Option<&Value<'_>>) {
        let run = self.run;
        // Reading the other fields may end the run.
        let (wording, other_fields) = match finder {
            Finder::Step(step) => (&step.wording, mentioned::other_fields(self, step)),
            Finder::Check | Finder::Type => (&self.node.wording, Vec::new()),
        };
        if run.is_halted() {
            return;
        }
        run.scratch.halted.set(run.options.stop == Stop::First);
        if let Some(branch) = run.scratch.explained_branch.get() {
            fault = fault.with("branch", branch);
        }
        run.write(|log| {
            // A field that fails is not looked up.
            if !log.deferred.is_empty() {
                let path = self.path_in(&mut log.paths);
                log.deferred.forget(path, &log.paths);
            }
            let site = FaultSite {
                source: self.origin.name,
                cause: self.origin.cause(),
                wording,
                value: self.value_to_show(value),
                is_unsent: self.is_unsent(value),
                other_fields: &other_fields,
            };
            log.report.add_fault(&site, || self.path(), fault);
        });
    }

    /// Whether the input lacks this field. `value` is what its steps see, if that is at hand.
    pub(super) fn is_unsent(&self, value: Option<&Value<'_>>) -> bool {
        matches!(self.replaced, Some(Replaced::Absent)) || value.is_some_and(Value::is_absent)
    }

    /// The value, unless no message may show it.
    pub(super) fn value_to_show<'v, 'a>(
        &self,
        value: Option<&'v Value<'a>>,
    ) -> Option<&'v Value<'a>> {
        value.filter(|value| !self.is_secret() && !value.is_counted())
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
