"""Plants changes in a small crate, and checks that exactly those which break users are found."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import public_api

SOURCE = """
mod inner {
    #[derive(Clone)]
    pub struct Thing { pub size: u8, secret: u8 }
    impl Thing {
        pub const fn new(size: u8) -> Self { Self { size, secret: 0 } }
        #[doc(hidden)] pub fn seam(&self) {}
    }
    impl Iterator for Thing { type Item = u8; fn next(&mut self) -> Option<Self::Item> { None } }
}
pub use inner::Thing;
pub struct Point { pub x: u8, }
pub enum Closed { A(u8), }
#[non_exhaustive] pub enum Open { B, }
pub trait Shape { fn area(&self) -> u8 { 0 } }
pub fn take<T: Clone>(item: &T) {}
pub const LIMIT: u8 = 1;
#[macro_export] macro_rules! make { () => {} }
"""

BREAKING = [
    ("pub fn take", "fn take"),
    ("pub fn take", "#[doc(hidden)] pub fn take"),
    ("pub use inner::Thing", "pub mod moved { pub use crate::inner::Thing; }//"),
    ("item: &T", "item: &mut T"),
    ("T: Clone", "T: Clone + Send"),
    ("const fn new", "fn new"),
    ("new(size: u8)", "new(size: u8, more: u8)"),
    ("#[derive(Clone)]", ""),
    ("secret: u8", "secret: *const u8"),
    ("pub size", "size"),
    ("Item = u8", "Item = u16"),
    ("pub x: u8,", "pub x: u8, y: u8"),
    ("A(u8),", "A(u8), Z"),
    ("A(u8)", "A(i8)"),
    ("pub enum Closed", "#[non_exhaustive] pub enum Closed"),
    ("-> u8 { 0 }", "-> u8;"),
    ("trait Shape", "trait Shape: Send"),
    ("LIMIT: u8", "LIMIT: u16"),
    ("#[macro_export]", ""),
]

COMPATIBLE = [
    ("inner", "elsewhere"),
    ("item:", "renamed:"),
    ("-> Self {", "-> Thing {"),
    ("secret: u8", "secret: u8, more: u8"),
    ("seam(&self)", "seam(self)"),
    ("B,", "B, C"),
    ("{ 0 }", "{ 0 } fn edge(&self) {}"),
    ("pub fn take", "pub const fn take"),
]


def promises(source: str) -> set[tuple[str, str]]:
    with tempfile.TemporaryDirectory() as folder:
        options = ["--edition=2024", "-Zunstable-options", "--output-format=json", "-o", folder]
        subprocess.run(
            ["rustdoc", "-", "--crate-name=sample", *options],
            input=source.encode(),
            env={**os.environ, "RUSTC_BOOTSTRAP": "1"},
            check=True,
        )
        return public_api.promises({"sample": json.loads(Path(folder, "sample.json").read_bytes())})


class PlantedChanges(unittest.TestCase):
    def test_only_breaking_changes_lose_a_promise(self) -> None:
        before = promises(SOURCE)
        for old, new in BREAKING + COMPATIBLE:
            with self.subTest(old=old, new=new):
                self.assertIn(old, SOURCE)
                lost = before - promises(SOURCE.replace(old, new))
                self.assertEqual(bool(lost), (old, new) in BREAKING, lost)
