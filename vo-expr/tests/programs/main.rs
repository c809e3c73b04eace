//! Laws over random programs, and finding faults without running.

mod agreement;
mod check;
mod coverage;
#[path = "../text/dice.rs"]
mod dice;
mod elements;
mod explain;
mod generate;
mod naive;
mod reads;
mod roughen;
