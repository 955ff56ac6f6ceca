//! IP addresses and networks.

use std::net::IpAddr;

use ipnet::IpNet;
use reqsieve_core::plugin::*;
use reqsieve_filters_basic::__shared::text_check;

use super::syntax::ip::{is_ipv4, is_ipv6};

text_check!(Ip, |text: &str| is_ipv4(text.as_bytes())
    || (text.contains(':') && is_ipv6(text)));

text_check!(Ipv4, |text: &str| is_ipv4(text.as_bytes()), |description| {
    description.keyword("format", "ipv4");
});

text_check!(Ipv6, is_ipv6, |description| {
    description.keyword("format", "ipv6");
});

text_check!(Cidr, |text| network(text).is_some());

/// `ipnet`'s own parser takes leading zeros, which other programs read as octal.
fn network(text: &str) -> Option<IpNet> {
    let (address, length) = text.split_once('/')?;
    if !matches!(length.as_bytes(), [b'0'] | [b'1'..=b'9', ..]) {
        return None;
    }
    IpNet::new(address.parse().ok()?, length.parse().ok()?).ok()
}

#[derive(Deserialize, Serialize)]
struct InSubnet {
    subnets: Vec<String>,
    #[serde(skip)]
    networks: Vec<IpNet>,
}

impl Validator for InSubnet {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        let address: IpAddr = value.text()?.parse().map_err(|_| Fault::new())?;
        // `::ffff:10.0.0.1` reaches 10.0.0.1, so it must not slip past `not:(in_subnet:10.0.0.0/8)`.
        let holds = |net: &IpNet| net.contains(&address) || net.contains(&address.to_canonical());
        ensure(self.networks.iter().any(holds))
    }

    fn bind(&mut self, _: &mut Binder<'_>) -> Result<(), RuleError> {
        if self.subnets.is_empty() {
            return Err(RuleError::new("name a network, such as `192.0.2.0/24`"));
        }
        let read = |text: &str| {
            let single = || text.parse::<IpAddr>().ok().map(IpNet::from);
            network(text).or_else(single).ok_or_else(|| {
                RuleError::new(format_args!(
                    "`{text}` is not a network, such as `192.0.2.0/24`"
                ))
            })
        };
        self.networks = self
            .subnets
            .iter()
            .map(|text| read(text.trim()))
            .collect::<Result<_, _>>()?;
        Ok(())
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.keyword("type", "string").partial();
    }
}

define_filters! {
    /// An IPv4 or IPv6 address.
    pub fn ip();
    Filter::validator::<Ip>("ip")
        .takes(Kinds::NON_NUMERIC_TEXT)
        .message("{field} must be a valid IP address")
        .examples(&[accepts("ip", "192.0.2.1"), accepts("ip", "2001:db8::1"), rejects("ip", "192.0.2.1:80")]);

    /// An IPv4 address: four numbers without leading zeros.
    pub fn ipv4();
    Filter::validator::<Ipv4>("ipv4")
        .takes(Kinds::NON_NUMERIC_TEXT)
        .message("{field} must be a valid IPv4 address")
        .examples(&[accepts("ipv4", "192.0.2.1"), rejects("ipv4", "192.0.2.01")]);

    /// An IPv6 address, without brackets or a zone.
    pub fn ipv6();
    Filter::validator::<Ipv6>("ipv6")
        .takes(Kinds::NON_NUMERIC_TEXT)
        .message("{field} must be a valid IPv6 address")
        .examples(&[accepts("ipv6", "::ffff:192.0.2.1"), rejects("ipv6", "[::1]")]);

    /// An IP address, a slash and a prefix length.
    pub fn cidr();
    Filter::validator::<Cidr>("cidr")
        .takes(Kinds::NON_NUMERIC_TEXT)
        .message("{field} must be a network in CIDR notation")
        .examples(&[accepts("cidr", "2001:db8::/32"), rejects("cidr", "192.0.2.0/33"), rejects("cidr", "192.0.2.0")]);

    /// An IP address within one of the networks. An IPv4 address also counts in its IPv6 form.
    ///
    /// # Rule arguments
    /// - `subnets`: The networks, each written like `192.0.2.0/24`.
    pub fn in_subnet(subnets: impl IntoIterator<Item: Into<String>>) => InSubnet {
        subnets: subnets.into_iter().map(Into::into).collect(),
        networks: Vec::new(),
    };
    Filter::validator::<InSubnet>("in_subnet")
        .takes(Kinds::NON_NUMERIC_TEXT)
        .message("{field} must be an IP address in an allowed network")
        .examples(&[
            accepts("in_subnet:192.0.2.0/24,2001:db8::/32", "2001:db8::1"),
            accepts("in_subnet:192.0.2.0/24", "::ffff:192.0.2.9"),
            rejects("in_subnet:192.0.2.0/24", "198.51.100.1"),
        ]);
}
