//! The `env` namespace.

use std::ffi::OsString;

use reqsieve_core::__private::HAS_OPERATING_SYSTEM;
use reqsieve_core::Value;

use crate::cgi::Variables;
use crate::server::text;

/// The variables of this process.
pub(crate) fn of_process() -> Vec<(OsString, OsString)> {
    if HAS_OPERATING_SYSTEM {
        std::env::vars_os().collect()
    } else {
        Vec::new()
    }
}

/// A CGI server puts the client's headers into the environment, where a `Proxy` header would pass
/// for the setting `HTTP_PROXY`. So they are left out.
pub(crate) fn values(variables: &Variables, known_as_cgi: bool) -> Value<'static> {
    let is_cgi = known_as_cgi
        || ["GATEWAY_INTERFACE", "REQUEST_METHOD"]
            .iter()
            .any(|name| variables.get(name).is_some());
    let is_header = |name: &str| name.trim_start_matches("REDIRECT_").starts_with("HTTP_");
    let shown = variables
        .iter()
        .filter(|(name, _)| !(is_cgi && is_header(name)));
    Value::Map(
        shown
            .map(|(name, value)| (name.to_owned(), text(value.to_vec())))
            .collect(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headers_are_left_out_under_cgi_only() {
        let proxy = [("HTTP_PROXY", "a"), ("REDIRECT_HTTP_PROXY", "b")];
        assert_eq!(values(&Variables::new(proxy), false).entry_count(), Some(2));
        assert_eq!(values(&Variables::new(proxy), true).entry_count(), Some(0));
        let under_cgi = Variables::new(proxy.into_iter().chain([("GATEWAY_INTERFACE", "CGI/1.1")]));
        assert_eq!(
            values(&under_cgi, false).to_string(),
            r#"{"GATEWAY_INTERFACE":"CGI/1.1"}"#
        );
    }
}
