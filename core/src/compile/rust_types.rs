//! Puts the steps that a Rust type implies around those that were written for its field.
//!
//! `#[sieve(trim, min(13))]` on a `u8` runs as `required|trim|integer|min:13`.

use super::build::Built;
use super::checks::KeyRule;
use super::draft::{Attribution, Draft, DraftStep};
use super::{Compiler, DeclaredId, StepOrigin};
use crate::plugin::{Action, Nested};
use crate::rule::{Implied, KeyType, Presence, RustShape};
use crate::{Field, Kind, Rule, RuleError};

impl Draft {
    /// Adds `rules`, with what the Rust type of `field` implies, if it has one.
    pub(super) fn add_field(
        &mut self,
        compiler: &mut Compiler<'_>,
        field: Field,
        rules: &[(Attribution, Rule)],
        declared: DeclaredId,
    ) -> Result<(), RuleError> {
        let implied = &field.implied;
        compiler.graph.has_async_checks |= implied.has_async_check;
        self.info.read_typed = implied.read_typed.or(self.info.read_typed);
        if let Some(members) = implied.members {
            let tree = &mut compiler.graph.tree;
            let root = tree.members(members, field.unknown, compiler.registry)?;
            self.types.push(root);
        }
        let start = self.steps.len();
        for (by, rule) in rules {
            self.add(compiler, rule, by)?;
        }

        // The presence rule goes first, but which one it is depends on the written rules.
        let written = self.steps.split_off(start);
        let presence = match &implied.presence {
            Presence::Required if self.info.blankable => Presence::Present.rule(),
            other => other.rule(),
        };
        let by_type = Attribution::new(declared, StepOrigin::RustType);
        self.add(compiler, &presence, &by_type)?;
        self.steps.extend(written);

        self.add_conversion(compiler, implied, declared)?;
        let keys = key_rule(compiler, implied, declared)?;
        if !keys.items.is_empty() {
            let step = Action::Clean(Box::new(KeyRule(Nested::new(keys))));
            self.push(step.into(), Attribution::new(declared, StepOrigin::Keys));
        }
        let described = Attribution::new(declared, StepOrigin::Described);
        self.add(compiler, &implied.description, &described)?;
        self.settings.merge(field);
        Ok(())
    }

    /// Puts a Rust type's own rule after the leading sanitizers, unless the field names it itself.
    fn add_conversion(
        &mut self,
        compiler: &mut Compiler<'_>,
        implied: &Implied,
        declared: DeclaredId,
    ) -> Result<(), RuleError> {
        let name = |step: &DraftStep| step.built.filter.map(|filter| filter.name);
        let own: Vec<_> = self.steps.iter().filter_map(name).collect();
        let checks = self.take_checks();
        let start = self.steps.len();
        let by_type = Attribution::new(declared, StepOrigin::RustType);
        self.add(compiler, &implied.conversion, &by_type)?;
        if let Some(native) = implied.native {
            let mut built = Built::from((native.action)());
            built.filter = native
                .filter
                .and_then(|name| compiler.registry.get(name).ok());
            let origin = match built.filter {
                Some(_) => StepOrigin::RustType,
                None => StepOrigin::RustConversion,
            };
            self.push(built, Attribution::new(declared, origin));
        }
        let mut added = self.steps.split_off(start);
        added.retain(|step| name(step).is_none_or(|name| !own.contains(&name)));
        self.steps.extend(added);
        self.steps.extend(checks);
        Ok(())
    }
}

/// The rule for a map's keys: that of their type, then the field's, and last the type's checks.
fn key_rule(
    compiler: &mut Compiler<'_>,
    implied: &Implied,
    declared: DeclaredId,
) -> Result<Rule, RuleError> {
    let mut rule = implied.keys.clone();
    let mut is_number = false;
    let mut checks = Rule::new();
    match implied.shape {
        RustShape::Map {
            keys: KeyType::Number,
            ..
        } => is_number = true,
        RustShape::Map {
            keys: KeyType::Derived { field, check },
            ..
        } => {
            let key = field();
            let mut conversion = Draft::default();
            conversion.add_conversion(compiler, &key.implied, declared)?;
            is_number = conversion.info.is(Kind::Number);
            rule = key.rule | rule;
            if key.implied.has_check || key.implied.has_async_check {
                compiler.graph.has_async_checks |= key.implied.has_async_check;
                checks = Rule::validator("invalid", check);
            }
        }
        _ => {}
    }
    if is_number && !rule.is_empty() {
        rule = Rule::from("numeric") | rule;
    }
    Ok(rule | checks)
}
