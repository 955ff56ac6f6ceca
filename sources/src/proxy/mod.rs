//! What trusted proxies say about the client and the address that it asked for.

mod forwarded;
mod header;
mod network;

use std::borrow::Cow;
use std::net::IpAddr;

use http::HeaderMap;

pub use self::header::ProxyHeader;
pub use self::network::Network;

/// Which peers are proxies, and which of their headers count.
#[derive(Clone, Debug)]
pub(crate) struct Trust {
    pub(crate) networks: Vec<Network>,
    pub(crate) headers: Vec<ProxyHeader>,
}

impl Default for Trust {
    fn default() -> Self {
        let headers = vec![ProxyHeader::XForwardedFor, ProxyHeader::XForwardedProto];
        Self {
            networks: Vec::new(),
            headers,
        }
    }
}

/// A header's value, with the header to blame if it is malformed.
pub(crate) type Claim<'h> = Option<(ProxyHeader, Cow<'h, [u8]>)>;

/// The request as the outermost trusted proxy received it.
#[derive(Debug, Default)]
pub(crate) struct Outside<'h> {
    pub(crate) client: Option<IpAddr>,
    pub(crate) proto: Claim<'h>,
    pub(crate) host: Claim<'h>,
    pub(crate) port: Claim<'h>,
    /// What each proxy took off the path, the last to do so first.
    pub(crate) prefixes: Vec<&'h [u8]>,
}

impl Trust {
    /// Fails with the header that a trusted proxy wrote badly.
    pub(crate) fn outside<'h>(
        &self,
        peer: Option<IpAddr>,
        headers: &'h HeaderMap,
    ) -> Result<Outside<'h>, ProxyHeader> {
        let mut outside = Outside {
            client: peer.map(|peer| peer.to_canonical()),
            ..Outside::default()
        };
        if self.is_proxy(peer) {
            self.read_x_forwarded(headers, &mut outside);
            self.read_forwarded(headers, &mut outside)
                .ok_or(ProxyHeader::Forwarded)?;
        }
        Ok(outside)
    }

    fn is_proxy(&self, address: Option<IpAddr>) -> bool {
        address.is_some_and(|address| {
            self.networks
                .iter()
                .any(|network| network.contains(address))
        })
    }

    /// The lines of a header, last first; none if the header is not trusted.
    fn lines<'h>(
        &self,
        headers: &'h HeaderMap,
        header: ProxyHeader,
    ) -> impl Iterator<Item = &'h [u8]> + use<'h> {
        let lines = self
            .headers
            .contains(&header)
            .then(|| headers.get_all(header.name()));
        lines
            .into_iter()
            .flatten()
            .rev()
            .map(|line| line.as_bytes())
    }

    fn read_x_forwarded<'h>(&self, headers: &'h HeaderMap, outside: &mut Outside<'h>) {
        let entries = |header| {
            let entries = self
                .lines(headers, header)
                .flat_map(|line| line.rsplit(|&b| b == b','));
            entries
                .map(<[u8]>::trim_ascii)
                .filter(|entry| !entry.is_empty())
        };
        let mut proxies = 0;
        for entry in entries(ProxyHeader::XForwardedFor) {
            proxies += 1;
            outside.client = address(entry);
            if !self.is_proxy(outside.client) {
                break;
            }
        }
        // Where proxies append to these headers, entries further left than theirs are the client's.
        let claim = |header| Some((header, entries(header).take(proxies.max(1)).last()?.into()));
        outside.proto = claim(ProxyHeader::XForwardedProto);
        outside.host = claim(ProxyHeader::XForwardedHost);
        outside.port = claim(ProxyHeader::XForwardedPort);
        // One proxy may take off several prefixes, so their number says nothing of who sent them.
        outside.prefixes = entries(ProxyHeader::XForwardedPrefix).collect();
    }

    fn read_forwarded<'h>(&self, headers: &'h HeaderMap, outside: &mut Outside<'h>) -> Option<()> {
        let claim = |value: Option<Cow<'h, [u8]>>| Some((ProxyHeader::Forwarded, value?));
        for element in self
            .lines(headers, ProxyHeader::Forwarded)
            .flat_map(forwarded::elements)
        {
            let element = element?;
            outside.proto = claim(element.proto).or(outside.proto.take());
            outside.host = claim(element.host).or(outside.host.take());
            let Some(client) = element.client else { break };
            outside.client = address(&client);
            if !self.is_proxy(outside.client) {
                break;
            }
        }
        Some(())
    }
}

/// An address with or without brackets and a port; `None` for `unknown` and hidden names.
fn address(node: &[u8]) -> Option<IpAddr> {
    let node = str::from_utf8(node).ok()?;
    let address = node.parse().ok().or_else(|| match node.strip_prefix('[') {
        Some(rest) => rest.split_once(']')?.0.parse().ok().map(IpAddr::V6),
        None => node.split_once(':')?.0.parse().ok().map(IpAddr::V4),
    });
    address.map(|address| address.to_canonical())
}
