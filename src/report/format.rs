//! The forms of a report, and the files' endings that choose them.

use std::path::Path;

use crate::base::error::{Error, Result};
use crate::text::files::has_ending;
use crate::text::writing::Old;

/// The forms in which a [`Report`](super::Report) can be written.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub enum Format {
    /// For reading in a terminal. Its layout may change between releases.
    Text,
    /// Every figure, the inputs as used and the notes.
    Json,
    /// The report's data table where it has one, and otherwise a row for each JSON value.
    Csv,
    /// One self-contained page, for printing.
    Html,
    /// The report's charts, one above the other.
    Svg,
    /// A workbook, with sheets for the result, the data table, the working and the inputs.
    Xlsx,
    /// The data table's rows as points, where they have coordinates.
    GeoJson,
}

const ENDINGS: [(&str, Format); 7] = [
    ("json", Format::Json),
    ("csv", Format::Csv),
    ("html", Format::Html),
    ("htm", Format::Html),
    ("svg", Format::Svg),
    ("xlsx", Format::Xlsx),
    ("geojson", Format::GeoJson),
];

/// Endings that promise what we do not write, with what to do instead.
const OTHER_ENDINGS: [(&[&str], &str); 5] = [
    (
        &["pdf", "doc", "docx", "odt", "rtf", "ppt", "pptx", "tex"],
        "write .html, and print or open that",
    ),
    (
        &["png", "jpg", "jpeg", "gif", "bmp", "tif", "tiff", "webp", "eps", "emf", "wmf", "dxf"],
        "charts are written as .svg",
    ),
    (&["xls", "xlsm", "xlsb", "ods", "tsv"], "tables are written as .xlsx or .csv"),
    (&["kml", "kmz", "shp", "gpx", "gpkg"], "maps are written as .geojson"),
    (
        &["xml", "yaml", "yml", "toml", "dta", "zip", "gz", "mat", "parquet"],
        "data are written as .json",
    ),
];

impl Format {
    /// The format that a file's ending asks for; text where the ending means nothing.
    pub(crate) fn for_file(path: &Path) -> Result<Self> {
        for (endings, advice) in OTHER_ENDINGS {
            if let Some(ending) = endings.iter().find(|ending| has_ending(path, ending)) {
                let message = format!("a result cannot be written as .{ending}; {advice}");
                return Err(Error::new(message).in_file(path.display()));
            }
        }
        let found = ENDINGS.into_iter().find(|(ending, _)| has_ending(path, ending));
        Ok(found.map_or(Self::Text, |(_, format)| format))
    }

    /// People go on working in a workbook, so an old one is always kept.
    pub(crate) fn treatment_of_old(self) -> Old {
        match self {
            Self::Xlsx => Old::Kept,
            Self::Csv => Old::KeptUnlessSameHeader,
            _ => Old::KeptUnlessSameOpening,
        }
    }
}
