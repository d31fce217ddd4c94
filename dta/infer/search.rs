//! The beam search over readings.

use serde_json::json;

use super::moves::{self, Move, follows, group_of};
use super::plausible::{IMPOSSIBLE, added_by};
use super::view::FileState;
use crate::dta::field::{Field, Table};
use crate::dta::layout::{Entry, Layout, USUAL_FOOTINGS};
use crate::dta::syntax::{Token, text_length};

/// Of the readings that have come equally far, this many go on, shared among the files.
const BEAM: usize = 1200;
/// A reading this much less likely than the best that has come as far is dropped.
const BEAM_DEPTH: f64 = 22.0;
const MOST_IGNORED: usize = 2;

pub type Files<'a> = [Vec<Token<'a>>];

/// A reading of the first values of every file.
#[derive(Clone, Debug)]
pub struct State {
    pub files: Vec<FileState>,
    /// Each field in the file's order, with its fixed rows and whether it begins an entry.
    order: Vec<(Field, Option<usize>, bool)>,
    used: u64,
    /// The log of the chance of this order, before its values are seen.
    pub prior: f64,
}

/// Every reading that takes up all the files and gives a whole line, the likeliest first.
pub fn complete_readings(files: &Files<'_>) -> Vec<State> {
    let (moves, width) = (moves::all(), BEAM / files.len().min(4));
    let total: usize = files.iter().map(Vec::len).sum();
    // Readings compete only with those that have taken up as many values.
    let mut beams: Vec<(f64, Vec<State>)> = vec![(IMPOSSIBLE, Vec::new()); total + 1];
    beams[0].1.push(State {
        files: vec![FileState::UNREAD; files.len()],
        order: Vec::new(),
        used: 0,
        prior: 0.0,
    });
    for taken in 0..total {
        let mut states = std::mem::take(&mut beams[taken].1);
        let floor = keep_best(&mut states, width).max(beams[taken].0);
        for state in states.iter().filter(|state| state.score() >= floor) {
            for step in moves.iter().filter(|step| state.allows(step)) {
                state.extend(
                    step,
                    files,
                    &mut |next| {
                        let (floor, beam) =
                            &mut beams[next.files.iter().map(|file| file.next).sum::<usize>()];
                        if next.score() >= *floor {
                            *floor = floor.max(next.score() - BEAM_DEPTH);
                            beam.push(next.clone());
                        }
                        if beam.len() > 4 * width {
                            *floor = floor.max(keep_best(beam, width));
                        }
                    },
                    &|state| state.is_whole(files),
                );
            }
        }
    }
    let mut complete = std::mem::take(&mut beams[total].1);
    complete.iter_mut().for_each(|state| state.prior -= 4.0 * state.absent().count() as f64);
    keep_best(&mut complete, usize::MAX);
    complete
}

/// Sorts the best first, and returns the score that a newcomer would have to reach.
fn keep_best(states: &mut Vec<State>, width: usize) -> f64 {
    states.sort_by_cached_key(|state| (-1e6 * state.score()) as i64);
    states.truncate(width);
    states.get(width - 1).map_or(IMPOSSIBLE, State::score)
}

impl State {
    pub fn score(&self) -> f64 {
        self.prior + self.files.iter().map(FileState::score).sum::<f64>()
    }

    pub fn has(&self, field: Field) -> bool {
        self.used & (1 << field as u64) != 0
    }

    fn allows(&self, step: &Move) -> bool {
        let last = self.order.last().map(|entry| entry.0);
        let possible = |&field: &Field| match field {
            Field::Ignored => {
                self.order.iter().filter(|entry| entry.0 == field).count() < MOST_IGNORED
            }
            _ if self.has(field) => false,
            Field::ThunderHours => last == Some(Field::ThunderDays),
            Field::ThunderDays | Field::FlashDensity => {
                !self.has(Field::ThunderDays) && !self.has(Field::FlashDensity)
            }
            Field::FootingCount => !self.has(Field::Footing),
            Field::FootingWeight => {
                self.has(Field::FootingCount)
                    && matches!(last, Some(Field::FootingCount | Field::Footing))
            }
            Field::PairCount => !self.has(Field::PairPhase) && !self.has(Field::PairWire),
            _ => true,
        };
        // Away from its list, any small number could pass for the count of footings.
        step.fields.iter().all(possible)
            && (last != Some(Field::FootingCount) || step.fields.contains(&Field::Footing))
    }

