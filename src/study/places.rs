//! Every input of a study at its place, given or not; and the links among them.

use std::path::Path;

use serde_json::Value;

use super::Study;
use super::fields::{Field, Form};
use super::parts::{part_named, reference};
use crate::text::keys::{get, join, put};

/// A field within one table of a study.
#[derive(Clone, Debug)]
pub struct Place {
    pub key: String,
    pub field: &'static Field,
    /// The key of the table that holds it; empty at the top.
    pub table: String,
    pub table_form: &'static Form,
    pub is_in_list: bool,
}

impl Place {
    fn beside<'a>(&self, keys: impl IntoIterator<Item = &'a String>) -> Vec<String> {
        keys.into_iter().map(|key| join(&self.table, key)).collect()
    }

    /// The inputs that this one supplies, where it names another study.
    pub fn supplied(&self) -> Vec<String> {
        self.beside(&self.field.supplies)
    }

    /// The inputs that cannot be given with this one.
    pub fn rivals(&self) -> Vec<String> {
        let rivals = self.table_form.fields().iter().filter(|other| other.is_rival_of(self.field));
        self.beside(rivals.map(|rival| &rival.key))
    }

    pub fn given_rival(&self, values: &Value) -> Option<String> {
        self.rivals().into_iter().find(|rival| get(values, rival).is_some())
    }

    pub fn has_table(&self, values: &Value) -> bool {
        self.table.is_empty() || get(values, &self.table).is_some()
    }

    /// Whether the inputs are there without which a project leaves this one alone.
    pub fn has_its_needs(&self, values: &Value) -> bool {
        self.beside(&self.field.needs).iter().all(|key| get(values, key).is_some())
    }

    /// Whether a project would name one of its parts here. An item of a list that has figures of
    /// its own is some other thing than that part.
    pub fn takes_a_part(&self, values: &Value) -> bool {
        let is_enough = !self.table_form.fields().iter().any(|field| field.required);
        let is_another =
            self.is_in_list && self.supplied().iter().any(|key| get(values, key).is_some());
        (self.has_table(values) || is_enough) && self.has_its_needs(values) && !is_another
    }
}

fn gather(form: &'static Form, key: &str, value: &Value, is_in_list: bool, all: &mut Vec<Place>) {
    if let (Form::List { item, .. }, Value::Array(items)) = (form, value) {
        let tables = items.iter().zip(1..).filter(|(one, _)| one.is_object());
        tables.for_each(|(one, number)| gather(item, &join(key, number), one, true, all));
    }
    for field in form.fields() {
        let own = join(key, &field.key);
        let table = key.to_owned();
        all.push(Place { key: own.clone(), field, table, table_form: form, is_in_list });
        gather(&field.form, &own, &value[&field.key], is_in_list, all);
    }
}

impl Study {
    pub(crate) fn places(&self) -> Vec<Place> {
        let mut all = Vec::new();
        gather(self.kind.form(), "", &self.values, false, &mut all);
        all
    }

    /// The inputs that can name another study, each with that study's name.
    pub(crate) fn links(&self) -> Vec<(Place, &'static str)> {
        let with_study = |place: Place| place.field.link.as_deref().map(|study| (place, study));
        self.places().into_iter().filter_map(with_study).collect()
    }

    pub(crate) fn text_at(&self, key: &str) -> Option<&str> {
        get(&self.values, key)?.as_str()
    }

    /// Names each of these parts of its project wherever the study can use one. Warns where it has
    /// something of its own instead.
    pub(crate) fn link_to_parts(&mut self, parts: &[&str]) {
        for (place, study) in self.links() {
            if !parts.contains(&study) || !place.takes_a_part(&self.values) {
                continue;
            }
            let part = reference(study);
            let own = match self.text_at(&place.key) {
                Some(name) if place.is_in_list || part_named(name).is_some() => continue,
                Some(file) => Some(format!("file {file}")),
                None => place.given_rival(&self.values).map(|rival| format!("typed {rival}")),
            };
            match own {
                Some(own) => self
                    .origin
                    .notes
                    .warn(format!("The {own} is used in place of the project's {part}.")),
                None => put(&mut self.values, &place.key, Value::from(part)),
            }
        }
    }

    /// Lets the names of files count from another folder, and still lead to the same files.
    pub(crate) fn move_to(&mut self, folder: &Path) {
        let from = std::mem::replace(&mut self.origin.folder, folder.to_owned());
        if resolved(&from) == resolved(folder) {
            return;
        }
        for place in self.places().into_iter().filter(|place| place.field.names_a_file()) {
            let name = self.text_at(&place.key).filter(|name| part_named(name).is_none());
            let Some(name) = name.map(|name| name.trim().replace('\\', "/")) else { continue };
            if Path::new(&name).is_relative() {
                put(&mut self.values, &place.key, Value::from(name_from(folder, &from.join(name))));
            }
        }
    }
}

fn resolved(folder: &Path) -> std::path::PathBuf {
    let folder = Path::new(".").join(folder);
    std::fs::canonicalize(&folder).or_else(|_| std::path::absolute(&folder)).unwrap_or(folder)
}

/// The name by which a study in this folder reaches a file.
pub fn name_from(folder: &Path, file: &Path) -> String {
    let whole = resolved(file.parent().unwrap_or(file)).join(file.file_name().unwrap_or_default());
    let folder = resolved(folder);
    // No relative name leads to another drive.
    let shares_root = whole.components().next() == folder.components().next();
    match pathdiff::diff_paths(&whole, folder).filter(|_| shares_root) {
        Some(name) => name.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"),
        None => whole.display().to_string(),
    }
}
