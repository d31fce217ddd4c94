//! Switching surges on lines and in stations (IEEE 1313.2, 6.2).

pub mod gap;
pub mod line;
mod line_input;
pub mod rate;
pub mod station;
pub mod stress;
mod tower;
