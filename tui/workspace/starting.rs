//! A study starts as its example, whose values give way to whatever the project knows.

use serde_json::Value;

use super::{LINE, PROJECT, Workspace};
use crate::base::error::Result;
use crate::studies::project::fact_of;
use crate::study::parts::reference;
use crate::study::places::Place;
use crate::study::units::Units;
use crate::study::{Origin, Study};
use crate::text::keys::{get, same};

impl Workspace {
    fn part_names(&self) -> Vec<&'static str> {
        self.parts().map(|index| self.documents[index].study.kind.about.name).collect()
    }

    /// Adds a study to the project.
    pub fn start(&mut self, index: usize) -> Result<()> {
        let mut study = Study::example(self.documents[index].study.kind.about.name)?;
        let units = Units::all(self.documents[LINE].study.origin.units.is_english("span_m"));
        let layouts = Some(self.layouts.clone());
        study.origin = Origin { folder: self.folder.clone(), units, layouts, ..Origin::default() };
        drop_defaults(&mut study);
        study.mark_as_example();
        if self.parts().next().is_some() {
            study.put("name", None)?;
            drop_unmet_needs(&mut study, &self.part_names());
        }
        self.change(|documents| (documents[index].study, documents[index].is_part) = (study, true));
        Ok(())
    }

    /// Takes back [`Workspace::start`], where the study was only looked at.
    pub fn forget_start(&mut self, index: usize) {
        if self.history.last().is_some_and(|before| !before[index].is_part)
            && self.has_changes(index)
        {
            self.undo();
            self.message = None;
        }
    }

    pub(super) fn replace_examples(&mut self) {
        let with_examples = |index: &usize| !self.documents[*index].study.example_keys().is_empty();
        let (parts, names) =
            (self.parts().filter(with_examples).collect::<Vec<_>>(), self.part_names());
        for &index in &parts {
            self.drop_offered_facts(index);
            self.share_facts_with(index);
            give_way_to_links(&mut self.documents[index].study, &names);
        }
        parts.into_iter().for_each(|index| self.drop_offered_facts(index));
    }

    fn drop_offered_facts(&mut self, index: usize) {
        for fact in self.to_run(index).origin.carried {
            drop_if_example(&mut self.documents[index].study, &fact.key);
        }
    }

    /// A fact that this study wants, and that was typed in another, becomes the project's.
    fn share_facts_with(&mut self, index: usize) {
        let study = &self.documents[index].study;
        let wanted = study.places().into_iter().filter(|place| study.is_example(&place.key));
        for fact in wanted.filter_map(|place| fact_of(&place)).collect::<Vec<_>>() {
            let typed = |other: usize| {
                let study = &self.documents[other].study;
                Some((other, study.values.get(fact).filter(|_| !study.is_example(fact))?.clone()))
            };
            let is_unstated = self.documents[PROJECT].study.values.get(fact).is_none();
            let Some((other, value)) = self.parts().find_map(typed).filter(|_| is_unstated) else {
                continue;
            };
            let spelled = self.documents[other].study.origin.units.spelling(fact).0;
            let project = &mut self.documents[PROJECT].study;
            project.origin.units.note(project.kind.form(), &spelled, &value);
            project.values[fact] = value;
            if self.documents[other].file.is_none() {
                drop(self.documents[other].study.put(fact, None));
            }
        }
    }
}

/// They need no confirming; but a site is not at sea level by default.
fn drop_defaults(study: &mut Study) {
    for place in
        study.places().into_iter().filter(|place| fact_of(place).is_none() && !place.is_in_list)
    {
        let both = get(&study.values, &place.key).zip(place.field.default.as_ref());
        if both.is_some_and(|(value, default)| same(value, default)) {
            drop(study.put(&place.key, None));
        }
    }
}

fn drop_if_example(study: &mut Study, key: &str) {
    if study.is_example(key) {
        drop(study.put(key, None));
    }
}

/// An example's need, which no part yields, is for another voltage and must not govern.
fn drop_unmet_needs(study: &mut Study, parts: &[&str]) {
    for (place, part) in study.links() {
        let is_optional =
            study.kind.form().find(&place.table).is_some_and(|(table, _)| !table.required);
        if is_optional && !place.is_in_list && !parts.contains(&part) {
            drop_if_example(study, &place.table);
        }
    }
}

fn give_way_to_links(study: &mut Study, parts: &[&str]) {
    for (place, part) in study.links() {
        if !parts.contains(&part)
            || !place.has_table(&study.values)
            || !place.has_its_needs(&study.values)
        {
            continue;
        }
        if !place.is_in_list {
            [place.supplied(), place.rivals()]
                .concat()
                .iter()
                .for_each(|key| drop_if_example(study, key));
        } else if study.is_example(&place.table) && get(&study.values, &place.key).is_none() {
            name_part_in_item(study, &place, part);
        }
    }
}

/// How many such items there are is still the example's word, so the name is marked.
fn name_part_in_item(study: &mut Study, place: &Place, part: &str) {
    drop(study.put(&place.key, Some(Value::from(reference(part)))));
    place.supplied().iter().for_each(|key| drop_if_example(study, key));
    study.mark(&place.key);
}
