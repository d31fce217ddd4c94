//! Which column holds which quantity: as the user chose, or else as the headings say.

use super::heading::{Fit, Heading, Quantity, Role, Stated, Unit, Words};
use crate::base::error::{Error, Fault, Faults, Result};
use crate::base::notes::Notes;
use crate::base::words::{first_few, listed, quoted};

/// What the user has said about a table.
#[derive(Clone, Debug, Default)]
pub struct Choices {
    /// A key, which may end in another unit, and its column's heading. An empty heading leaves
    /// the quantity out.
    pub columns: Vec<(String, String)>,
    pub sheet: Option<String>,
}

/// What a reader looks for in a table.
#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    pub quantities: &'a [Quantity],
    /// So many of them, from the first, must be there.
    pub needed: usize,
    pub choices: &'a Choices,
    /// How the user gives a key its heading.
    pub column_option: fn(&str, &str) -> String,
    pub sheet_option: &'static str,
}

/// The column of a quantity.
#[derive(Clone, Copy, Debug)]
pub struct Found {
    /// Among the headings.
    pub index: usize,
    pub unit: Option<Unit>,
}

impl Heading {
    /// Whether the user could mean this one, by its whole text where `is_exact`.
    fn answers_to(&self, typed: &str, is_exact: bool) -> bool {
        let plain = |text: &str| text.to_lowercase().split_whitespace().collect::<String>();
        let typed_plain = plain(typed);
        match is_exact {
            true => plain(&self.text) == typed_plain,
            false => {
                self.parts.iter().chain([&self.by_letter()]).any(|part| plain(part) == typed_plain)
                    || (!self.words.is_unit() && self.words.name == Words::of(typed).name)
            }
        }
    }
}

fn meant_by(typed: &str, headings: &[Heading]) -> Vec<usize> {
    let matching = |is_exact: bool| -> Vec<usize> {
        (0..headings.len()).filter(|&index| headings[index].answers_to(typed, is_exact)).collect()
    };
    Some(matching(true)).filter(|exact| !exact.is_empty()).unwrap_or_else(|| matching(false))
}

/// The shortest text that picks this heading alone.
pub fn way_to_name(index: usize, headings: &[Heading]) -> String {
    let heading = &headings[index];
    let texts = heading.parts.last().into_iter().chain([&heading.text]);
    let unique = texts.into_iter().find(|text| meant_by(text, headings) == [index]);
    unique.filter(|text| !text.is_empty()).cloned().unwrap_or_else(|| heading.by_letter())
}

