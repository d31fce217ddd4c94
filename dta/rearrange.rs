//! The corrections that a user makes to a layout on screen.

use super::field::Field;
use super::layout::{Entry, Layout};

impl Layout {
    /// Says that a value, now read as `old` by the entry with this index, is `new`. Fields of one
    /// table, and single ones, change places; any other moves in front with its whole entry.
    pub fn assign(&mut self, index: usize, old: Option<Field>, new: Field) {
        let holder = self
            .entries
            .iter()
            .position(|entry| entry.fields.contains(&new))
            .filter(|_| !new.is_ignored());
        let index = index.min(self.entries.len());
        self.defaults.remove(&new);
        match (old.filter(|old| old.table() == new.table() && self.holds(*old)), holder) {
            (Some(old), _)
                if holder.is_some()
                    || old.is_ignored()
                    || (is_lightning(old) && is_lightning(new)) =>
            {
                for at in [Some(index), holder.filter(|&at| at != index)].into_iter().flatten() {
                    let swapped = |field: Field| {
                        if field == old {
                            new
                        } else if field == new {
                            old
                        } else {
                            field
                        }
                    };
                    self.entries
                        .get_mut(at)
                        .into_iter()
                        .flat_map(|entry| &mut entry.fields)
                        .for_each(|field| *field = swapped(*field));
                }
            }
            (_, Some(from)) => {
                let entry = self.entries.remove(from);
                self.entries.insert(index - usize::from(from < index), entry);
            }
            (_, None) => self.entries.insert(index, Entry::new(&[new])),
        }
    }

    /// Swaps an entry with its neighbour, and gives its new index.
    pub fn shift(&mut self, index: usize, later: bool) -> usize {
        let other = if later { index + 1 } else { index.wrapping_sub(1) };
        if index.max(other) >= self.entries.len() {
            return index;
        }
        self.entries.swap(index, other);
        other
    }

    /// Turns the table of this entry from row by row to column by column, or back.
    pub fn transpose(&mut self, index: usize) {
        let Some((table, fixed_rows)) =
            self.entries.get(index).and_then(|entry| Some((entry.table()?, entry.fixed_rows)))
        else {
            return;
        };
        let is_own = |entry: &&Entry| entry.table() == Some(table);
        let start = index - self.entries[..index].iter().rev().take_while(is_own).count();
        let count = self.entries[start..].iter().take_while(is_own).count();
        let fields: Vec<Field> = self.entries[start..start + count]
            .iter()
            .flat_map(|entry| entry.fields.clone())
            .collect();
        let entries = fields
            .chunks(if count == 1 { 1 } else { fields.len() })
            .map(|fields| Entry { fields: fields.to_vec(), fixed_rows });
        self.entries.splice(start..start + count, entries);
    }
}

fn is_lightning(field: Field) -> bool {
    matches!(field, Field::ThunderDays | Field::ThunderHours | Field::FlashDensity)
}
