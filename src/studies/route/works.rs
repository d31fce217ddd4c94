//! The columns that tell of works: the arresters that stand, and each remedy's cost at each tower.

use crate::base::notes::Notes;
use crate::base::words::quoted;
use crate::physics::route::remedy::Remedy;
use crate::text::table::{Allowed, Found, Quantity, Sheet, is_missing};

const ARRESTERS: [&str; 6] = [
    "arresters",
    "arrester",
    "line arresters",
    "arrestors",
    "surge arresters",
    "line surge arresters",
];
/// A heading with a word that starts so may be about arresters.
const LIKE_ARRESTERS: [&str; 4] = ["arrest", "tla", "lsa", "tlsa"];
const A_COST: Quantity = Quantity { units: &[], ..Quantity::NUMBER };

#[derive(Default)]
pub struct Works {
    /// For each tower, the phases with arresters, counted from 0. Empty where they are not read.
    pub protected_phases: Vec<Vec<usize>>,
    /// For each tower, 0 and then each remedy's; infinite where it cannot be done.
    pub costs: Vec<f64>,
    /// The columns that these came from.
    pub columns: Vec<usize>,
}

fn column_headed(sheet: &Sheet, names: &[&str]) -> Option<usize> {
    let is_named = |text: &str| {
        names.iter().any(|name| name.trim().to_lowercase() == text.trim().to_lowercase())
    };
    sheet.headings.iter().position(|heading| is_named(&heading.text))
}

/// The remedy's name, alone or as in `Counterpoise cost ($)`.
fn cost_column(sheet: &Sheet, remedy: &str) -> Option<usize> {
    let name = remedy.trim().to_lowercase();
    let is_its_cost = |text: &str| {
        let text = text.split(['(', '[']).next().unwrap_or_default().trim().to_lowercase();
        ["", " cost", " costs", " price"].iter().any(|word| text == format!("{name}{word}"))
            || text == format!("cost of {name}")
    };
    column_headed(sheet, &[remedy]).or_else(|| {
        sheet
            .unused()
            .find(|&index| is_its_cost(&sheet.headings[index].text) && !ARRESTERS.contains(&&*name))
    })
}

fn says_no(cell: &str) -> bool {
    ["no", "n", "none", "false"].iter().any(|word| cell.eq_ignore_ascii_case(word))
}

fn says_yes(cell: &str) -> bool {
    ["yes", "y", "all", "true"].iter().any(|word| cell.eq_ignore_ascii_case(word))
}

fn lists_none(cell: &str) -> bool {
    says_no(cell) || is_missing(cell) || cell == "0"
}

fn phases_in(cell: &str, count: usize) -> Option<Vec<usize>> {
    if lists_none(cell) || says_yes(cell) {
        return Some((0..count).filter(|_| says_yes(cell)).collect());
    }
    let parts = cell.split([' ', ',', ';', '+', '&']).filter(|part| !part.is_empty());
    parts
        .map(|part| part.parse::<usize>().ok()?.checked_sub(1).filter(|&phase| phase < count))
        .collect()
}

impl Works {
    /// `phases` is the line's count where arresters can be taken. The faults join the sheet's.
    pub fn read(
        sheet: &mut Sheet,
        remedies: &[Remedy],
        phases: Option<usize>,
        notes: &mut Notes,
    ) -> Self {
        let mut works = Self::default();
        if !remedies.is_empty() {
            let each: Vec<Vec<f64>> =
                remedies.iter().map(|remedy| works.read_costs(sheet, remedy)).collect();
            let of_tower =
                |row: usize| std::iter::once(0.0).chain(each.iter().map(move |costs| costs[row]));
            works.costs = (0..sheet.len()).flat_map(of_tower).collect();
        }
        works.doubt_unread(sheet, remedies, notes);
        let Some(index) = column_headed(sheet, &ARRESTERS) else { return works };
        match phases {
            Some(count) => works.read_arresters(sheet, index, count),
            None if (0..sheet.len()).all(|row| lists_none(sheet.cell(row, index))) => {}
            None => notes.warn("The table lists arresters, which this method leaves out; the route study's method simulation counts them."),
        }
        works
    }

    /// Warns of a column that looks like one of these, and is not read.
    fn doubt_unread(&self, sheet: &Sheet, remedies: &[Remedy], notes: &mut Notes) {
        let arresters = column_headed(sheet, &ARRESTERS);
        for index in
            sheet.unused().filter(|at| !self.columns.contains(at) && Some(*at) != arresters)
        {
            let (label, text) =
                (sheet.headings[index].label(), sheet.headings[index].text.to_lowercase());
            let is_named = |remedy: &&Remedy| {
                text.contains(&remedy.name.trim().to_lowercase())
                    && cost_column(sheet, &remedy.name).is_none()
            };
            let is_arresters =
                |word: &str| LIKE_ARRESTERS.iter().any(|like| word.starts_with(like));
            if let Some(remedy) = remedies.iter().find(is_named) {
                notes.warn(format!("The column {label} is not read. If it has each tower's cost of that remedy, head it {}.", quoted(&remedy.name)));
            } else if arresters.is_none()
                && text.split(|letter: char| !letter.is_alphabetic()).any(is_arresters)
            {
                notes.warn(format!("The column {label} is not read. If it lists the phases that have arresters, head it \"arresters\"."));
            }
        }
    }

    fn read_arresters(&mut self, sheet: &mut Sheet, index: usize, count: usize) {
        for row in 0..sheet.len() {
            let phases = phases_in(sheet.cell(row, index), count);
            if phases.is_none() {
                let found = quoted(sheet.cell(row, index));
                let message = format!(
                    "found {found}; must list phases from 1 to {count}, as in \"1 {count}\", or be all or empty"
                );
                sheet.refuse([row], index, &message);
            }
            self.protected_phases.push(phases.unwrap_or_default());
        }
        self.columns.push(index);
    }

    fn read_costs(&mut self, sheet: &mut Sheet, remedy: &Remedy) -> Vec<f64> {
        let Some(index) = cost_column(sheet, &remedy.name) else {
            return vec![remedy.cost; sheet.len()];
        };
        if ARRESTERS.contains(&remedy.name.trim().to_lowercase().as_str())
            || sheet.unused().all(|unused| unused != index)
        {
            sheet.refuse(
                [0],
                index,
                "this column has a meaning of its own; give the remedy another name",
            );
            return vec![remedy.cost; sheet.len()];
        }
        self.columns.push(index);
        let in_words = "a cost of 0 or more, no, or empty for the usual cost".to_owned();
        let allowed = Allowed { range: 0.0..=1e12, least_size: 0.0, allows_zero: true, in_words };
        let count = sheet.len();
        let cost = |row: usize| {
            let cell = sheet.cell(row, index);
            let read = match () {
                _ if says_no(cell) => Ok(f64::INFINITY),
                _ if says_yes(cell) || cell.is_empty() => Ok(remedy.cost),
                _ => sheet.number(row, &A_COST, Found { index, unit: None }, &allowed),
            };
            // A dash or n/a could mean either of the last two.
            let unclear = || format!("found {}; must be {}", quoted(cell), allowed.in_words);
            let read = read.and_then(|cost| if cost.is_nan() { Err(unclear()) } else { Ok(cost) });
            read.unwrap_or_else(|message| {
                sheet.refuse([row], index, &message);
                remedy.cost
            })
        };
        (0..count).map(cost).collect()
    }
}
