"""Lists what a set of crates promises, from rustdoc's JSON, which leaves out hidden items.

A promise is a subject, such as a path, with a declaration. A later version is compatible if it
makes every promise of an earlier one, so what a new field or variant could break is a promise too.
"""

import json
from collections.abc import Iterator
from typing import Any

Json = Any
Promises = Iterator[tuple[str, str]]

# Stable Rust cannot name these traits.
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}


class Crate:
    """The documentation of one crate, among `family`, the crates between which items may move."""

    def __init__(self, document: Json, family: dict[str, "Crate"]) -> None:
        self.document = document
        self.family = family

    def item(self, key: int) -> Json:
        return self.document["index"].get(str(key))

    def items(self, keys: list[int | None]) -> list[Json]:
        return [item for key in keys if key is not None and (item := self.item(key))]

    def path(self, key: int) -> list[str]:
        return list(self.document["paths"].get(str(key), {}).get("path", []))

    def definition(self, key: int) -> tuple["Crate", Json]:
        """The item that a re-export names, with its crate. It is None outside the family."""
        path = self.path(key)
        home = self.family.get(path[0], self) if path else self
        if home is self:
            return self, self.item(key)
        for own, summary in home.document["paths"].items():
            if summary == {**self.document["paths"][str(key)], "crate_id": 0}:
                return home, home.item(own)
        return self, None

    def show(self, node: Json, owner: str = "Self") -> str:
        """A type or declaration as text, without what may change freely: modules, ids and names."""
        if isinstance(node, list):
            return "[" + ", ".join(self.show(part, owner) for part in node) + "]"
        if not isinstance(node, dict):
            return node if isinstance(node, str) else json.dumps(node)
        if node == {"generic": "Self"}:
            return owner
        if "id" in node and "path" in node:
            path = self.path(node["id"]) or node["path"].split("::")
            is_foreign = len(path) > 1 and path[0] not in self.family
            name = f"{path[0]}::{path[-1]}" if is_foreign else path[-1]
            return name + (self.show(node["args"], owner) if node["args"] else "")
        if "is_c_variadic" in node:
            node = {**node, "inputs": [kind for _, kind in node["inputs"]]}
        for wrapper in ("resolved_path", "type", "primitive", "generic", "angle_bracketed"):
            if node.keys() == {wrapper}:
                return self.show(node[wrapper], owner)
        parts = [f"{key}: {self.show(part, owner)}" for key, part in node.items() if part]
        return "{" + ", ".join(parts) + "}"

    def promises(self, path: str, item: Json, owner: str = "Self") -> Promises:
        """The promises of `item`, which is public under `path`, and of everything in it."""
        [(kind, inner)] = item["inner"].items()
        if kind == "module":
            yield from self.module(path, inner)
        elif kind == "function":
            is_const = inner["header"]["is_const"]
            header = {"is_unsafe": inner["header"]["is_unsafe"]}
            parts = {**header, "generics": inner["generics"], "sig": inner["sig"]}
            yield path, "fn " + self.show(parts, owner)
            if is_const:
                yield f"{path} is const", ""
        elif kind in ("struct", "enum", "variant"):
            yield path, f"{kind} {self.show(inner.get('generics', {}))}"
            yield from self.members(path, item, inner)
            yield from self.implementations(path, inner.get("impls", []))
        elif kind == "trait":
            yield from self.trait(path, inner)
        elif kind == "struct_field":
            yield path, self.show(inner)
        elif kind == "macro":
            yield path, kind
        else:
            parts = {key: inner.get(key) for key in ("generics", "bounds", "type")}
            yield path, f"{kind} {self.show(parts, owner)}"

    def module(self, path: str, module: Json) -> Promises:
        yield path, "mod"
        for child in self.items(module["items"]):
            use = child["inner"].get("use")
            if use is None:
                yield from self.promises(f"{path}::{child['name']}", child)
                continue
            home, target = self.definition(use["id"])
            alias = path if use["is_glob"] else f"{path}::{use['name']}"
            yield from home.promises(alias, target) if target else [(alias, "re-export")]

    def members(self, path: str, item: Json, inner: Json) -> Promises:
        """The promises of the fields or variants of a struct, enum or variant."""
        shape = inner.get("kind", {"enum": inner})
        [listing] = shape.values() if isinstance(shape, dict) else [[]]
        if isinstance(listing, dict):
            keys = listing["fields" if "fields" in listing else "variants"]
            is_partial = listing.get("has_stripped_fields") or listing.get("has_stripped_variants")
        else:
            keys, is_partial = listing, None in listing
        members = self.items(keys)
        for member in members:
            yield from self.promises(f"{path}::{member['name']}", member)
        if not is_partial and "non_exhaustive" not in json.dumps(item["attrs"]):
            yield f"{path} has exactly", ", ".join(sorted(member["name"] for member in members))

    def trait(self, path: str, trait: Json) -> Promises:
        yield path, "trait " + self.show([trait["generics"], trait["bounds"]])
        if trait["is_dyn_compatible"]:
            yield f"{path} is dyn compatible", ""
        required = []
        for member in self.items(trait["items"]):
            yield from self.promises(f"{path}::{member['name']}", member)
            [(kind, inner)] = member["inner"].items()
            default = {"function": "has_body", "assoc_const": "value", "assoc_type": "type"}[kind]
            if not inner[default]:
                required.append(member["name"])
        yield f"{path} requires", ", ".join(sorted(required))
        yield from self.implementations(path, trait["implementations"])

    def implementations(self, path: str, keys: list[int | None]) -> Promises:
        for block in (item["inner"]["impl"] for item in self.items(keys)):
            owner, members = self.show(block["for"]), self.items(block["items"])
            if block["trait"] is None:
                for member in members:
                    yield from self.promises(f"{path}::{member['name']}", member, owner)
                continue
            trait = self.show(block["trait"], owner)
            is_unstable = trait.split("::")[-1] in UNSTABLE_TRAITS
            if block["blanket_impl"] or block["is_negative"] or is_unstable:
                continue
            subject = f"impl {trait} for {owner}"
            yield subject, self.show(block["generics"])
            for member in members:
                if "assoc_type" in member["inner"]:
                    yield from self.promises(f"{subject}::{member['name']}", member, owner)


def promises(documents: dict[str, Json]) -> set[tuple[str, str]]:
    """Every promise of the crates that `documents` describes by name."""
    family: dict[str, Crate] = {}
    for name, document in documents.items():
        family[name] = Crate(document, family)
    return {
        promise
        for name, crate in family.items()
        for promise in crate.promises(name, crate.item(crate.document["root"]))
    }


def examples(document: Json) -> dict[str, str]:
    """The doc comments of a crate's public items that hold code, by where they start."""
    found = {}
    for item in document["index"].values():
        if item["crate_id"] == 0 and "```" in (item["docs"] or ""):
            found[f"{item['span']['filename']}:{item['span']['begin'][0]}"] = item["docs"]
    return found
