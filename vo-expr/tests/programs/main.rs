//! Laws over random programs, and finding faults without running.

mod agreement;
mod check;
#[path = "../text/dice.rs"]
mod dice;
mod generate;
mod naive;
mod reads;
mod roughen;
