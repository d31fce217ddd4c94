//! Finds the header among a table's first rows. It may take up to three of them.

use super::columns::Wanted;
use super::heading::{Heading, Role, Words};
use super::number::{is_missing, looks_numeric};
use super::row::Row;

/// The header must begin within this many rows, under any title.
pub const SEARCH_ROWS: usize = 50;
/// A header's own rows, and the first under it.
pub const ROWS_LOOKED_AT: usize = 4;
/// What stands under "Tower" in a header's second row.
const SECOND_WORDS: &[&str] = &["no", "nr", "num", "number", "id", "name"];

#[derive(Clone, Debug, Default)]
pub struct Header {
    /// From left to right.
    pub headings: Vec<Heading>,
    pub line: usize,
    /// How many of the file's rows it takes.
    pub row_count: usize,
    /// In text, the count of its cells with the empty ones.
    pub width: Option<usize>,
    /// Whether it has every column that is needed.
    pub is_complete: bool,
    /// Of two rows that might be the header, the one with more of this is.
    likeness: (usize, bool, usize),
}

impl Header {
    /// The header that would begin with the first of these rows.
    pub fn at(rows: &[Row<'_>], wanted: &Wanted<'_>) -> Self {
        let Some(first) = rows.first() else { return Self::default() };
        let mut header = Self { line: first.line, ..Self::default() }.joined(first, wanted);
        while let Some(next) = rows.get(header.row_count).filter(|_| header.row_count < 3) {
            let follows = next.line == rows[header.row_count - 1].line + 1 || next.width.is_some();
            // A row of group names may stand over the row that names the towers.
            let leads = header.row_count == 1
                && !header.is_complete
                && wanted.name_column(&header.headings).is_none()
                && !Self::default().joined(next, wanted).is_complete;
            let longer = header.clone().joined(next, wanted);
            if !follows || !(header.goes_on_in(next, wanted) || (leads && longer.is_complete)) {
                break;
            }
            header = longer;
        }
        if let Some(data) = rows.get(header.row_count) {
            header.likeness.1 = data.texts().any(looks_numeric);
            header.add_unnamed(data);
        }
        header
    }

    /// The first header that is complete or, with none, the likeliest. Of two complete ones with
    /// no numbers between, the first is a title.
    pub fn best<T>(candidates: impl Iterator<Item = (Self, T)>) -> Option<(Self, T)> {
        let mut best: Option<(Self, T)> = None;
        for (header, extra) in candidates.filter(|(header, _)| !header.headings.is_empty()) {
            let is_better = match &best {
                Some((known, _)) if known.is_complete => {
                    if known.likeness.1 || header.line > known.line + ROWS_LOOKED_AT {
                        break;
                    }
                    header.is_complete && header.likeness > known.likeness
                }
                Some((known, _)) => header.rank() > known.rank(),
                None => true,
            };
            best = if is_better { Some((header, extra)) } else { best };
        }
        best
    }

    pub fn rank(&self) -> impl Ord + use<> {
        (self.is_complete, self.likeness)
    }

    /// With one more row. A heading spans the empty cells to its right that have text under them,
    /// as a merged cell does.
    fn joined(self, row: &Row<'_>, wanted: &Wanted<'_>) -> Self {
        let (mut uppers, mut headings) = (self.headings.into_iter().peekable(), Vec::new());
        let mut spanning: (Vec<String>, usize) = Default::default();
        for cell in &row.cells {
            headings
                .extend(std::iter::from_fn(|| uppers.next_if(|upper| upper.column < cell.column)));
            let above = match uppers.next_if(|upper| upper.column == cell.column) {
                Some(upper) => upper.parts,
                None if spanning.1 == cell.column => spanning.0,
                None => Vec::new(),
            };
            let own = cell.text.split_whitespace().collect::<Vec<_>>().join(" ");
            headings.push(Heading::new(cell.column, [above.clone(), vec![own]].concat()));
            spanning = (above, cell.column + 1);
        }
        headings.extend(uppers);
        let (known, is_complete) = wanted.count_known(&headings);
        let wordy = headings.iter().filter(|heading| !looks_numeric(&heading.text)).count();
        let (row_count, width) = (self.row_count + 1, self.width.max(row.width));
        Self { headings, row_count, width, is_complete, likeness: (known, false, wordy), ..self }
    }

    /// Whether a row holds more of the header, and no data.
    fn goes_on_in(&self, row: &Row<'_>, wanted: &Wanted<'_>) -> bool {
        let is_headed = |column: usize| {
            self.headings.binary_search_by_key(&column, |heading| heading.column).is_ok()
        };
        let spans = row.cells.windows(2).any(|pair| {
            is_headed(pair[0].column)
                && !is_headed(pair[1].column)
                && pair[1].column == pair[0].column + 1
        });
        let has_numbers = row.texts().any(looks_numeric);
        let has_units = row.texts().any(|text| !is_missing(text) && Words::of(text).is_unit());
        let is_wordy = !has_numbers && (has_units || !row.texts().any(is_missing));
        if wanted.quantities.iter().all(|quantity| quantity.role != Role::Name) {
            return !row.cells.is_empty() && is_wordy && (spans || has_units);
        }
        let name = match wanted.name_column(&self.headings) {
            Some(index) => row.text(self.headings[index].column),
            None => return is_wordy && has_units,
        };
        match Words::of(name).name.as_slice() {
            [word] => SECOND_WORDS.contains(&word.as_str()),
            [] if name == "#" => true,
            [] if name.is_empty() => spans || (is_wordy && (has_units || row.cells.len() > 1)),
            [] => is_wordy && !name.contains(char::is_alphabetic),
            _ => false,
        }
    }

    /// A filled column within the table passes through even without a heading.
    fn add_unnamed(&mut self, data: &Row<'_>) {
        let last = self.headings.last().map_or(0, |heading| heading.column);
        let named = |column: usize| self.headings.binary_search_by_key(&column, |one| one.column);
        let unnamed =
            data.cells.iter().filter(|cell| cell.column < last && named(cell.column).is_err());
        let unnamed: Vec<Heading> =
            unnamed.map(|cell| Heading::new(cell.column, Vec::new())).collect();
        self.headings.extend(unnamed);
        self.headings.sort_by_key(|heading| heading.column);
    }
}
