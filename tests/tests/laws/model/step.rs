//! The steps of a rule, sorted by what they do to a value.

use std::fmt;

use super::Path;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Rule(pub(crate) Vec<Step>);

/// A step that holds text holds its spelling in a rule string, such as `max:3`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Step {
    /// `required` and the others that also run on an absent value.
    Presence(&'static str),
    Modifier(Modifier),
    Default(&'static str),
    /// A type rule. Most of them convert.
    Type(&'static str),
    Check(&'static str),
    Sanitizer(&'static str),
    Reference(Reference, Path),
    /// `type:NAME`
    Named(String),
    Any(Vec<Rule>),
    Not(Rule),
    Each(Rule),
    When {
        other: Path,
        test: Rule,
        then: Rule,
        otherwise: Rule,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Modifier {
    Sometimes,
    Optional,
    Nullable,
    Blankable,
    Bail,
    Secret,
}

/// A filter that reads another field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reference {
    RequiredIf,
    RequiredWith,
    RequiredWithout,
    ProhibitedIf,
    Prohibits,
    ExcludeIf,
    Same,
    Different,
    AtLeast,
    /// `max:{other}`, whose argument is the other field's value.
    Max,
}

impl Rule {
    pub(crate) fn of(step: Step) -> Self {
        Self(vec![step])
    }

    /// Every step, also within nested rules.
    pub(crate) fn steps(&self) -> Vec<&Step> {
        let mut all = Vec::new();
        for step in &self.0 {
            all.push(step);
            all.extend(step.nested().into_iter().flat_map(Self::steps));
        }
        all
    }

    /// Calls `edit` for this rule, and then for each rule within it.
    pub(crate) fn edit_all(&mut self, edit: &mut dyn FnMut(&mut Self)) {
        edit(self);
        for rule in self.0.iter_mut().flat_map(Step::nested_mut) {
            rule.edit_all(edit);
        }
    }
}

impl Step {
    pub(crate) fn nested(&self) -> Vec<&Rule> {
        match self {
            Self::Any(rules) => rules.iter().collect(),
            Self::Not(rule) | Self::Each(rule) => vec![rule],
            Self::When {
                test,
                then,
                otherwise,
                ..
            } => vec![test, then, otherwise],
            _ => Vec::new(),
        }
    }

    pub(crate) fn nested_mut(&mut self) -> Vec<&mut Rule> {
        match self {
            Self::Any(rules) => rules.iter_mut().collect(),
            Self::Not(rule) | Self::Each(rule) => vec![rule],
            Self::When {
                test,
                then,
                otherwise,
                ..
            } => vec![test, then, otherwise],
            _ => Vec::new(),
        }
    }

    /// Whether the step may say what becomes of an absent, null or blank value.
    pub(crate) fn concerns_absence(&self) -> bool {
        use Reference::{
            ExcludeIf, ProhibitedIf, Prohibits, RequiredIf, RequiredWith, RequiredWithout,
        };
        matches!(
            self,
            Self::Presence(_)
                | Self::Modifier(_)
                | Self::Default(_)
                | Self::When { .. }
                | Self::Reference(
                    RequiredIf
                        | RequiredWith
                        | RequiredWithout
                        | ProhibitedIf
                        | Prohibits
                        | ExcludeIf,
                    _
                )
        )
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            &self
                .0
                .iter()
                .map(Step::to_string)
                .collect::<Vec<_>>()
                .join("|"),
        )
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Presence(text)
            | Self::Default(text)
            | Self::Type(text)
            | Self::Check(text)
            | Self::Sanitizer(text) => f.write_str(text),
            Self::Modifier(modifier) => f.write_str(&format!("{modifier:?}").to_lowercase()),
            Self::Reference(filter, other) => match filter {
                Reference::RequiredIf => write!(f, "required_if:{other},ab,2"),
                Reference::RequiredWith => write!(f, "required_with:{other}"),
                Reference::RequiredWithout => write!(f, "required_without:{other}"),
                Reference::ProhibitedIf => write!(f, "prohibited_if:{other},cd,4"),
                Reference::Prohibits => write!(f, "prohibits:{other}"),
                Reference::ExcludeIf => write!(f, "exclude_if:{other},cd,4"),
                Reference::Same => write!(f, "same:{other}"),
                Reference::Different => write!(f, "different:{other}"),
                Reference::AtLeast => write!(f, "gte:{other}"),
                Reference::Max => write!(f, "max:{{{other}}}"),
            },
            Self::Named(name) => write!(f, "type:{name}"),
            Self::Any(rules) => {
                let rules: Vec<_> = rules.iter().map(|rule| format!("({rule})")).collect();
                write!(f, "any:{}", rules.join(","))
            }
            Self::Not(rule) => write!(f, "not:({rule})"),
            Self::Each(rule) => write!(f, "each:({rule})"),
            Self::When {
                other,
                test,
                then,
                otherwise,
            } => {
                write!(f, "when:{other},({test}),({then})")?;
                if !otherwise.0.is_empty() {
                    write!(f, ",({otherwise})")?;
                }
                Ok(())
            }
        }
    }
}
