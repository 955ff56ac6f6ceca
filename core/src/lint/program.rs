//! Checks all the rules that are written in the program: derived types and `rule!`.

use std::io::Write;

use super::{Strictness, Warning, find, messages};
use crate::compile::{Plan, Tree};
use crate::path::{self, Segment};
use crate::rule::MemberList;
use crate::sorting::sort_by_key;
use crate::static_rule::Site;
use crate::{Field, Pipeline, Registry, RuleError, RuleSetBuilder};

/// A place in the program whose rules compile.
struct Compiled {
    /// Its file and line.
    place: String,
    /// The fields that are written there: a struct's, or those of an enum's variants.
    own_members: Vec<MemberList>,
    found: Vec<Found>,
}

/// A warning, and the struct or variant that has the field.
struct Found {
    warning: Warning,
    members: Option<MemberList>,
}

impl Compiled {
    fn new(plan: &Plan, place: String) -> Self {
        let tree = &plan.tree;
        let with_members = |warning: Warning| {
            let field = tree
                .path(warning.field)
                .first()
                .and_then(|name| tree.find(warning.field, std::slice::from_ref(name)));
            let flattened_from = field.and_then(|field| field.implied.docs.flattened_from);
            let members = flattened_from.or(tree.members_at(tree.root_of(warning.field)));
            Found { warning, members }
        };
        Self {
            place,
            own_members: own_field(plan).map(members_written_in).unwrap_or_default(),
            found: find(plan).into_iter().map(with_members).collect(),
        }
    }

    fn owns(&self, found: &Found) -> bool {
        let mut own = self.own_members.iter();
        found
            .members
            .is_none_or(|members| own.any(|own| std::ptr::fn_addr_eq(*own, members)))
    }

    fn has(&self, other: &Found) -> bool {
        self.found.iter().any(|own| own.is_same_as(other))
    }
}

impl Found {
    fn is_same_as(&self, other: &Self) -> bool {
        let both = self.members.zip(other.members);
        both.is_some_and(|(own, other)| std::ptr::fn_addr_eq(own, other))
            && self.warning.error == other.warning.error
    }
}

/// The field of the type that the plan was compiled for: the root, or a single rule's one field.
fn own_field(plan: &Plan) -> Option<&Field> {
    let root = plan.tree.field(Tree::ROOT)?;
    if root.implied.members.is_some() {
        return Some(root);
    }
    let only = plan.node(plan.root().child("")?.node);
    plan.tree.field(*only.declarations.first()?)
}

/// A type's own fields, and those of its variants and tuples. The search stops at each derived type
/// within it.
fn members_written_in(own: &Field) -> Vec<MemberList> {
    let (mut found, mut open) = (Vec::<MemberList>::new(), vec![own.clone()]);
    while let Some(field) = open.pop() {
        let variants = field.union.iter().flat_map(|union| union.variants.list());
        let mut within: Vec<_> = variants.map(|variant| variant.field).collect();
        if let Some(list) = field.implied.members
            && !found.iter().any(|known| std::ptr::fn_addr_eq(*known, list))
        {
            found.push(list);
            within.extend(list().into_iter().map(|(_, member)| member));
        }
        within.retain(|inner| inner.implied.docs.named_type.is_none());
        open.extend(within);
    }
    found
}

/// A struct's plan holds those of the types in it. A warning about one of those is left to that
/// type's own place. A generic type has none, so the first place that uses it takes the warning.
fn each_at_its_type(all: &[Compiled]) -> Vec<(RuleError, Strictness)> {
    let mut warnings = Vec::new();
    for (index, compiled) in all.iter().enumerate() {
        for found in &compiled.found {
            let is_told_elsewhere = !compiled.owns(found)
                && (all
                    .iter()
                    .any(|other| other.owns(found) && other.has(found))
                    || all[..index].iter().any(|earlier| earlier.has(found)));
            let error = found.warning.error.clone().in_file(compiled.place.as_ref());
            let warning = (error, found.warning.refused_from);
            if !is_told_elsewhere && !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
    }
    warnings
}

/// Compiling a struct stops at its `first` error. This adds those that its fields have by themselves.
pub(crate) fn with_errors_of_members(
    first: RuleError,
    of: &Field,
    registry: &Registry,
) -> RuleError {
    let mut others = Vec::new();
    for (name, member) in of.implied.members.iter().flat_map(|list| list()) {
        // A member's name is no path, and what is flattened has none.
        let is_one_key = path::parse(name).is_ok_and(|path| path == [Segment::Key(name.into())]);
        if !is_one_key || member.implied.flattening.is_some() {
            continue;
        }
        let mut alone = RuleSetBuilder::default().field(name, member);
        alone.root.dialect = of.dialect;
        if let Err(error) = Plan::compile(alone, registry)
            && error != first
            && !others.contains(&error)
        {
            others.push(error);
        }
    }
    first.with_others(others)
}

impl Registry {
    /// Compiles every [`rule!`](crate::rule) and every `#[derive(Sieve)]` type without type
    /// parameters in the program. Call it at start-up, so that no request meets a bad rule.
    ///
    /// Their [warnings](Self::warnings) go to the `log` crate. If no logger is installed, or it is
    /// turned off, they go to standard error.
    ///
    /// # Errors
    /// The first rule that cannot work, with its file and line, and all [others](RuleError::others).
    /// If the registry is [strict](Self::with_strict) or [denies warnings](Self::with_deny_warnings),
    /// the warnings that it refuses.
    pub fn check_all(&self) -> Result<(), RuleError> {
        let mut refused = Vec::new();
        for (warning, refused_from) in self.find_warnings()? {
            if Strictness::of(self) >= refused_from {
                refused.push(warning);
            } else if log::max_level() == log::LevelFilter::Off {
                // A warning that cannot be printed is no reason to stop.
                let _ = writeln!(std::io::stderr(), "reqsieve: warning: {warning}");
            } else {
                log::warn!(target: "reqsieve", "{warning}");
            }
        }
        RuleError::gather(refused)
    }

    /// The likely mistakes in the rules that [`check_all`](Self::check_all) compiles, each with its
    /// file and line, and in the application's messages. A plugin that replaces a built-in filter is
    /// one too, unless the registry [prefers](Self::prefer) either crate.
    ///
    /// # Errors
    /// The rules that cannot work, as from `check_all`.
    pub fn warnings(&self) -> Result<Vec<RuleError>, RuleError> {
        let all = self.find_warnings()?.into_iter();
        Ok(all.map(|(warning, _)| warning).collect())
    }

    /// Each warning, and the least strictness at which it is an error.
    fn find_warnings(&self) -> Result<Vec<(RuleError, Strictness)>, RuleError> {
        let mut sites: Vec<&Site> = inventory::iter::<Site>.into_iter().collect();
        sort_by_key(&mut sites, |site| (site.file, site.line));
        let (mut compiled, mut errors) = (Vec::new(), Vec::new());
        for site in sites {
            let place = format!("{}:{}", site.file, site.line);
            match (site.check)(self) {
                Ok(Pipeline(plan)) => compiled.push(Compiled::new(&plan, place)),
                Err(all) => {
                    errors.extend(all.into_all().map(|error| error.in_file(place.as_ref())))
                }
            }
        }
        RuleError::gather(errors)?;
        let of_messages = messages::in_message_files(self).into_iter();
        let of_messages = of_messages.map(|warning| (warning, Strictness::Strict));
        let mut warnings: Vec<_> = of_messages.chain(each_at_its_type(&compiled)).collect();
        for warning in self.names.warnings() {
            warnings.push((warning, Strictness::DenyWarnings));
        }
        Ok(warnings)
    }
}
