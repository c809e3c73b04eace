//! Tests of the library: the built-in cases, the file format, and judging.

mod built_in;
