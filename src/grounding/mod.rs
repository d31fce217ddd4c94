//! The resistance of tower footings (IEEE 1243, clause 7).

mod ionisation;

pub use ionisation::Ionisation;
