//! What work on values costs, in the steps that a [`Meter`](crate::Meter) is charged. Visiting one
//! value is one step, and takes about 10 ns. Formulas for long numbers are in `number/work.rs`.

// Bytes of text for each step.
pub const BYTES_COMPARED: usize = 64;
pub const BYTES_REHASHED: usize = 32;
pub const BYTES_LOOKED_UP: usize = 16;
pub const BYTES_COPIED: usize = 16;
pub const BYTES_PARSED: usize = 4;
pub const BYTES_WRITTEN: usize = 4;

// Steps for numbers that take no fast path.
pub const NORMALIZE_WIDE: usize = 8;
pub const NORMALIZE_BIG: usize = 12;
pub const ALLOCATE_BIG: usize = 4;
pub const COMPARE_NUMBERS: usize = 8;
pub const LONG_DIVISION: usize = 4;
pub const TO_FLOAT: usize = 12;
pub const FROM_FLOAT: usize = 6;
pub const LOGARITHM: usize = 50;
pub const EXPONENTIAL: usize = 40;

// Steps for arrays and objects, and for each of their parts.
pub const COMPARE_COMPOSITES: usize = 3;
pub const SORT_NAMES: usize = 4;
pub const CHANGE_PROPERTY: usize = 2;
pub const BUILD_PROPERTY: usize = 4;
pub const PATH_PART: usize = 2;
pub const PATH_SLICE: usize = 12;
pub const CHAIN_NAME: usize = 2;
pub const TABLE_CELL: usize = 4;
pub const CODE_POINT: usize = 2;
pub const WRITE_ATOM: usize = 6;

// Steps for calling a custom class.
pub const CUSTOM_COMPARE: usize = 4;
pub const CUSTOM_CONVERT: usize = 24;
