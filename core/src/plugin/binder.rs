//! A filter's view of its surroundings while its rule is compiled.

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::reference::{Hop, Route};
use super::{FieldInfo, FieldPath, Nested, Nesting};
use crate::RuleError;
use crate::compile::{Bindings, Compiler, StepContext};
use crate::path::{self, Segment};
use crate::plugin::reference::Reference;

/// A size that the engine can compare by itself: see [`Binder::passes_within`].
///
/// ```
/// use reqsieve::{Pipeline, plugin::*};
///
/// #[derive(Deserialize, Serialize)]
/// struct Headline;
///
/// impl Validator for Headline {
///     fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
///         let text = value.text()?;
///         ensure(text.chars().count() <= 20 || text.split(' ').count() <= 5)
///     }
///
///     fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
///         binder.passes_within(Measure::Characters, 0..=20);
///         Ok(())
///     }
/// }
///
/// register!(Filter::validator::<Headline>("headline"));
///
/// let rule = Pipeline::new("headline")?;
/// assert!(rule.check("Whale seen").is_ok() && rule.check("A white whale was seen today").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Measure {
    /// The length of text, in characters.
    Characters,
    /// The value of a number for which [`as_i64`](crate::Number::as_i64) gives one.
    Integer,
    /// The value of any other number.
    Fraction,
    /// The number of entries in a list.
    Entries,
}

/// Connects a step to the rest of its rule set: see [`Validator::bind`](super::Validator::bind).
///
/// ```
/// use reqsieve::{Form, RuleSet, plugin::*};
///
/// #[derive(Deserialize, Serialize)]
/// struct LongerThan {
///     other: FieldPath,
/// }
///
/// impl Validator for LongerThan {
///     fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
///         ensure(value.text()?.len() > scope.other(&self.other).text()?.len())
///     }
///
///     fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
///         binder.field(&mut self.other)
///     }
/// }
///
/// register!(Filter::validator::<LongerThan>("longer_than"));
///
/// let rules = RuleSet::builder().field("text", "longer_than:title").build()?;
/// assert!(rules.check(&Form::query(b"title=Sea&text=Call+me")).is_ok());
/// assert!(rules.check(&Form::query(b"title=Sea&text=Hi")).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Binder<'b> {
    pub(crate) compiler: Compiler<'b>,
    pub(crate) context: &'b StepContext,
    pub(crate) info: &'b FieldInfo,
    pub(crate) bindings: &'b mut Bindings,
}

