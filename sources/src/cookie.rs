//! The `cookie` namespace.

use std::borrow::Cow;

use http::HeaderMap;
use http::header::COOKIE;
use percent_encoding::percent_decode;
use reqsieve_core::__private::Document;
use reqsieve_core::Report;

use crate::Limits;
use crate::fault::{self, Limit};
use crate::form::{FieldValue, FormBuilder};

pub(crate) fn values(headers: &HeaderMap, limits: &Limits) -> Result<Document, Report> {
    if pairs(headers).nth(limits.fields).is_some() {
        return Err(fault::past_in("cookie", Limit::Fields, limits.fields));
    }
    let mut form = FormBuilder::default();
    for (name, value) in pairs(headers) {
        let text = str::from_utf8(name).and(str::from_utf8(&value));
        form.push(&String::from_utf8_lossy(name), FieldValue::text(text.ok()));
    }
    form.finish("cookie", limits)
}

/// The names and values of the cookies. A value loses its quotes and is percent-decoded, and a `+`
/// stays a `+`. A name is not decoded, or `%5F_Host-id` could pass for the protected `__Host-id`.
fn pairs(headers: &HeaderMap) -> impl Iterator<Item = (&[u8], Cow<'_, [u8]>)> {
    let cookies = headers
        .get_all(COOKIE)
        .into_iter()
        .flat_map(|line| line.as_bytes().split(|&b| b == b';'));
    cookies
        .map(<[u8]>::trim_ascii)
        .filter(|cookie| !cookie.is_empty())
        .map(|cookie| {
            let mut halves = cookie.splitn(2, |&b| b == b'=').map(<[u8]>::trim_ascii);
            let name = halves.next().unwrap_or_default();
            let ([b'"', value @ .., b'"'] | value) = halves.next().unwrap_or_default();
            (name, percent_decode(value).into())
        })
}
