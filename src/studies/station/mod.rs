//! The studies of a station under lightning.

mod bil;

mod mtbf;

pub use bil::StationStudy;
pub use mtbf::MtbfStudy;
