//! Lets a filter's run go on from another thread. This is the crate's only `unsafe` code.
#![allow(unsafe_code)]

// SAFETY: a run is not `Send` only because jaq builds its iterators from `Rc`s and from trait objects that hold
// them. Every such `Rc` is made by the run and has all its clones inside it, so they move together: a run starts
// from values and a `Filter`, which are `Send` and `Sync`; it gives out only values and errors, which are `Send`;
// and neither the pinned jaq crates nor our natives keep anything of it in a static or a thread-local.
unsafe impl Send for super::run::Running {}
