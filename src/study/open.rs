//! Opens a study file, TOML or .DTA.

use std::path::Path;

use super::check::normalise;
use super::context::Context;
use super::layouts::ChosenLayout;
use super::{Origin, Study, kinds};
use crate::dta::{self, Layout};
use crate::error::{Error, Fault, Result};
use crate::line;
use crate::notes::Notes;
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
    /// Reads a file, or standard input for `-`. Its values are checked when it runs.
    pub(crate) fn open(path: &Path, context: &Context) -> Result<Self> {
        let mut notes = Notes::default();
        let study = match read_text(path, context)? {
            (text, true) => Self::from_dta(&text, &context.layout_for(path)?),
            // Whatever its name, a study file is no DOS file.
            (_, false) => decode_noting(
                &context.read(path, STUDY_LIMIT_MIB)?,
                CodePage::Windows1252,
                &mut notes,
            )
            .and_then(|text| Self::from_toml(&text)),
        };
        let mut study = study.map_err(|error| error.in_file(label(path)))?;
        study.origin.notes.extend(&notes);
        study.origin.file = Some(label(path));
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
        let (mut values, lines) = toml::parse(text)?;
        let name = values.as_object_mut().and_then(|table| table.shift_remove("study"));
        let kind = kinds::named(name.as_ref().and_then(|name| name.as_str()).unwrap_or_default());
        let kind = kind.map_err(|error| lines.locate(error))?;
        normalise(kind.form(), &mut values);
        Ok(Self { kind, values, origin: Origin { lines, ..Origin::default() } })
    }

    /// A .DTA file is checked at once, as only its values can show that its order is another.
    pub(crate) fn from_dta(text: &str, chosen: &ChosenLayout) -> Result<Self> {
        let reading = dta::read(text, &chosen.layout);
        let checked = dta::study_values(&reading).and_then(|(mut values, lines)| {
            normalise(kinds::line().form(), &mut values);
            let study =
                Self { kind: kinds::line(), values, origin: Origin { lines, ..Origin::default() } };
            Ok((study.line_by_any_method()?, study))
        });
        let (line, mut study) = checked.map_err(|mut error| {
            if reading.is_english() && reading.fault.is_none() {
                error.faults.push(Fault::new(
                    "lengths are shown in metric units; the file has feet and inches",
                ));
            }
            error.faults.push(Fault::new(order_hint(chosen)));
            error
        })?;
        let notes = &mut study.origin.notes;
        match &chosen.file {
            Some(file) => {
                notes.add(format!("The .DTA file was read by the layout {}.", file.display()))
            }
            None if chosen.layout == Layout::default() => notes.add(
                "The .DTA file was read in the order of FLASH's entry screens, which no original \
                 file confirms. Check the inputs as used.",
            ),
            None => {}
        }
        let unordered =
            !line.footing_ohm.is_sorted() && !chosen.layout.holds(dta::Field::FootingCount);
        if unordered {
            notes.warn(
                "Unusual footing_ohm: FLASH lists them in rising order; the file may be cut off.",
            );
        }
        if unordered || !line::doubts(&line).is_empty() {
            notes.warn(format!("Some values are unusual, so {}.", order_hint(chosen)));
        }
        Ok(study)
    }

    /// The line as it physically is: what FLASH alone cannot honour is refused when it runs.
    pub(crate) fn line_by_any_method(&self) -> Result<line::Line> {
        self.line_input().or_else(|flash_error| {
            let mut modern = self.clone();
            modern.set("method", line::Method::Ieee1243.name())?;
            modern.line_input().map_err(|_| flash_error)
        })
    }
}

fn order_hint(chosen: &ChosenLayout) -> String {
    let assumed = chosen
        .file
        .as_ref()
        .map_or("the assumed one".to_owned(), |file| format!("that of {}", file.display()));
    format!(
        "the field order may differ from {assumed}: `flashover inspect` shows how each value was read, and `flashover layout` works out another order"
    )
}