impl Wanted<'_> {
    /// The user's last word on a quantity: the key as typed, and the heading.
    fn choice(&self, quantity: &Quantity) -> Option<&(String, String)> {
        self.choices.columns.iter().rfind(|(key, _)| quantity.fit(&Words::of(key)).is_some())
    }

    /// Under a group's name, as "Summer" under "Footing", a heading has the group's meaning.
    fn fit(&self, quantity: &Quantity, heading: &Heading) -> Option<Fit> {
        let by_part = || {
            let is_known = self.quantities.iter().any(|other| other.fit(&heading.words).is_some());
            let is_needed =
                self.quantities[..self.needed].iter().any(|one| one.key == quantity.key);
            let parts = &heading.parts[..if is_needed { heading.parts.len() } else { 1 }];
            (!is_known && parts.iter().any(|part| quantity.fit(&Words::of(part)).is_some()))
                .then_some(Fit::Qualified(usize::MAX))
        };
        quantity.fit(&heading.words).or_else(|| (heading.parts.len() > 1).then(by_part).flatten())
    }

    /// The columns that could hold a quantity, the likeliest first.
    pub fn candidates(&self, quantity: &Quantity, headings: &[Heading]) -> Vec<(Fit, usize)> {
        if let Some((_, typed)) = self.choice(quantity) {
            let meant = if typed.is_empty() { Vec::new() } else { meant_by(typed, headings) };
            return meant.into_iter().map(|index| (Fit::Name, index)).collect();
        }
        let chosen = self.choices.columns.iter().filter(|(_, typed)| !typed.is_empty());
        let taken: Vec<usize> = chosen.flat_map(|(_, typed)| meant_by(typed, headings)).collect();
        let mut found: Vec<(Fit, usize)> = (0..headings.len())
            .filter_map(|index| Some((self.fit(quantity, &headings[index])?, index)))
            .filter(|(_, index)| !taken.contains(index))
            // "Resistance (Ω·m)" is no footing, and a guess of ours must not refuse it.
            .filter(|&(fit, index)| {
                fit == Fit::Name || quantity.unit_in(&headings[index].words) != Stated::InOtherUnit
            })
            .collect();
        found.sort();
        found
    }

    pub(super) fn name_column(&self, headings: &[Heading]) -> Option<usize> {
        let name = self.quantities.iter().find(|quantity| quantity.role == Role::Name)?;
        Some(self.candidates(name, headings).first()?.1)
    }

    /// How many quantities these headings have, and whether all that are needed.
    pub(super) fn count_known(&self, headings: &[Heading]) -> (usize, bool) {
        let has = |quantity: &&Quantity| !self.candidates(quantity, headings).is_empty();
        let needed = self.quantities[..self.needed].iter().filter(has).count();
        (needed + self.quantities[self.needed..].iter().filter(has).count(), needed == self.needed)
    }

    /// For each quantity its columns: none or one, or for [`Role::PerPhase`] up to three.
    pub(super) fn assign(
        &self,
        headings: &[Heading],
        line: usize,
        notes: &mut Notes,
    ) -> Result<Vec<Vec<Found>>> {
        let mut faults = Faults::default();
        let columns = self.quantities.iter().map(|quantity| {
            self.columns_of(quantity, headings, notes).unwrap_or_else(|fault| {
                faults.push(fault.on_line(line));
                Vec::new()
            })
        });
        let columns = columns.collect();
        faults.finish().map(|()| columns)
    }

    fn columns_of(
        &self,
        quantity: &Quantity,
        headings: &[Heading],
        notes: &mut Notes,
    ) -> std::result::Result<Vec<Found>, Fault> {
        let (key, candidates) = (quantity.key, self.candidates(quantity, headings));
        let choice = self.choice(quantity).filter(|(_, typed)| !typed.is_empty());
        let Some(&(best, first)) = candidates.first() else {
            return choice.map_or(Ok(Vec::new()), |(_, typed)| {
                let message = format!(
                    "no column is headed {}; the headings are {}",
                    quoted(typed),
                    all(headings)
                );
                Err(Fault::new(message).in_field(key))
            });
        };
        // Only the released names are sure enough to set other candidates aside.
        let is_rival = |fit: Fit| (fit == Fit::Name) == (best == Fit::Name);
        let (mut rivals, mut others): (Vec<usize>, Vec<usize>) = Default::default();
        for &(fit, index) in &candidates {
            (if is_rival(fit) { &mut rivals } else { &mut others }).push(index);
        }
        let option = |index: usize| (self.column_option)(key, &way_to_name(index, headings));
        let labels = |indices: &[usize]| first_few(indices.iter().map(|&at| headings[at].label()));
        match quantity.role {
            Role::Name if choice.is_none() => rivals.truncate(1),
            Role::PerPhase if are_phases(&rivals, headings) => {}
            _ if rivals.len() > 1 => {
                rivals.sort_unstable();
                let (count, last) = (rivals.len(), rivals[rivals.len() - 1]);
                let message = format!(
                    "{count} columns could hold it: {}; choose one, as in {}",
                    labels(&rivals),
                    option(last)
                );
                return Err(Fault::new(message).in_field(key));
            }
            _ => {}
        }
        if let Some(&other) = others.first().filter(|_| quantity.role != Role::Name) {
            notes.warn(format!(
                "{key} is read from {}, not from {}; {} changes that.",
                headings[first].label(),
                labels(&others),
                option(other)
            ));
        }
        let typed_key = choice.map(|(key, _)| Words::of(key));
        let with_unit = |index: usize| {
            let unit = unit_of(quantity, &headings[index], typed_key.as_ref());
            unit.map(|unit| Found { index, unit })
                .map_err(|why| Fault::new(why).in_field(&headings[index].text))
        };
        rivals.into_iter().map(with_unit).collect()
    }

    pub(super) fn check_choices(&self) -> Result<()> {
        let mut faults = Faults::default();
        for (key, _) in &self.choices.columns {
            let words = Words::of(key);
            let means = |one: &Quantity| {
                one.fit(&words).is_some() && one.unit_in(&words) != Stated::InOtherUnit
            };
            if !self.quantities.iter().any(means) {
                let keys: Vec<&str> = self.quantities.iter().map(|quantity| quantity.key).collect();
                faults.add(key, format!("no column has this key; must be {}", listed(&keys, "or")));
            }
        }
        faults.finish()
    }

    /// Shows the likeliest row, what it lacks, and the option that would mend it.
    pub(super) fn no_header(&self, headings: &[Heading], line: usize) -> Error {
        let is_free = |index: &usize| {
            self.quantities.iter().all(|one| self.fit(one, &headings[*index]).is_none())
        };
        let mut free = (0..headings.len()).take(100).filter(is_free);
        let (mut lacks, mut options) = (Vec::new(), Vec::new());
        for quantity in &self.quantities[..self.needed] {
            if !self.candidates(quantity, headings).is_empty() {
                continue;
            }
            let typed = self
                .choice(quantity)
                .map(|(_, typed)| format!("a column headed {}", quoted(typed)));
            lacks.push(typed.unwrap_or(quantity.key.to_owned()));
            let by_unit = free
                .clone()
                .find(|&at| matches!(quantity.unit_in(&headings[at].words), Stated::In(_)));
            let guess = by_unit.or_else(|| free.next()).map(|index| way_to_name(index, headings));
            options.push((self.column_option)(quantity.key, guess.as_deref().unwrap_or("HEADING")));
        }
        let message = format!(
            "no header found. The likeliest row is this one, with {}; it lacks {}. Name the right column, as in {}",
            all(headings),
            listed(&lacks, "and"),
            options.join(" ")
        );
        Fault::new(message).on_line(line).into()
    }
}

