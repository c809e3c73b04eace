//! The promise of the limits: runaway programs end, and large ordinary ones scale.

mod extremes;
mod host;
mod runaway;
mod scaling;
mod shapes;
mod table;
