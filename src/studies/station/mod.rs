//! The studies of a station under lightning.

mod bil;
pub mod linked;
mod mtbf;

pub use bil::StationStudy;
pub use mtbf::MtbfStudy;
