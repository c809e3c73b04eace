//! The class `Network`: a block of IPv4 or IPv6 addresses.

use std::net::IpAddr;

use ipnet::IpNet;
use vo_value::{Comparison, Custom, Opaque, Str, Type, Value, types};

use super::shared::malformed;
use crate::{Class, Context, Error, Kind, Methods, Result, cost, describe, methods};

pub(super) static NETWORK: Type = Type::new(Network::NAME)
    .casting_from(|value| Network::exactly(block(value.as_str()?)?).map(Value::custom))
    .with_behaviour(&TABLE);

pub(super) static TABLE: Methods = Methods::new(&[METHODS]);

struct Network(IpNet);

impl Network {
    /// Refuses a block whose address has bits beyond the prefix, as a mistyped length gives.
    fn exactly(block: IpNet) -> Option<Self> {
        (block == block.trunc()).then_some(Self(block))
    }

    fn parse(cx: &mut Context<'_>, text: &Str, class: &str) -> Result<Self> {
        cx.charge(2 * cost::ALLOCATION + text.len() / cost::CODED_PER_STEP)?;
        let hint = r#"write it as "10.1.2.3", "10.0.0.0/8" or "2001:db8::/32", with no port and no leading zeros in IPv4"#;
        let block = block(text).ok_or_else(|| malformed(text, class, hint))?;
        Self::exactly(block).ok_or_else(|| {
            let (network, address) = (block.trunc(), block.addr());
            let hint = format!(r#"it has bits beyond its prefix: write "{network}" for the network, or "{address}" for the one address"#);
            malformed(text, class, hint)
        })
    }
}

/// An address, with or without the length of a prefix.
fn block(text: &str) -> Option<IpNet> {
    let (address, length) = text
        .split_once('/')
        .map_or((text, None), |(address, length)| (address, Some(length)));
    // `ipnet` would read 010 as ten, where other programs read eight. The standard library refuses it.
    let address: IpAddr = address.parse().ok()?;
    let block = match length {
        None => IpNet::from(address),
        Some(length) if length.starts_with(['+', '0']) && length != "0" => return None,
        Some(length) => IpNet::new(address, length.parse().ok()?).ok()?,
    };
    // A server that listens on both families sees an IPv4 client at ::ffff:a.b.c.d, which must not slip past a rule.
    match (address.to_canonical(), block.prefix_len().checked_sub(96)) {
        (mapped @ IpAddr::V4(_), Some(length)) => IpNet::new(mapped, length).ok(),
        _ => Some(block),
    }
}

impl Class for Network {
    const NAME: &'static str = "Network";
}

impl Custom for Network {
    fn class(&self) -> &'static Type {
        &NETWORK
    }

    fn display(&self) -> Str {
        self.0.to_string().into()
    }

    fn json_form(&self) -> Option<Value> {
        Some(self.display().into())
    }

    fn total_order(&self, other: &Opaque) -> Comparison {
        other
            .downcast_ref::<Self>()
            .map(|other| self.0.cmp(&other.0))
            .into()
    }

    fn cast_toward(&self, class: &'static Type) -> Option<Value> {
        self.json_form().filter(|_| class == &types::STRING)
    }
}

methods!(
    pub(super) static CONSTRUCTORS: &[Method];

    /// The block of IPv4 or IPv6 addresses that `text` spells in CIDR notation. An address by itself is a block of one.
    #[method("network", Formats, throws(Syntax))]
    #[signature("VO.(String) -> Network")]
    #[elsewhere("cidr", "ip")]
    #[example("VO.network('2001:DB8:0::/32').asText", r#""2001:db8::/32""#)]
    fn network(cx: &mut Context, _: &Value, text: &Str) -> Result<Value> {
        Network::parse(cx, text, "network").map(Value::custom)
    }

    /// The type of networks.
    #[method("Network", Formats)]
    #[signature("VO -> Type")]
    #[example("VO.network('::1').hasType(VO.Network)", "true")]
    fn network_type(_: &mut Context, _: &Value) -> Result<&'static Type> {
        Ok(&NETWORK)
    }
);

methods!(
    static METHODS: &[Method];

    /// Whether `address`, or all of a network, lies in this one. An IPv4-mapped address, such as `"::ffff:10.1.2.3"`, counts as its IPv4 address. In text, `address in network`.
    #[method("contains", Formats, throws(Type, Syntax))]
    #[signature("Network.(String | Network) -> Boolean")]
    #[elsewhere("containsIP", "containsCIDR")]
    #[example("VO.network('10.0.0.0/8').contains('10.1.2.3')", "true")]
    fn contains(cx: &mut Context, network: &Network, address: &Value) -> Result<bool> {
        let inner = match (address, address.downcast_ref::<Network>()) {
            (Value::String(text), _) => Network::parse(cx, text, "valid address or network")?.0,
            (_, Some(inner)) => inner.0,
            _ => {
                let got = describe(address);
                let message =
                    format!("`contains` needs a string or a network for `address`, but got {got}");
                return Err(Error::new(Kind::Type, message));
            }
        };
        Ok(network.0.contains(&inner))
    }
);
