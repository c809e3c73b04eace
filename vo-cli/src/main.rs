//! The `vo` command.

fn main() {}
