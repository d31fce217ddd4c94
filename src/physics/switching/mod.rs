//! Switching surges on lines and in stations (IEEE 1313.2, 6.2).

mod doubts;
pub mod gap;
pub mod line;
mod line_input;
pub mod rate;
pub mod station;
mod station_input;
pub mod stress;
mod tower;
