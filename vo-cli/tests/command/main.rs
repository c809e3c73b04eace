//! The `vo` binary, driven as its users drive it.

mod driver;
mod errors;
mod evaluating;
mod files;
mod formats;
mod hints;
mod imports;
mod languages;
mod limits;
mod operators;
mod pipes;
mod reference;
mod serve;
#[cfg(unix)]
mod terminal;
mod testing;
mod threads;
mod tools;
