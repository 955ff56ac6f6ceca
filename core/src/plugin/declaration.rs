//! What a step says about itself and its field.

use std::any::Any;
use std::sync::Arc;

use crate::lookup::{Condition, Lookup, ReadTyped};
use crate::{Dialect, Kind, Value};

/// What the steps of one field have declared, wherever they stand in its rule.
///
/// ```
/// use reqsieve::{Pipeline, Rule, plugin::*};
///
/// let typed = Rule::validator("typed", |_, scope| ensure(scope.info().is(Kind::Number)));
/// assert!(Pipeline::new(typed.clone() | "integer")?.check("7").is_ok());
/// assert!(Pipeline::new(typed)?.check("7").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
pub struct FieldInfo {
    pub(crate) kinds: u8,
    pub(crate) nullable: bool,
    pub(crate) sometimes: bool,
    pub(crate) guards_children: bool,
    pub(crate) blankable: bool,
    pub(crate) bail: bool,
    pub(crate) splits: bool,
    pub(crate) secret: bool,
    pub(crate) dialect: Option<Dialect>,
    pub(crate) default: Option<Value<'static>>,
    /// Set if the Rust type of the field, or of its entries, has a spelling of its own.
    pub(crate) read_typed: Option<ReadTyped>,
    pub(crate) notes: Vec<Arc<dyn Any + Send + Sync>>,
}

impl FieldInfo {
    /// Whether a step declared this type.
    #[inline]
    pub fn is(&self, kind: Kind) -> bool {
        self.kinds & (1 << kind as u8) != 0
    }

    /// Whether this type, or none at all, is declared.
    pub(crate) fn allows(&self, kind: Kind) -> bool {
        self.kinds == 0 || self.is(kind)
    }

    /// Whether null skips the checks.
    #[inline]
    pub fn is_nullable(&self) -> bool {
        self.nullable
    }

    /// Whether blank text is an ordinary value.
    #[inline]
    pub fn is_blankable(&self) -> bool {
        self.blankable
    }

    /// The dialect of the rules. A step that a Rust type implies is [bound](super::Binder) without
    /// one, since nobody wrote it for another framework.
    #[inline]
    pub fn dialect(&self) -> Option<Dialect> {
        self.dialect
    }

    /// The latest [note](Declaration::note) of this type.
    pub fn note<T: Any>(&self) -> Option<&T> {
        self.notes.iter().rev().find_map(|note| note.downcast_ref())
    }

    /// Makes a look-up of this field's values ask for what the field's Rust type holds: see
    /// [`Lookup::typed`].
    ///
    /// ```
    /// use reqsieve::plugin::*;
    ///
    /// fn is_new(value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
    ///     let lookup = Lookup::new("links", "url", vec![value.view().into_owned()]);
    ///     scope.defer(scope.info().typed_lookup(lookup), false)
    /// }
    /// ```
    #[must_use]
    pub fn typed_lookup(&self, lookup: Lookup) -> Lookup {
        lookup.typed_by(self.read_typed)
    }

    /// As [`typed_lookup`](Self::typed_lookup), for a condition whose value is this field's.
    ///
    /// ```
    /// use reqsieve::plugin::*;
    ///
    /// fn at_same_time(starts: &FieldPath, scope: &Scope<'_>) -> Condition {
    ///     let condition = Condition::is("starts", scope.other(starts).into_owned());
    ///     scope.other_info(starts).typed_condition(condition)
    /// }
    /// ```
    #[must_use]
    pub fn typed_condition(&self, condition: Condition) -> Condition {
        condition.typed_by(self.read_typed)
    }

    /// What a nested rule on the same value starts from.
    pub(crate) fn inherited(&self) -> Self {
        Self {
            default: None,
            ..self.clone()
        }
    }
}

impl std::fmt::Debug for FieldInfo {
    /// Leaves out the default, which may be secret.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("FieldInfo")
            .field("nullable", &self.nullable)
            .field("blankable", &self.blankable)
            .finish_non_exhaustive()
    }
}

/// What one step has declared about itself.
#[derive(Clone, Debug, Default)]
pub(crate) struct Role {
    pub(crate) presence: bool,
    pub(crate) type_rule: bool,
    pub(crate) size_rule: bool,
    /// The types whose values the step leaves alone, unless they are empty.
    pub(crate) passes: Vec<Kind>,
    pub(crate) passes_unless_empty: bool,
    pub(crate) says_sometimes: bool,
    pub(crate) says_optional: bool,
    pub(crate) includes: Option<String>,
}

