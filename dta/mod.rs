//! FLASH's .DTA files: BASIC sequential files whose field order is held as data.
//! It uses `text`, the line of `physics`, and `base`.

mod choice;
mod field;
mod infer;
mod layout;
mod layout_file;
mod meaning;
mod read;
mod rearrange;
mod syntax;
mod write;

pub use choice::{ChosenLayout, FOLDER_LAYOUT, Layouts};
pub use field::Field;
pub use infer::{Proposal, infer};
pub use layout::Layout;
pub use meaning::study_values;
pub use read::{Item, Reading, read};
pub use write::write;

#[cfg(test)]
mod tests;
