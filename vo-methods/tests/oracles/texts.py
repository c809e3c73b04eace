"""Hashes, encodings and networks, by hashlib, base64, urllib and ipaddress."""

import base64
import hashlib
from ipaddress import IPv4Network, IPv6Network, ip_network
from urllib.parse import quote, unquote

from cases import VO, call, damaged, dice, expect, some_text, throws


def as_text(data: bytes) -> object:
    try:
        return data.decode()
    except UnicodeDecodeError:
        return throws("syntax")


def encodings() -> None:
    text = some_text(80)
    expect(call("sha256", text), hashlib.sha256(text.encode()).hexdigest())
    expect(call("base64Encode", text), base64.b64encode(text.encode()).decode())
    expect(call("urlEncode", text), quote(text, safe=""))
    partly = quote(text, safe="/+ &").lower()
    expect(call("urlDecode", partly), unquote(partly))
    data = dice.choice([text.encode(), dice.randbytes(2)])
    expect(call("urlDecode", quote(data)), as_text(data))
    expect(call("base64Decode", base64.encodebytes(data).decode()), as_text(data))
    expect(call("base64Decode", base64.urlsafe_b64encode(data).decode().rstrip("=")), as_text(data))


def read_network(text: str) -> IPv4Network | IPv6Network | None:
    """As Python reads it, but for the two points on which the specification says otherwise."""
    length = text.partition("/")[2]
    if length.startswith("0") and length != "0":
        return None
    try:
        network = ip_network(text)
    except ValueError:
        return None
    if isinstance(network, IPv6Network) and (mapped := network.network_address.ipv4_mapped):
        return IPv4Network((mapped, network.prefixlen - 96))
    return network


def networks() -> None:
    groups = [dice.choice([0, 0, 1, 0xFFFF, dice.getrandbits(16)]) for _ in range(8)]
    bits = sum(group << 16 * at for at, group in enumerate(groups))
    network = dice.choice(
        [
            ip_network((bits % 2**32, dice.randint(0, 32)), strict=False),
            IPv6Network((bits, dice.randint(0, 128)), strict=False),
            IPv6Network((0xFFFF << 32 | bits % 2**32, dice.randint(90, 128)), strict=False),
        ]
    )
    spelling = dice.choice([str(network), network.exploded.upper()])
    for text in (spelling, damaged(spelling, "019f:./ ")):
        found = read_network(text)
        expect(call("network", VO, text), str(found) if found else throws("syntax"))
    first = network.network_address
    address = type(first)(int(first) ^ 1 << dice.randrange(first.max_prefixlen))
    for text in (str(address), f"::ffff:{address}" if address.version == 4 else "10.0.0.1"):
        outer, inner = read_network(spelling), read_network(text)
        assert outer and inner
        expect(
            call("contains", call("network", VO, spelling), text), inner.network_address in outer
        )


for _ in range(1000):
    encodings()
    networks()
