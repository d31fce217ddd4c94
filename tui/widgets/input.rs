//! One value that is overtyped.

use crossterm::event::KeyCode;
use ratatui::text::Span;

use super::style;
use crate::base::words::printable;
use crate::tui::screen::Key;

/// No value is longer, and a stuck key should not fill the memory.
const LONGEST: usize = 4000;

/// The typing at the focused field: none until a key changes it.
#[derive(Debug, Default)]
pub struct Input(Option<Typing>);

#[derive(Debug)]
struct Typing {
    letters: Vec<char>,
    cursor: usize,
    /// Whether the next letter replaces it all.
    is_selected: bool,
}

impl Input {
    pub fn text(&self) -> Option<String> {
        self.0.as_ref().map(|typing| typing.letters.iter().collect())
    }

    pub fn is_typing(&self) -> bool {
        self.0.is_some()
    }

    pub fn clear(&mut self) {
        self.0 = None;
    }

    /// After a refusal: the text stays in view, to be typed over or changed in place.
    pub fn select(&mut self) {
        self.0.iter_mut().for_each(|typing| typing.is_selected = true);
    }

    /// Types text. Its lines and cells are kept apart by spaces, so that none runs into the next.
    pub fn paste(&mut self, text: &str) {
        for letter in text.trim().chars().take(LONGEST) {
            self.press(
                Key::Plain(KeyCode::Char(if letter.is_control() { ' ' } else { letter })),
                "",
            );
        }
    }

    /// Whether the key was one that edits. The first letter replaces the `current` value, as in
    /// FLASH; Backspace starts from it instead, and Delete from nothing.
    pub fn press(&mut self, key: Key, current: &str) -> bool {
        let Key::Plain(code) = key else { return false };
        let start = match code {
            KeyCode::Char(letter) if !letter.is_control() => "",
            KeyCode::Delete => "",
            KeyCode::Backspace => current,
            KeyCode::Left | KeyCode::Right | KeyCode::Home | KeyCode::End if self.is_typing() => {
                current
            }
            _ => return false,
        };
        self.0.take_if(|typing| {
            typing.is_selected && matches!(code, KeyCode::Char(_) | KeyCode::Delete)
        });
        let Typing { letters, cursor, is_selected } = self.0.get_or_insert_with(|| Typing {
            letters: start.chars().collect(),
            cursor: start.chars().count(),
            is_selected: false,
        });
        *is_selected = false;
        match code {
            KeyCode::Char(letter) if letters.len() < LONGEST => {
                letters.insert(*cursor, letter);
                *cursor += 1;
            }
            KeyCode::Backspace if *cursor > 0 => {
                *cursor -= 1;
                letters.remove(*cursor);
            }
            KeyCode::Delete if *cursor < letters.len() => drop(letters.remove(*cursor)),
            KeyCode::Left => *cursor = cursor.saturating_sub(1),
            KeyCode::Right => *cursor = letters.len().min(*cursor + 1),
            KeyCode::Home => *cursor = 0,
            KeyCode::End => *cursor = letters.len(),
            _ => {}
        }
        true
    }

    /// The focused field: all in reverse before any typing, and then only its cursor.
    pub fn spans(&self, current: &str, width: usize) -> Vec<Span<'static>> {
        let Some(Typing { letters, cursor, is_selected: false }) = &self.0 else {
            return vec![Span::styled(
                fitted(self.text().as_deref().unwrap_or(current), width),
                style::FOCUS,
            )];
        };
        let first = (cursor + 1).saturating_sub(width).min(*cursor);
        let part =
            |from: usize, count: usize| letters.iter().skip(from).take(count).collect::<String>();
        let after = width.saturating_sub(cursor + 1 - first);
        vec![
            Span::styled(printable(&part(first, cursor - first)).into_owned(), style::FIELD.bold()),
            Span::styled(fitted(&part(*cursor, 1), 1), style::FOCUS),
            Span::styled(fitted(&part(cursor + 1, after), after), style::FIELD.bold()),
        ]
    }
}

/// The rows and cells of a paste, as a spreadsheet copies them. A comma parts nothing, since it may
/// be a decimal one.
pub fn pasted_table(text: &str) -> Vec<Vec<&str>> {
    let rows = text.split(['\r', '\n']).filter(|row| !row.trim().is_empty());
    rows.map(|row| row.trim_end().split('\t').map(str::trim).collect()).collect()
}

/// Text of exactly this width; where it is cut, an ellipsis says so.
pub fn fitted(text: &str, width: usize) -> String {
    let text = printable(text);
    match text.chars().count() > width {
        true => text.chars().take(width.saturating_sub(1)).chain(['…']).take(width).collect(),
        false => format!("{text:<width$}"),
    }
}
