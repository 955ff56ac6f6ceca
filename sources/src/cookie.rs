//! The `cookie` namespace.

use std::borrow::Cow;

use http::HeaderMap;
use http::header::COOKIE;
use percent_encoding::percent_decode;
use reqsieve_core::Report;

use crate::Limits;
use crate::fault::{self, Limit};
use crate::form::{Doubts, FieldValue, FormBuilder, SentForm};

pub(crate) fn values(headers: &HeaderMap, limits: &Limits) -> Result<SentForm, Report> {
    if pairs(headers).nth(limits.fields).is_some() {
        return Err(fault::past_in("cookie", Limit::Fields, limits.fields));
    }
    let mut form = FormBuilder::default();
    // A name with too many brackets would make the whole header unreadable, and no rule can name it.
    let is_too_deep = |name: &[u8]| {
        name.ends_with(b"]") && name.iter().filter(|b| **b == b']').count() >= limits.nesting.max(1)
    };
    for (name, value) in pairs(headers).filter(|(name, _)| !is_too_deep(name)) {
        let text = str::from_utf8(name).and(str::from_utf8(&value));
        form.push(&String::from_utf8_lossy(name), FieldValue::text(text.ok()));
    }
    let document = form.finish("cookie", limits)?;
    let mut doubts = Doubts::default();
    doubts.has_rival_cookies = document.is_nested();
    Ok(SentForm::new(document, doubts))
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