    /// The rows in use of a step's fields in one file; `None` where they cannot be known yet.
    fn rows(&self, step: &Move, file: usize, tokens: &[Token<'_>]) -> Option<usize> {
        let Some(table) = step.fields[0].table() else { return Some(1) };
        self.files[file].view(tokens, false).rows(table).or(match (table, step.fixed_rows) {
            (Table::Footings, _) => Some(USUAL_FOOTINGS),
            (Table::Pairs, Some(2)) => Some(2),
            _ => None,
        })
    }

    /// Offers each way of reading the step next.
    fn extend(
        &self,
        step: &Move,
        files: &Files<'_>,
        offer: &mut dyn FnMut(&Self),
        is_whole: &dyn Fn(&Self) -> bool,
    ) {
        let Some(block) = self.block(step, files) else { return };
        let mut next = self.clone();
        next.prior += step.prior + block.padding;
        next.fill(step, &block, files, &mut |state| {
            let mut done = state.clone();
            for (file, end) in done.files.iter_mut().zip(&block.ends) {
                file.next = *end;
            }
            let at_end =
                done.files.iter().zip(files).all(|(file, tokens)| file.next == tokens.len());
            if !at_end || is_whole(&done) {
                offer(&done);
            }
        });
    }

    /// The stretch of each file that the step would take up, if they all have room for it.
    fn block(&self, step: &Move, files: &Files<'_>) -> Option<Block> {
        let mut block = Block {
            rows: Vec::new(),
            ends: Vec::new(),
            padding: 0.0,
            first_column: self.order.len(),
        };
        let mut differs_from_count =
            step.fixed_rows.is_none() || !self.has(step.fields[0].table()?.counter());
        for (index, (file, tokens)) in self.files.iter().zip(files).enumerate() {
            let (rows, rest) = (self.rows(step, index, tokens)?, &tokens[file.next..]);
            let held = step.fixed_rows.unwrap_or(rows);
            let length = match step.fields[0] {
                Field::Name => text_length(rest).max(1),
                // Thunder hours follow a 0, where the step before has not left them to be a field.
                Field::ThunderDays if rest.first()?.number == Some(0.0) => 2,
                Field::ThunderHours if file.slot(Field::ThunderHours).rows > 0 => 0,
                _ => held * step.fields.len(),
            };
            let unused = rest
                .get(..length)?
                .get(rows * step.fields.len()..)
                .filter(|_| step.fixed_rows.is_some());
            let stale = unused
                .into_iter()
                .flatten()
                .filter(|token| token.number.is_some_and(|number| number != 0.0));
            block.padding -= 5.0 * stale.count() as f64;
            differs_from_count |= held != rows;
            block.rows.push(Some(rows).filter(|&rows| rows <= held)?);
            block.ends.push(file.next + length);
        }
        let advances = self.files.iter().zip(&block.ends).any(|(file, &end)| end > file.next);
        (advances && differs_from_count).then_some(block)
    }

    /// Gives the step's fields their columns, one after the other, in each order that is possible.
    fn fill(&self, step: &Move, block: &Block, files: &Files<'_>, offer: &mut dyn FnMut(&Self)) {
        let column = self.order.len() - block.first_column;
        if column == step.fields.len() {
            return offer(self);
        }
        let choices = if step.any_order { step.fields } else { &step.fields[column..=column] };
        for &field in choices.iter().filter(|&&field| !self.has(field) || field == Field::Ignored) {
            let mut placed = Vec::new();
            for ((file, tokens), &rows) in self.files.iter().zip(files).zip(&block.rows) {
                let file = with_field(*file, tokens, field, (column, step.fields.len(), rows));
                if file.score() == IMPOSSIBLE {
                    break;
                }
                placed.push(file);
            }
            if placed.len() == files.len() {
                let before = self.order.last().map(|entry| entry.0);
                let mut next = Self {
                    files: placed,
                    order: self.order.clone(),
                    used: self.used | 1 << field as u64,
                    prior: self.prior,
                };
                next.order.push((field, step.fixed_rows, column == 0));
                // A programmer who puts several values on a line puts related ones there.
                let mid_line =
                    files[0].get(self.files[0].next).is_some_and(|token| !token.starts_line);
                let strays = column == 0
                    && mid_line
                    && before.is_some_and(|before| group_of(before) != group_of(field));
                next.prior += follows(before, field) - if strays { 2.0 } else { 0.0 };
                next.fill(step, block, files, offer);
            }
        }
    }

    /// Whether a table has no row in any file, so that its place cannot be seen.
    pub fn is_empty_everywhere(&self, table: Table, files: &Files<'_>) -> bool {
        self.files
            .iter()
            .zip(files)
            .all(|(file, tokens)| file.view(tokens, false).rows(table) == Some(0))
    }

    fn is_whole(&self, files: &Files<'_>) -> bool {
        use Field::*;
        let needed = |field: &Field| match field {
            Units | Name | AcDc | ThunderHours | FlashDensity | PairCount | FootingCount
            | FootingWeight | Beta => false,
            ThunderDays => !self.has(FlashDensity),
            PairPhase | PairWire
                if ![PairCount, PairPhase, PairWire].iter().any(|&field| self.has(field)) =>
            {
                false
            }
            _ => {
                *field < Ignored
                    && field.table().is_none_or(|table| !self.is_empty_everywhere(table, files))
            }
        };
        // With values both missing and left over, any damaged file could be made to fit.
        let lacks_some = self.absent().any(|field| field != Name)
            || self.has(FootingCount) != self.has(FootingWeight);
        !(lacks_some && self.has(Ignored))
            && Field::ALL.iter().filter(|field| needed(field)).all(|&field| self.has(field))
    }

    /// The usual fields that these files do without.
    pub fn absent(&self) -> impl Iterator<Item = Field> {
        [Field::Units, Field::Name, Field::AcDc, Field::PairCount]
            .into_iter()
            .filter(|&field| !self.has(field))
    }

    pub fn layout(&self, files: &Files<'_>) -> Layout {
        let mut layout =
            Layout { entries: Vec::new(), defaults: Default::default(), except: Vec::new() };
        for &(field, fixed_rows, begins) in &self.order {
            match layout.entries.last_mut().filter(|_| !begins) {
                Some(entry) => entry.fields.push(field),
                None => layout.entries.push(Entry { fields: vec![field], fixed_rows }),
            }
        }
        // A table that no file shows goes where the default order has it.
        for pair in Layout::default().entries.windows(2) {
            let unseen = pair[1].table().filter(|&table| {
                !self.has(pair[1].fields[0]) && self.is_empty_everywhere(table, files)
            });
            if let Some(table) = unseen {
                let leads =
                    |entry: &Entry| entry.fields.contains(&table.counter()) || *entry == pair[0];
                let after = layout.entries.iter().rposition(leads).map_or(0, |index| index + 1);
                let fields: Vec<Field> =
                    pair[1].fields.iter().copied().filter(|&field| !self.has(field)).collect();
                layout.entries.insert(after, Entry::new(&fields));
            }
        }
        if !self.has(Field::Units) {
            let lead: f64 = self
                .files
                .iter()
                .map(|file| (file.scores[1] - file.scores[0]).clamp(-50.0, 50.0))
                .sum();
            layout.defaults.insert(Field::Units, json!(if lead > 0.0 { 1 } else { 2 }));
        }
        if !self.has(Field::AcDc) {
            layout.defaults.insert(Field::AcDc, json!("AC"));
        }
        layout
    }
}

/// The stretch of the files that one step takes up.
struct Block {
    /// For each file.
    rows: Vec<usize>,
    ends: Vec<usize>,
    /// The score of what stands in the rows past the count.
    padding: f64,
    first_column: usize,
}

/// A file's state with one more field, in a column of a block of so many columns and rows.
fn with_field(
    mut file: FileState,
    tokens: &[Token<'_>],
    field: Field,
    (column, columns, rows): (usize, usize, usize),
) -> FileState {
    if field == Field::ThunderHours && file.slot(field).rows > 0 {
        return file;
    }
    file.place(field, file.next + column, columns, rows);
    let hours_follow =
        field == Field::ThunderDays && file.view(tokens, false).first(field) == Some(0.0);
    if hours_follow {
        file.place(Field::ThunderHours, file.next + 1, 1, 1);
    }
    let best = file.score();
    file.scores = std::array::from_fn(|units| {
        let view = file.view(tokens, units == 1);
        match file.scores[units] {
            // Units that have fallen far behind are not worth the arithmetic.
            score if score < best - 30.0 => IMPOSSIBLE,
            score => {
                score
                    + added_by(view, field)
                    + if hours_follow { added_by(view, Field::ThunderHours) } else { 0.0 }
            }
        }
    });
    file
}