fn all(headings: &[Heading]) -> String {
    first_few(headings.iter().map(Heading::label))
}

/// The heading's unit or, where it has none, that of the key that the user gave it.
fn unit_of(
    quantity: &Quantity,
    heading: &Heading,
    typed_key: Option<&Words>,
) -> std::result::Result<Option<Unit>, String> {
    let of_key = typed_key.map_or(Stated::WithoutUnit, |words| quantity.unit_in(words));
    match (quantity.unit_in(&heading.words), of_key) {
        _ if quantity.units.is_empty() => Ok(None),
        (Stated::In(own), Stated::In(typed)) if own != typed && typed != quantity.units[0] => {
            Err(format!("is in {}, but was chosen as in {}", own.0, typed.0))
        }
        (Stated::In(unit), _) | (Stated::WithoutUnit, Stated::In(unit)) => Ok(Some(unit)),
        (Stated::WithoutUnit, _) => Ok(None),
        (Stated::InOtherUnit, _) => {
            let known: Vec<&str> = quantity.units.iter().map(|unit| unit.0).collect();
            Err(format!("not in a unit that is known here; give it in {}", listed(&known, "or")))
        }
    }
}

/// Whether the columns are alike but for the letter of a phase.
fn are_phases(indices: &[usize], headings: &[Heading]) -> bool {
    const SETS: [[&str; 3]; 5] =
        [["a", "b", "c"], ["r", "s", "t"], ["1", "2", "3"], ["l1", "l2", "l3"], ["va", "vb", "vc"]];
    let has = |letter: &&str| {
        indices
            .iter()
            .filter(|&&at| headings[at].words.name.iter().any(|word| word == letter))
            .count()
            == 1
    };
    indices.len() == 3 && SETS.iter().any(|letters| letters.iter().all(has))
}
