use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use reqsieve_core::plugin::*;

use crate::scalar;

/// The flags of [`php_ip`].
///
/// ```
/// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
/// use reqsieve::{Pipeline, filters::php_ip};
///
/// let rule = Pipeline::new(php_ip().ipv4())?;
/// assert!(rule.check("192.0.2.1").is_ok() && rule.check("2001:db8::1").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
#[must_use]
pub struct PhpIpRule {
    ipv4: bool,
    ipv6: bool,
    no_priv_range: bool,
    no_res_range: bool,
    global_range: bool,
}

#[derive(PartialEq)]
enum Range {
    Private,
    Reserved,
    /// Refused by `global_range` alone.
    Special,
    Global,
}

fn range_of_v4(address: Ipv4Addr) -> Range {
    match address.octets() {
        [10, ..] | [172, 16..=31, ..] | [192, 168, ..] => Range::Private,
        [0 | 127 | 240.., ..] | [169, 254, ..] => Range::Reserved,
        [100, 64..=127, ..] | [192, 0, 0 | 2, _] | [198, 18 | 19, ..] => Range::Special,
        [198, 51, 100, _] | [203, 0, 113, _] => Range::Special,
        _ => Range::Global,
    }
}

fn range_of_v6(address: Ipv6Addr) -> Range {
    match address.segments() {
        [0xFC00..=0xFDFF, ..] => Range::Private,
        [0, 0, 0, 0, 0, 0, 0, 0 | 1] | [0x5F | 0x3FF3 | 0xFE80..=0xFEBF, ..] => Range::Reserved,
        [0x2001, 0x10..=0x1F | 0xDB8, ..] => Range::Reserved,
        [0, 0, 0, 0, 0, 0xFFFF, ..] | [0x100, 0, 0, 0, ..] | [0x2001, ..=0x1FF, ..] => {
            Range::Special
        }
        _ => Range::Global,
    }
}

impl Validator for PhpIpRule {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        let text = scalar::text(value)?;
        let range = match text.parse().map_err(|_| Fault::new())? {
            IpAddr::V4(_) if self.ipv6 && !self.ipv4 => return Err(Fault::case("ipv6")),
            IpAddr::V6(_) if self.ipv4 && !self.ipv6 => return Err(Fault::case("ipv4")),
            IpAddr::V4(address) => range_of_v4(address),
            // PHP takes any address with a dotted end for an IPv4-mapped one, whatever its start.
            IpAddr::V6(_) if text.contains('.') => Range::Special,
            IpAddr::V6(address) => range_of_v6(address),
        };
        let refused = (self.global_range && range != Range::Global)
            || (self.no_priv_range && range == Range::Private)
            || (self.no_res_range && range == Range::Reserved);
        if refused {
            Err(Fault::case("range"))
        } else {
            Ok(())
        }
    }
}

reqsieve_core::built_in_builder! {
    impl PhpIpRule as "php_ip";
    /// Allows IPv4 only, unless `ipv6` is set too.
    fn ipv4();
    /// Allows IPv6 only, unless `ipv4` is set too.
    fn ipv6();
    /// Refuses private addresses.
    fn no_priv_range();
    /// Refuses what PHP counts as reserved, such as loopback and link-local addresses.
    fn no_res_range();
    /// Refuses private, reserved and other special-purpose addresses.
    fn global_range();
}

define_filters! {
    /// PHP's `FILTER_VALIDATE_IP`. Its range flags have gaps: `::ffff:127.0.0.1` passes
    /// `no_priv_range,no_res_range`. Prefer `ip` and `in_subnet`.
    pub fn php_ip() -> PhpIpRule;
    Filter::validator::<PhpIpRule>("php_ip")
        .takes(Kinds::NON_NUMERIC_TEXT)
        .message("{field} must be an IP address")
        .cases(&[
            ("ipv4", "{field} must be an IPv4 address"),
            ("ipv6", "{field} must be an IPv6 address"),
            ("range", "{field} is in an address range that is not allowed"),
        ])
        .examples(&[
            accepts("php_ip", "2001:db8::1"),
            rejects("php_ip:ipv4", "2001:db8::1"),
            rejects("php_ip:no_priv_range", "192.168.0.1"),
        ]);
}
