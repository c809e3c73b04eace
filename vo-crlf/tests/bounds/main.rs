//! The promise of the limits: runaway programs end, and large ordinary ones scale.

mod host;
mod runaway;
mod scaling;
mod table;