impl Binder<'_> {
    /// What this field's steps have declared.
    pub fn info(&self) -> &FieldInfo {
        self.info
    }

    /// The last part of this field's path that is no wildcard. A rule that stands alone has none.
    pub fn name(&self) -> Option<&str> {
        self.own_path()
            .iter()
            .rev()
            .find_map(|segment| match segment {
                Segment::Key(key) if !key.is_empty() => Some(&**key),
                _ => None,
            })
    }

    /// Whether this step is in a nested rule that runs on an entry or on another field, and so has
    /// no [`peers`](Self::peers).
    pub fn stands_alone(&self) -> bool {
        self.context.on_other
    }

    /// Whether a field of this path is declared beside this one's, in the same rule set or type.
    pub fn is_declared(&self, path: &FieldPath) -> bool {
        path::parse(&path.path).is_ok_and(|target| {
            self.compiler
                .graph
                .tree
                .find(self.context.declared, &target)
                .is_some()
        })
    }

    /// Binds a path that means one value: each `*` in it takes this field's current entry.
    ///
    /// # Errors
    /// The path is malformed, or has more wildcards than this field's own.
    pub fn field(&mut self, path: &mut FieldPath) -> Result<(), RuleError> {
        let target = self.target(path)?;
        let mut route = self.route(path, &target, self.shared_length(&target));
        if route
            .down
            .iter()
            .any(|hop| matches!(hop, Hop::Each { current: None }))
        {
            return Err(RuleError::new(format_args!(
                "`{path}` has a `*` for which this field's path has none"
            )));
        }
        let is_in_type = self.compiler.graph.tree.is_in_type(self.context.declared);
        route.is_fixed = !is_in_type && !target.contains(&Segment::Each);
        path.route = Some(route);
        let wanted = target.iter().filter(|segment| **segment == Segment::Each);
        let mut wildcards = wildcard_heights(self.own_path());
        wildcards.truncate(wanted.count());
        let reference = Reference {
            path: path.clone(),
            wildcards,
            is_shown: false,
        };
        self.bindings.single_references.push(reference);
        Ok(())
    }

    /// As [`field`](Self::field), but the other field is seen without its default. It suits a rule
    /// that asks what the client has sent.
    ///
    /// ```
    /// use reqsieve::{Form, RuleSet, plugin::*};
    ///
    /// #[derive(Deserialize, Serialize)]
    /// struct Instead {
    ///     other: FieldPath,
    /// }
    ///
    /// impl Validator for Instead {
    ///     fn validate(&self, _: &Value<'_>, scope: &Scope<'_>) -> Verdict {
    ///         ensure(scope.other(&self.other).is_absent())
    ///     }
    ///
    ///     fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
    ///         binder.field_without_default(&mut self.other)
    ///     }
    /// }
    ///
    /// register!(Filter::validator::<Instead>("instead_of"));
    ///
    /// let rules = RuleSet::builder().field("page", "default:1").field("after", "instead_of:page").build()?;
    /// assert!(rules.check(&Form::query(b"after=x")).is_ok());
    /// assert!(rules.check(&Form::query(b"after=x&page=1")).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`field`](Self::field).
    pub fn field_without_default(&mut self, path: &mut FieldPath) -> Result<(), RuleError> {
        self.field(path)?;
        if let Some(route) = &mut path.route {
            route.skips_defaults = true;
        }
        Ok(())
    }

    /// Binds a path that means many values, for [`Scope::for_each`](super::Scope::for_each). The
    /// wildcards that it shares with this field's path take the current entry, if it has more.
    ///
    /// # Errors
    /// The path is malformed.
    pub fn fields(&mut self, path: &mut FieldPath) -> Result<(), RuleError> {
        let target = self.target(path)?;
        let mut shared = self.shared_length(&target);
        if !target[shared..].contains(&Segment::Each) {
            shared = first_wildcard(&target).unwrap_or(shared);
        }
        path.route = Some(self.route(path, &target, shared));
        Ok(())
    }

    /// This field's own path with every wildcard open: [`for_each`](super::Scope::for_each) visits
    /// all values that it matches, this one included, and [`other`](super::Scope::other) gives this
    /// one fully cleaned. In a type's fields it spans the list that the type is an entry of.
    /// `None` if there is no wildcard to span.
    pub fn peers(&mut self) -> Option<FieldPath> {
        if self.context.on_other {
            return None;
        }
        let own = self.own_path().to_vec();
        let mut peers = FieldPath::new(path::display(&own));
        let first = first_wildcard(&own);
        let mut route = self.route(&peers, &own, first.unwrap_or(0));
        if first.is_none() {
            if !self.compiler.graph.tree.is_in_type(self.context.declared) {
                return None;
            }
            route.down.insert(
                0,
                Hop::Each {
                    current: Some(route.up),
                },
            );
            route.up += 1;
        }
        route.retraced = route.down.len().saturating_sub(1);
        route.is_shared = false;
        self.bindings.wider_routes.push(route.clone());
        peers.route = Some(route);
        Some(peers)
    }

    /// The bound path of the field whose name is this one's followed by `suffix`. That field does
    /// not count as unknown.
    pub fn companion(&mut self, suffix: &str) -> FieldPath {
        self.bindings.companions.push(suffix.to_owned());
        let mut target = self.own_path().to_vec();
        let mut companion = FieldPath::new(path::display(&target) + suffix);
        companion.route = Some(match target.last_mut() {
            Some(Segment::Key(name)) if !name.is_empty() => {
                name.to_mut().push_str(suffix);
                self.route(&companion, &target, target.len() - 1)
            }
            _ => Route {
                up: 1,
                down: vec![Hop::Suffixed(suffix.to_owned())],
                ..self.new_route()
            },
        });
        self.bindings.wider_routes.extend(companion.route.clone());
        companion
    }

    /// Compiles a nested rule, and says whether running it may change a value.
    ///
    /// # Errors
    /// The nested rule cannot work.
    pub fn nested(&mut self, nested: &mut Nested, nesting: Nesting) -> Result<bool, RuleError> {
        let node = self
            .compiler
            .nested(&nested.rule, nesting, self.context, self.info)?;
        nested.compiled = Some((node, nesting));
        self.bindings.nested.push((node, nesting));
        Ok(self.compiler.graph.may_change(node))
    }

    /// Says that this step does nothing to a value that is not empty and whose measure is in this
    /// range, so the engine need not call it. For any other value it is called as usual.
    pub fn passes_within(&mut self, measure: Measure, range: RangeInclusive<i64>) {
        self.bindings.passes.push((measure, range));
    }

    /// Says that this sanitizer turns text into a number by
    /// [`Value::convert_to_number`](crate::Value::convert_to_number) wherever the number is within
    /// what it [passes](Self::passes_within), so the engine may do that in its place.
    pub fn converts_to_number(&mut self) {
        self.bindings.converts_to_number = true;
    }

    /// Says that this sanitizer turns text into the boolean that
    /// [`Value::to_bool`](crate::Value::to_bool) gives, so the engine may do that in its place.
    #[doc(hidden)]
    pub fn __converts_to_bool(&mut self) {
        self.bindings.converts_to_bool = true;
    }

    /// Says that this sanitizer, with these arguments, changes no value. It is then skipped when
    /// another field reads this one, so the two may refer to each other.
    pub fn changes_nothing(&mut self) {
        self.bindings.changes_nothing = true;
    }

    /// Says that this step calls [`Scope::defer`](super::Scope::defer). It then cannot stand in a
    /// rule that is only attempted, as in `not` or `any`, whose verdict is needed at once.
    pub fn needs_database(&mut self) {
        self.bindings.needs_database = true;
    }

    fn target(&mut self, path: &FieldPath) -> Result<Vec<Segment<'static>>, RuleError> {
        let target = path::parse(&path.path).map_err(RuleError::new)?;
        self.bindings.references.push(path.clone());
        if path.namespace.is_none() {
            self.compiler
                .graph
                .tree
                .check_reference(self.context.declared, &target)?;
        }
        Ok(target)
    }

    fn own_path(&self) -> &[Segment<'static>] {
        self.compiler.graph.tree.path(self.context.declared)
    }

    /// How many containers this field and the target have in common.
    fn shared_length(&self, target: &[Segment<'static>]) -> usize {
        let containers = self
            .own_path()
            .split_last()
            .map_or(&[][..], |(_, containers)| containers);
        containers
            .iter()
            .zip(target)
            .take_while(|(own, other)| own == other)
            .count()
    }

    fn route(&mut self, path: &FieldPath, target: &[Segment<'static>], shared: usize) -> Route {
        let own = self.own_path();
        let mut wildcards = wildcard_heights(own).into_iter();
        let hops = target.iter().map(|segment| match segment {
            Segment::Key(name) => Hop::Key(name.to_string()),
            Segment::Each => Hop::Each {
                current: wildcards.next(),
            },
        });
        let shared = if path.namespace.is_some() { 0 } else { shared };
        let (up, down) = (
            own.len() - shared,
            hops.collect::<Vec<_>>().split_off(shared),
        );
        let has_many_readers = own[shared..].contains(&Segment::Each)
            || self.context.on_other
            || path.namespace.is_some();
        if path.namespace.is_none() {
            let (tree, declared) = (&self.compiler.graph.tree, self.context.declared);
            let on_the_way = tree.levels(declared, target).into_iter().skip(shared);
            self.bindings.reads.extend(on_the_way.flatten());
            let label = tree.label(declared, target);
            self.bindings
                .labels
                .extend(label.map(|label| (path.path.clone(), label)));
        }
        let route = Route {
            is_shared: has_many_readers && !target[shared..].contains(&Segment::Each),
            up,
            down,
            ..self.new_route()
        };
        if path.namespace.is_none() {
            self.bindings.routes.push(route.clone());
        }
        route
    }

    fn new_route(&mut self) -> Route {
        // One run may use several plans, so a route is told from those of all others too.
        static ROUTES: AtomicUsize = AtomicUsize::new(1);
        self.compiler.graph.has_routes = true;
        Route {
            id: ROUTES.fetch_add(1, Ordering::Relaxed),
            ..Route::default()
        }
    }
}

/// For each wildcard in a field's path, how many levels above the field it stands.
fn wildcard_heights(path: &[Segment<'_>]) -> Vec<usize> {
    let wildcards = (0..path.len()).filter(|at| path[*at] == Segment::Each);
    wildcards.map(|at| path.len() - 1 - at).collect()
}

fn first_wildcard(path: &[Segment<'_>]) -> Option<usize> {
    path.iter().position(|segment| *segment == Segment::Each)
}

impl std::fmt::Debug for Binder<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Binder")
            .field("info", self.info)
            .finish_non_exhaustive()
    }
}
