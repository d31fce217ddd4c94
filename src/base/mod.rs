//! What every layer needs: errors, notes, progress, units and numerical tools. It uses no other
//! layer, and does no I/O.

pub mod arithmetic;
pub mod by_name;
pub mod digest;
pub mod error;
pub mod math;
pub mod notes;
pub mod progress;
pub mod random;
pub mod units;
pub mod words;
