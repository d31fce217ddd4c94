//! Travelling waves in stations and along lines.
//!
//! `elements` serves two time loops: `solver` for any network, and `row` for towers and spans.

pub mod clamp;
pub mod corona;
pub mod doubts;
pub mod elements;
mod input;
pub mod lanes;
pub mod line;
pub mod network;
pub mod row;
pub mod settle;
pub mod solver;
mod spare;
pub mod station;
pub mod surge;
mod tally;
mod transient;

pub use input::{Transient, check, check_bias};
pub use transient::{NodeCrest, Waves, simulate};

#[cfg(test)]
mod tests;
