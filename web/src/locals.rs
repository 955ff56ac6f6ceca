//! Values that middleware hands to the rules.

use reqsieve_core::{Report, Value};
use reqsieve_sources::Context;
use serde::Serialize;

/// The `local` namespace of a request. A middleware puts it in the request's extensions, and rules
/// read it as in `unique:users,email,{local:user_id}` or with `from = "local"`.
///
/// ```
/// # let send = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doctests/send.rs"));
/// use axum::{Router, extract::Request, middleware::map_request, routing::get};
/// use reqsieve::{prelude::*, web::Locals};
///
/// #[derive(Sieve)]
/// struct Visit {
///     #[sieve(from = "local")]
///     user_id: u32,
/// }
///
/// async fn sign_in(mut request: Request) -> Result<Request, Rejection> {
///     request.extensions_mut().insert(Locals::new().with("user_id", &7)?);
///     Ok(request)
/// }
///
/// let app = Router::new()
///     .route("/", get(async |Sieved(visit): Sieved<Visit>| visit.user_id.to_string()))
///     .layer(map_request(sign_in));
/// assert_eq!(send(&app, "GET /?user_id=1", ""), "200 7");
/// ```
#[derive(Clone, Default)]
pub struct Locals(Vec<(String, Value<'static>)>);

impl Locals {
    /// No values.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a value, in place of any of the same name.
    ///
    /// # Errors
    /// The value fails to serialize. That is a server error.
    pub fn with<T: Serialize + ?Sized>(
        mut self,
        name: impl Into<String>,
        value: &T,
    ) -> Result<Self, Report> {
        let name = name.into();
        let value = Value::from_serialize(value)
            .map_err(|error| Report::internal(format!("local value `{name}`: {error}")))?;
        self.0.push((name, value));
        Ok(self)
    }

    pub(crate) fn add_to<'r>(&self, context: Context<'r>) -> Result<Context<'r>, Report> {
        self.0.iter().try_fold(context, |context, (name, value)| {
            context.with_local(name, value)
        })
    }
}

impl std::fmt::Debug for Locals {
    /// Leaves out the values, which may be secret.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Locals ")?;
        f.debug_set()
            .entries(self.0.iter().map(|(name, _)| name))
            .finish()
    }
}