/// Takes a step's declarations: see [`Validator::declare`](super::Validator::declare).
///
/// ```
/// use reqsieve::{Pipeline, plugin::*};
///
/// #[derive(Deserialize, Serialize)]
/// struct NotNull;
///
/// impl Validator for NotNull {
///     fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
///         ensure(!value.is_null())
///     }
///
///     fn declare(&self, declaration: &mut Declaration<'_>) {
///         declaration.presence(); // so that `nullable` does not skip this step
///     }
/// }
///
/// register!(Filter::validator::<NotNull>("not_null"));
///
/// assert!(Pipeline::new("nullable|not_null")?.check(Value::Null).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Declaration<'d> {
    pub(crate) field: &'d mut FieldInfo,
    pub(crate) role: &'d mut Role,
}

impl Declaration<'_> {
    /// This step also runs on absent, null and blank values, and again when a later sanitizer
    /// empties the value. Its failure ends the field.
    pub fn presence(&mut self) -> &mut Self {
        self.role.presence = true;
        self
    }

    /// This step is a type rule: its failure ends the field, and what it converts does not count
    /// as changed.
    pub fn type_rule(&mut self) -> &mut Self {
        self.role.type_rule = true;
        self
    }

    /// This step bounds the number of entries. No entry of a list or map that fails it is looked
    /// up in the database.
    pub fn size_rule(&mut self) -> &mut Self {
        self.role.size_rule = true;
        self
    }

    /// This step does nothing to a value of this type that is not [empty](Value::is_empty), so
    /// the engine need not call it.
    pub fn passes(&mut self, kind: Kind) -> &mut Self {
        self.role.passes.push(kind);
        self
    }

    /// [`passes`](Self::passes) for every type: the step only concerns empty values.
    pub fn passes_unless_empty(&mut self) -> &mut Self {
        self.role.passes_unless_empty = true;
        self
    }

    /// The field is of this type. In a form, one value for a [`Kind::List`] is a list of one.
    pub fn kind(&mut self, kind: Kind) -> &mut Self {
        self.field.kinds |= 1 << kind as u8;
        self
    }

    /// This step makes a list out of one value, so a form's value is to reach it unwrapped. After
    /// a step that needs a list, as in `list|split`, it gets a list of one.
    pub fn splits(&mut self) -> &mut Self {
        self.field.splits |= !self.field.is(Kind::List);
        self
    }

    /// Null skips the field's checks.
    pub fn nullable(&mut self) -> &mut Self {
        self.field.nullable = true;
        self
    }

    /// An absent field skips its presence rules too.
    pub fn sometimes(&mut self) -> &mut Self {
        self.field.sometimes = true;
        self.role.says_sometimes = true;
        self
    }

    /// As [`sometimes`](Self::sometimes), and the field's children count only if it is a list or map.
    pub fn optional(&mut self) -> &mut Self {
        self.field.guards_children = true;
        self.role.says_optional = true;
        self.sometimes()
    }

    /// Blank text is an ordinary value, which is checked and kept.
    pub fn blankable(&mut self) -> &mut Self {
        self.field.blankable = true;
        self
    }

    /// The field's value and its rules' arguments appear in no report and no export.
    pub fn secret(&mut self) -> &mut Self {
        self.field.secret = true;
        self
    }

    /// The field's first failure ends it.
    pub fn bail(&mut self) -> &mut Self {
        self.field.bail = true;
        self
    }

    /// This value replaces an absent, null or blank one, and then goes through the steps.
    pub fn default_value(&mut self, value: Value<'static>) -> &mut Self {
        self.field.default = Some(value);
        self
    }

    /// As [`default_value`](Self::default_value), but any other default of the field wins.
    pub fn implied_default(&mut self, value: Value<'static>) -> &mut Self {
        self.field.default.get_or_insert(value);
        self
    }

    /// The steps and fields of the rule set's named type follow this step.
    pub fn include_type(&mut self, name: &str) -> &mut Self {
        self.role.includes = Some(name.to_owned());
        self
    }

    /// Leaves a value for other steps to find by its type, with [`FieldInfo::note`].
    pub fn note(&mut self, note: impl Any + Send + Sync) -> &mut Self {
        self.field.notes.push(Arc::new(note));
        self
    }
}
