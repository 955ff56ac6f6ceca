//! The paging parameters for utoipa's `params(...)`, as the default [`Paging`] has them.

use reqsieve_core::__private::utoipa::to_parameters;
use reqsieve_core::Map;
use reqsieve_paging::Paging;
use utoipa::IntoParams;
use utoipa::openapi::path::{Parameter, ParameterIn};

use crate::{CursorPaged, Paged};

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
