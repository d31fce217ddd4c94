//! Which layout a .DTA file is read and written by.

use std::path::{Path, PathBuf};

use super::layout::Layout;

/// A layout saved under this name serves every .DTA file in its folder.
pub const FOLDER_LAYOUT: &str = "flashover-layout.toml";

#[derive(Clone, Debug, Default)]
pub enum Layouts {
    /// The layout saved in the file's folder, or else the default order.
    #[default]
    ByFolder,
    DefaultOrder,
    File(PathBuf),
    /// One that was confirmed on screen but could not be saved.
    Given(Layout),
}

/// A layout with the file that it came from.
pub struct ChosenLayout {
    pub layout: Layout,
    pub file: Option<PathBuf>,
}

impl ChosenLayout {
    pub fn for_file(self, data_file: &Path) -> Self {
        let name = data_file.file_name().unwrap_or_default();
        match self.layout.except.iter().any(|excepted| name.eq_ignore_ascii_case(excepted)) {
            true => Self { layout: Layout::default(), file: None },
            false => self,
        }
    }
}
