use std::net::IpAddr;
use std::str::FromStr;

use ipnet::IpNet;

use crate::SettingError;

/// A range of addresses, parsed from `"10.0.0.0/8"`, `"2001:db8::/32"` or a single address.
///
/// ```
/// use reqsieve::{Context, Network, Settings, http::Request};
///
/// let proxies: Network = "10.0.0.0/8".parse()?;
/// let settings = Settings::new().trust_proxy(proxies);
/// let request = Request::get("/").header("x-forwarded-for", "192.0.2.7").body("")?;
/// let cx = Context::builder(&settings).peer("10.1.2.3".parse()?).request(&request)?;
/// assert_eq!(cx.client_ip(), Some("192.0.2.7".parse()?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Network(IpNet);

impl Network {
    /// An IPv4 address is the same address when a dual-stack socket writes it as `::ffff:a.b.c.d`.
    pub(crate) fn contains(self, address: IpAddr) -> bool {
        match (self.0, address.to_canonical()) {
            (IpNet::V6(net), IpAddr::V4(address)) => {
                net.prefix_len() >= 96 && net.contains(&address.to_ipv6_mapped())
            }
            (net, address) => net.contains(&address),
        }
    }
}

impl From<IpAddr> for Network {
    fn from(address: IpAddr) -> Self {
        Self(address.into())
    }
}

impl FromStr for Network {
    type Err = SettingError;

    fn from_str(text: &str) -> Result<Self, SettingError> {
        let network = text
            .parse()
            .map(Self)
            .or_else(|_| text.parse::<IpAddr>().map(Self::from));
        network.map_err(|_| SettingError::new(text, "an IP address, or a range such as 10.0.0.0/8"))
    }
}
