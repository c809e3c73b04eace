//! What this crate charges for its work, in steps, and what it counts as held, in bytes.

pub(crate) use vo_methods::cost::{ALLOCATION, CATCH};

// Steps for the text form.

/// Reading a token and making its nodes.
pub(crate) const TOKEN: usize = 30;
/// Asking the resolver for a file, apart from the length of its text.
pub(crate) const IMPORT: usize = 2000;
/// Looking at one node while printing.
pub(crate) const PRINT_NODE: usize = 8;
/// What an excerpt may spend for each of its characters.
pub(crate) const EXCERPT_CHAR: u64 = 200;

// Steps for making a program.

/// Loading or lowering one node.
pub(crate) const LOAD_NODE: usize = 60;
/// Analysing and compiling one expression.
pub(crate) const COMPILE_NODE: usize = 20;
/// Compiling one key of a path, or recording one need of the input.
pub(crate) const PATH: usize = 20;
/// Setting aside one read of a variable while the other branch of an `if` is searched for last uses.
pub(crate) const BRANCH_READ: usize = 10;
/// The bytes of a property's name that the search for last uses hashes in one step.
pub(crate) const HASHED_BYTES_PER_STEP: usize = 4;
/// The names that are moved in one step when two needs are merged.
pub(crate) const MERGED_NAMES_PER_STEP: usize = 16;
/// Comparing an unknown name with one known name, for a hint.
pub(crate) const HINT_NAME: usize = 8;
/// Searching the methods, or printing an excerpt, for a hint.
pub(crate) const HINT: usize = 1000;

// Steps for running one. Every expression costs one step besides.

/// A call, apart from its operands and from what the callee charges.
pub(crate) const CALL: usize = 2;
/// A tail call that leaves its frame.
pub(crate) const TAIL_CALL: usize = 6;
/// The bytes of a property's name that are compared in one step.
pub(crate) const NAME_BYTES_PER_STEP: usize = 16;

// Bytes held, each rounded up generously.

/// An expression.
pub(crate) const EXPR_BYTES: usize = 400;
/// The code compiled from one expression.
pub(crate) const CODE_BYTES: usize = 320;
/// One name that is bound, in the tables of the stage under way.
pub(crate) const BINDING_BYTES: usize = 160;
/// One captured variable.
pub(crate) const CAPTURE_BYTES: usize = 96;
