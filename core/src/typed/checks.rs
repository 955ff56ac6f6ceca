//! What the code of `#[derive(Sieve)]` calls for `check` and `async_check`.

use std::any::Any;
use std::borrow::Borrow;

use super::{Members, Reader};
use crate::fault::{Blame, PendingCheck};
use crate::plugin::{Fault, Verdict};
use crate::run::Finder;
use crate::{Field, Services};

/// Pairs of a field's Rust name and the client's.
pub(super) type Renamed = &'static [(&'static str, &'static str)];

/// Reports what a check of the whole struct found, and says whether it passed.
#[inline]
pub fn passes(
    members: &mut Members<'_, '_>,
    verdict: Result<(), impl Into<Blame>>,
    renamed: Renamed,
) -> bool {
    verdict
        .map_err(|blame| report(members, blame.into(), renamed))
        .is_ok()
}

#[cold]
fn report(members: &mut Members<'_, '_>, blame: Blame, renamed: Renamed) {
    for (field, fault) in for_client(blame, renamed).faults {
        members.fail::<()>(field.as_deref(), fault);
    }
}

/// Gives each fault a code, and each field the name that the client uses.
pub(super) fn for_client(blame: Blame, renamed: Renamed) -> Blame {
    let rename = |path: &str| {
        let (first, rest) = path.split_at(path.find('.').unwrap_or(path.len()));
        let found = renamed.iter().find(|(rust, _)| *rust == first);
        found.map_or(first.into(), |(_, name)| name.replace('.', "\\.")) + rest
    };
    let faults = blame.faults.into_iter().map(|(field, fault)| {
        let field = field.map(|path| rename(&path).into());
        (field, fault.or_code("invalid"))
    });
    Blame {
        faults: faults.collect(),
    }
}

/// Reads a value, and lets a function judge it.
#[inline]
pub fn read_checked<'a, T>(
    reader: Reader<'_, 'a>,
    read: impl FnOnce(Reader<'_, 'a>) -> Option<T>,
    check: impl FnOnce(&T) -> Verdict,
) -> Option<T> {
    reader.read_then(Finder::Check, read, |value| match check(&value) {
        Ok(()) => Ok(value),
        Err(fault) => Err(fault.or_code("invalid")),
    })
}

/// Notes that a field has a `check`, which must run on a map's keys too.
pub fn with_check(mut field: Field) -> Field {
    field.implied.has_check = true;
    field
}

/// Notes that a field has an async check, so that its rules must be run with `check_with`.
pub fn with_async_check(mut field: Field) -> Field {
    field.implied.has_async_check = true;
    field
}

/// Reads a value, and leaves a check of it for last. The check gets a clone, since it also runs if
/// another field fails and the value is dropped.
pub fn read_with_async_check<'a, T, F>(
    reader: Reader<'_, 'a>,
    read: impl FnOnce(Reader<'_, 'a>) -> Option<T>,
    check: fn(T, Services) -> F,
) -> Option<T>
where
    T: Clone + Send + Sync + 'static,
    F: Future<Output = Verdict> + Send + 'static,
{
    let scope = reader.scope();
    let value = read(reader)?;
    let sent = scope.as_sent();
    if scope.place.pay_for_copy(&sent) {
        let check = deferred(value.clone(), check, &[]);
        scope.place.defer_check(&sent, check);
    }
    Some(value)
}

/// Leaves a check of the whole struct for last.
pub fn defer_struct_check<T, F>(
    members: &Members<'_, '_>,
    made: &T,
    renamed: Renamed,
    check: fn(T, Services) -> F,
) where
    T: Clone + Send + Sync + 'static,
    F: Future<Output = Result<(), Blame>> + Send + 'static,
{
    let container = &members.0.container;
    if container.place.pay_for_copy(container.value) {
        container.defer_check(deferred(made.clone(), check, renamed));
    }
}

pub(super) fn deferred<T, F, E>(
    value: T,
    check: fn(T, Services) -> F,
    renamed: Renamed,
) -> PendingCheck
where
    T: Send + Sync + 'static,
    F: Future<Output = Result<(), E>> + Send + 'static,
    E: Into<Blame>,
{
    PendingCheck::new(move |services| async move {
        let verdict = check(value, services).await;
        verdict.map_err(|blame| for_client(blame.into(), renamed))
    })
}

/// A function with or without a parameter for state. `Parameters` tells the two apart.
#[diagnostic::on_unimplemented(
    message = "this is not an async check",
    note = "write `async fn(&Value)` or `async fn(&Value, &State)`"
)]
pub trait AsyncCheck<'v, V: ?Sized, Parameters> {
    /// What the function returns.
    type Future;

    /// Calls the function.
    ///
    /// # Errors
    /// There is no state of the type that it takes.
    fn start(self, value: &'v V, services: &'v Services) -> Result<Self::Future, Fault>;
}

impl<'v, V: ?Sized + 'v, F: FnOnce(&'v V) -> R, R> AsyncCheck<'v, V, (R,)> for F {
    type Future = R;

    fn start(self, value: &'v V, _: &'v Services) -> Result<R, Fault> {
        Ok(self(value))
    }
}

impl<'v, V: ?Sized + 'v, S: Any, F: FnOnce(&'v V, &'v S) -> R, R> AsyncCheck<'v, V, (S, R)> for F {
    type Future = R;

    fn start(self, value: &'v V, services: &'v Services) -> Result<R, Fault> {
        Ok(self(value, services.get()?))
    }
}

/// Calls a check, which may take a `&str` for a `String` or a slice for a `Vec`.
///
/// # Errors
/// There is no state of the type that it takes.
pub fn start_check<'v, V: ?Sized + 'v, Parameters, C: AsyncCheck<'v, V, Parameters>>(
    check: C,
    value: &'v impl Borrow<V>,
    services: &'v Services,
) -> Result<C::Future, Fault> {
    check.start(value.borrow(), services)
}
