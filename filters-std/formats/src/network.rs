//! Host names, ports and hardware addresses.

use std::borrow::Cow;

use reqsieve_core::plugin::*;
use reqsieve_filters_basic::__shared::HEX;
use reqsieve_filters_basic::__shared::text_check;

use super::syntax::host::is_hostname;

text_check!(Hostname, is_hostname, |description| {
    description.keyword("format", "hostname");
});

text_check!(MacAddress, is_mac_address);

fn is_mac_address(text: &str) -> bool {
    let (separator, digits) = match (text.len(), text.as_bytes()) {
        (17, [_, _, separator @ (b':' | b'-'), ..]) => (*separator, 2),
        (14, _) => (b'.', 4),
        _ => return false,
    };
    let mut groups = text.as_bytes().split(|&byte| byte == separator);
    groups.all(|group| group.len() == digits && HEX.has_all(group))
}

#[derive(Deserialize, Serialize)]
struct Port {}

impl Sanitizer for Port {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        let port = match (value.as_str(), value.as_number()) {
            (Some(text), _) if matches!(text.as_bytes(), [b'0'] | [b'1'..=b'9', ..]) => {
                text.parse().ok()
            }
            (None, Some(number)) => number.as_i64().and_then(|n| u16::try_from(n).ok()),
            _ => None,
        };
        ensure(port.is_some())?;
        let number = match value {
            Value::Text(Cow::Borrowed(text)) => Number::parse(text),
            Value::Text(Cow::Owned(text)) => Number::parse(text).map(Number::into_owned),
            _ => None,
        };
        if let Some(number) = number {
            *value = number.into();
        }
        Ok(())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule().kind(Kind::Number);
    }

    fn describe(&self, description: &mut Description<'_>) {
        description
            .keeps_value()
            .keyword("type", "integer")
            .keyword("minimum", 0)
            .keyword("maximum", u16::MAX);
        description
            .attribute("type", "number")
            .attribute("min", 0)
            .attribute("max", u16::MAX);
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        lint.allows("size", Number::from(0)..=u16::MAX.into());
    }
}

define_filters! {
    /// An ASCII host name as in RFC 1123, without a dot at the end. International names pass in
    /// their `xn--` form.
    pub fn hostname();
    Filter::validator::<Hostname>("hostname")
        .takes(Kinds::TEXT)
        .message("{field} must be a valid host name")
        .examples(&[
            accepts("hostname", "xn--bcher-kva.example"),
            accepts("hostname", "localhost"),
            rejects("hostname", "host_name"),
        ]);

    /// Six hexadecimal pairs joined by `:` or `-`, or three groups of four joined by `.`.
    pub fn mac_address();
    Filter::validator::<MacAddress>("mac_address")
        .takes(Kinds::NON_NUMERIC_TEXT)
        .message("{field} must be a valid MAC address")
        .examples(&[
            accepts("mac_address", "00:00:5e:00:53:01"),
            accepts("mac_address", "0000.5E00.5301"),
            rejects("mac_address", "00:00-5e:00:53:01"),
        ]);

    /// A port from 0 to 65535, without a sign or leading zeros. It becomes a number.
    pub fn port();
    Filter::sanitizer::<Port>("port")
        .takes(Kinds::NUMERIC).gives(Kinds::NUMBER)
        .message("{field} must be a port number from 0 to 65535")
        .examples(&[cleans("port", "\"8080\"", "8080").json(), rejects("port", "65536"), rejects("port", "080")]);
}
