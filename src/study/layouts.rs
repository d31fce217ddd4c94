//! Which layout a .DTA file is read and written by.

use std::path::{Path, PathBuf};

use super::context::Context;
use crate::dta::Layout;
use crate::error::Result;
use crate::text::files::{STUDY_LIMIT_MIB, folder_of, is_stream, label};
use crate::text::{CodePage, decode};

/// A layout saved under this name serves every .DTA file in its folder.
pub const FOLDER_LAYOUT: &str = "flashover-layout.toml";

#[derive(Clone, Debug, Default)]
pub enum Layouts {
    /// The layout saved in the file's folder, or else the default order.
    #[default]
    ByFolder,
    DefaultOrder,
    File(PathBuf),
    /// One that is not in a file: being tried, or just confirmed on screen.
    Given(Layout),
}

/// A layout with the file that it came from.
pub struct ChosenLayout {
    pub layout: Layout,
    pub file: Option<PathBuf>,
}

impl Context {
    pub fn layout_for(&self, data_file: &Path) -> Result<ChosenLayout> {
        let file = match &self.layouts {
            Layouts::Given(layout) => {
                return Ok(ChosenLayout { layout: layout.clone(), file: None });
            }
            Layouts::DefaultOrder => None,
            Layouts::File(file) => Some(file.clone()),
            Layouts::ByFolder => Some(folder_of(data_file).join(FOLDER_LAYOUT))
                .filter(|file| !is_stream(data_file) && file.is_file()),
        };
        let read = |file: &PathBuf| {
            let text = decode(&self.read(file, STUDY_LIMIT_MIB)?, CodePage::Windows1252);
            text.and_then(|text| Layout::from_toml(&text))
                .map_err(|error| error.in_file(label(file)))
        };
        Ok(ChosenLayout { layout: file.as_ref().map(read).transpose()?.unwrap_or_default(), file })
    }
}
