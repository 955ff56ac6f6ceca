//! The extractors in utoipa's `params(...)`. The paging parameters are those of the default [`Paging`].

use reqsieve_core::__private::utoipa::{parameters, to_parameters};
use reqsieve_core::{Map, Sieve};
use reqsieve_paging::Paging;
use utoipa::IntoParams;
use utoipa::openapi::path::{Parameter, ParameterIn};

use crate::{CursorPaged, Paged, SievedPath};

impl<T: for<'a> Sieve<'a>> IntoParams for SievedPath<T> {
    fn into_params(_: impl Fn() -> Option<ParameterIn>) -> Vec<Parameter> {
        parameters(T::field, Some(ParameterIn::Path))
    }
}

impl IntoParams for Paged {
    fn into_params(_: impl Fn() -> Option<ParameterIn>) -> Vec<Parameter> {
        to_parameters(&Paging::new().page_parameters(), &Map::default())
    }
}

impl<C> IntoParams for CursorPaged<C> {
    fn into_params(_: impl Fn() -> Option<ParameterIn>) -> Vec<Parameter> {
        to_parameters(&Paging::new().cursor_parameters(), &Map::default())
    }
}
