//! Says which choices of a reading the files do not settle.

use super::search::{Files, State};
use crate::base::words::listed;
use crate::dta::field::{Field, Table};

/// A rival whose values are within this of the best reading's, as a log-likelihood, fits too.
const RIVAL_MARGIN: f64 = 5.0;
const MOST_RIVALS: usize = 6;

pub fn remarks<'a>(
    best: &State,
    rivals: impl Iterator<Item = &'a State>,
    files: &Files<'_>,
) -> Vec<String> {
    let fit = |state: &State| state.score() - state.prior;
    let mut contested: Vec<Vec<Field>> = Vec::new();
    let mut remarks = Vec::new();
    for rival in rivals.filter(|rival| fit(rival) > fit(best) - RIVAL_MARGIN) {
        let moved = |field: &Field| {
            best.files
                .iter()
                .zip(&rival.files)
                .any(|(a, b)| !a.slot(*field).indices().eq(b.slot(*field).indices()))
        };
        let fields: Vec<Field> = Field::ALL.iter().copied().filter(moved).collect();
        // A doubt that only adds to one already told is left out.
        let is_new = !fields.is_empty()
            && !contested.iter().any(|told| told.iter().all(|field| fields.contains(field)));
        if is_new && contested.len() < MOST_RIVALS {
            remarks.push(about_rival(best, rival, &fields, files));
            contested.push(fields);
        }
    }
    for field in best.absent().filter(|&field| field != Field::Name) {
        remarks.push(match field {
            Field::Units => {
                "the files do not state their units; the default below follows from the sizes"
                    .to_owned()
            }
            Field::AcDc => "the files hold no AC or DC; every phase is taken as AC".to_owned(),
            _ => "the files hold no count of the conductors to check for shielding".to_owned(),
        });
    }
    if best.has(Field::FootingCount) && !best.has(Field::FootingWeight) {
        remarks.push(
            "the footing resistances are read as a counted list, not as FLASH's ten".to_owned(),
        );
    }
    if best.has(Field::Ignored) {
        remarks.push("a value fits no field and is ignored".to_owned());
    }
    for (table, what) in [(Table::Wires, "shield wires"), (Table::Pairs, "conductors to check")] {
        if best.is_empty_everywhere(table, files) {
            remarks.push(format!("no file has {what}, so their place in the order is a guess"));
        }
    }
    remarks
}

fn about_rival(best: &State, rival: &State, fields: &[Field], files: &Files<'_>) -> String {
    let values = |state: &State, file: usize| {
        let view = state.files[file].view(&files[file], false);
        let each = fields.iter().filter_map(|&field| {
            let first: Vec<&str> = view.tokens_of(field).take(3).map(|token| token.text).collect();
            (!first.is_empty()).then(|| format!("{} {}", field.name(), first.join(" ")))
        });
        each.collect::<Vec<_>>().join(", ")
    };
    match (0..files.len()).find(|&file| values(best, file) != values(rival, file)) {
        Some(file) => format!(
            "two readings fit; chose the likelier ({}) over the other ({})",
            values(best, file),
            values(rival, file)
        ),
        None => {
            let names: Vec<&str> = fields.iter().map(|field| field.name()).collect();
            format!(
                "two readings fit: {} could change places, as their values are alike here; chose the likelier order",
                listed(&names, "and")
            )
        }
    }
}
