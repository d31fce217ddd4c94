//! Opens a study file, TOML or .DTA.

use std::path::Path;
use std::sync::Arc;

use crate::base::error::{Error, Result};
use crate::base::notes::Notes;
use crate::dta::Layouts;
use crate::studies;
use crate::study::check::normalise;
use crate::study::context::Context;
use crate::study::save::Source;
use crate::study::units::Units;
use crate::study::{Origin, Study};
use crate::text::files::{STUDY_LIMIT_MIB, folder_of, has_ending, label};
use crate::text::{CodePage, decode, decode_noting, toml};

/// A file's text, and whether it is a .DTA file.
pub fn read_text(path: &Path, context: &Context) -> Result<(String, bool)> {
    let named_toml = has_ending(path, "toml");
    let code_page = if named_toml { CodePage::Windows1252 } else { CodePage::Dos437 };
    let text = decode(&context.read(path, STUDY_LIMIT_MIB)?, code_page)
        .map_err(|error| error.in_file(label(path)))?;
    let assigns = |wanted: &dyn Fn(&str) -> bool| {
        text.lines().filter_map(|line| line.split_once('=')).any(|(key, _)| wanted(key.trim()))
    };
    let is_toml = named_toml
        || assigns(&|key| key.eq_ignore_ascii_case("study"))
        || (!has_ending(path, "dta")
            && assigns(&|key| key.contains('_') && !key.contains([' ', '"'])));
    Ok((text, !is_toml))
}

impl Study {
    /// The example of a study, as `flashover new` prints it.
    ///
    /// # Errors
    ///
    /// Where there is no study of that name.
    pub fn example(study: &str) -> std::result::Result<Self, Error> {
        Self::from_toml(studies::named(study)?.about.example)
    }

    /// Reads a TOML study file or a FLASH .DTA file.
    ///
    /// # Errors
    ///
    /// Where the file cannot be read as either.
    pub fn load(path: impl AsRef<Path>) -> std::result::Result<Self, Error> {
        Self::open(path.as_ref(), &Context::default())
    }

    /// As [`Study::load`], with the layout file by which .DTA files are read.
    ///
    /// # Errors
    ///
    /// Where either file cannot be read.
    pub fn load_with_layout(
        path: impl AsRef<Path>,
        layout: impl AsRef<Path>,
    ) -> std::result::Result<Self, Error> {
        let mut context = Context::default();
        context.layouts = Layouts::File(layout.as_ref().to_owned());
        Self::open(path.as_ref(), &context)
    }

    /// Reads a file, or standard input for `-`. Its values are checked when it runs.
    pub(crate) fn open(path: &Path, context: &Context) -> Result<Self> {
        let mut notes = Notes::default();
        let study = match read_text(path, context)? {
            (text, true) => Self::from_dta(&text, &context.layout_for(path)?),
            // Whatever its name, a study file is no DOS file.
            (_, false) => {
                let bytes = context.read(path, STUDY_LIMIT_MIB)?;
                decode_noting(&bytes, CodePage::Windows1252, &mut notes)
                    .and_then(|text| Self::from_source(Source { bytes: bytes.to_vec(), text }))
            }
        };
        let mut study = study.map_err(|error| error.in_file(label(path)))?;
        study.origin.notes.extend(&notes);
        study.origin.file = Some(label(path));
        study.origin.layouts = Some(context.layouts.clone());
        study.origin.folder =
            folder_of(path).strip_prefix(".").unwrap_or(folder_of(path)).to_owned();
        Ok(study)
    }

    /// Reads the text of a study file. Files that it names count from the working directory.
    ///
    /// # Errors
    ///
    /// Where the text is not TOML or names no known study. Its values are checked by [`Study::run`].
    pub fn from_toml(text: &str) -> std::result::Result<Self, Error> {
        Self::from_source(Source { bytes: text.into(), text: text.to_owned() })
    }

    fn from_source(source: Source) -> Result<Self> {
        let (mut values, lines) = toml::parse(&source.text)?;
        let name = values.as_object_mut().and_then(|table| table.shift_remove("study"));
        let kind = studies::named(name.as_ref().and_then(|name| name.as_str()).unwrap_or_default());
        let kind = kind.map_err(|error| lines.locate(error))?;
        let (units, source) = (Units::of_file(kind.form(), &values), Some(Arc::new(source)));
        normalise(kind.form(), &mut values);
        Ok(Self { kind, values, origin: Origin { lines, source, units, ..Origin::default() } })
    }
}
