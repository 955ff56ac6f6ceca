//! What rules made of an input, in a form in which the order of fields and faults does not count.

use std::fmt;

use reqsieve::{Report, RuleSet};

use crate::sent::{Sent, with_input};

#[derive(Clone, PartialEq)]
pub(crate) enum Verdict {
    Valid(serde_json::Value),
    /// The faults, sorted.
    Refused(Vec<Fault>),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Fault {
    pub(crate) field: String,
    pub(crate) code: String,
    pub(crate) message: String,
}

impl Verdict {
    pub(crate) fn of(rules: &RuleSet, sent: &Sent) -> Self {
        with_input!(sent, |input| Self::from_result(rules.check(input)))
    }

    pub(crate) fn from_result(result: Result<reqsieve::Value<'_>, Report>) -> Self {
        match result {
            Ok(values) => Self::Valid(serde_json::to_value(&values).unwrap()),
            Err(report) => Self::Refused(faults(&report)),
        }
    }

    pub(crate) fn is_valid(&self) -> bool {
        matches!(self, Self::Valid(_))
    }

    pub(crate) fn faults(&self) -> &[Fault] {
        match self {
            Self::Valid(_) => &[],
            Self::Refused(faults) => faults,
        }
    }

    /// Without the faults that lie within a field which has a fault of its own.
    pub(crate) fn outermost_faults(mut self) -> Self {
        if let Self::Refused(faults) = &mut self {
            let failed: Vec<_> = faults
                .iter()
                .map(|fault| format!("{}.", fault.field))
                .collect();
            faults.retain(|fault| !failed.iter().any(|outer| fault.field.starts_with(outer)));
        }
        self
    }

    pub(crate) fn without_messages(mut self) -> Self {
        if let Self::Refused(faults) = &mut self {
            for fault in faults {
                fault.message.clear();
            }
        }
        self
    }
}

/// The faults of a report, sorted. No generated input may end in a server error.
pub(crate) fn faults(report: &Report) -> Vec<Fault> {
    assert!(report.status() < 500, "a server error: {report:?}");
    let mut faults = Vec::new();
    for violation in report.violations() {
        faults.push(Fault {
            field: violation.field().unwrap_or("").to_owned(),
            code: violation.code().to_owned(),
            message: violation.detail().to_owned(),
        });
    }
    if report.count() > faults.len() {
        // Which faults a full report keeps depends on their order.
        faults.retain(|fault| fault.field.is_empty());
        faults.push(Fault {
            field: String::new(),
            code: format!("{} faults", report.count()),
            message: String::new(),
        });
    }
    faults.sort();
    faults
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Self::Valid(values) = self {
            return write!(f, "valid: {values}");
        }
        write!(f, "refused:")?;
        for Fault {
            field,
            code,
            message,
        } in self.faults()
        {
            write!(f, " {field}:{code} ({message})")?;
        }
        Ok(())
    }
}
