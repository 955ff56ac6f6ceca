//! The steps that the compiler adds by itself.

use std::sync::Arc;

use super::DeclaredUnion;
use crate::laravel::middleware;
use crate::plugin::{
    Binder, Declaration, Description, Fault, FieldPath, Nested, Nesting, Sanitizer, Scope,
    Validator, Verdict, ensure,
};
use crate::{Kind, RuleError, Value};

/// Refuses a value that cannot have a type's fields.
pub(super) struct HasFields {
    /// The fields are wildcards or indexes, so a list has them too.
    pub(super) takes_lists: bool,
}

impl Validator for HasFields {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        match value {
            Value::Map(_) => Ok(()),
            // PHP writes an empty object as an empty list.
            Value::List(list) if self.takes_lists || list.is_empty() => Ok(()),
            _ => Err(Fault::case(if self.takes_lists {
                "list"
            } else {
                "object"
            })),
        }
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule().passes(Kind::Map);
        if !self.takes_lists {
            declaration.kind(Kind::Map);
        }
    }

    fn describe(&self, description: &mut Description<'_>) {
        if self.takes_lists {
            description.keyword("type", vec!["array".into(), "object".into()]);
        } else {
            description.keyword("type", "object");
        }
    }
}

/// Refuses a union's tag unless it names a variant.
pub(super) struct NamesVariant(pub(super) Arc<DeclaredUnion>);

impl Validator for NamesVariant {
    fn validate(&self, tag: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        // Blank text becomes null, which names no variant, not even the one for all other names.
        let becomes_null = tag.is_blank() && !scope.is_exact() && !scope.info().is_blankable();
        ensure(!becomes_null && self.0.by_tag(tag).is_some()).map_err(|_| self.0.no_such_variant())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.presence();
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.present().filled().keyword("type", "string");
    }
}

/// Runs a rule on each key of a map.
pub(super) struct KeyRule(pub(super) Nested);

impl Sanitizer for KeyRule {
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
        scope.apply_to_keys(&self.0, value)
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        if !binder.nested(&mut self.0, Nesting::ApplyToEntries)? {
            binder.changes_nothing();
        }
        Ok(())
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.keys = self.0.node();
        description.keeps_value();
    }
}

/// Cleans a value as a Laravel app's [`middleware`] does.
pub(super) struct Middleware {
    pub(super) trims: bool,
}

impl Sanitizer for Middleware {
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
        let is_clean =
            |text: &str| !text.is_empty() && middleware::trimmed(text).len() == text.len();
        let place = scope.place;
        let is_at_top = place
            .parent
            .is_some_and(|parent| parent.place.parent.is_none());
        let trims = match value {
            Value::Text(text) if is_clean(text) => return Ok(()),
            Value::Text(_) if is_at_top => {
                self.trims && !middleware::is_password(&place.key.text())
            }
            _ => self.trims,
        };
        middleware::clean(value, trims);
        Ok(())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        // Only a presence step is called for blank text.
        declaration.presence();
        for kind in [Kind::Bool, Kind::Number, Kind::File] {
            declaration.passes(kind);
        }
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.trims();
    }
}

/// One condition of a group. It passes if the other field is there and passes the test.
pub(super) struct Condition {
    pub(super) other: FieldPath,
    pub(super) test: Nested,
}

impl Validator for Condition {
    fn validate(&self, _: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        ensure(scope.ask(&self.other, |other| {
            Ok(!other.is_absent() && scope.attempt(&self.test, other).is_some())
        })?)
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        binder.field(&mut self.other)?;
        binder.nested(&mut self.test, Nesting::AttemptOnOther)?;
        Ok(())
    }
}
