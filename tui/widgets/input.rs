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
        let Typing { letters, cursor } = self.0.get_or_insert_with(|| Typing {
            letters: start.chars().collect(),
            cursor: start.chars().count(),
        });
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
        let Some(Typing { letters, cursor }) = &self.0 else {
            return vec![Span::styled(fitted(current, width), style::FOCUS)];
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

/// Text of exactly this width; where it is cut, an ellipsis says so.
pub fn fitted(text: &str, width: usize) -> String {
    let text = printable(text);
    match text.chars().count() > width {
        true => text.chars().take(width.saturating_sub(1)).chain(['…']).take(width).collect(),
        false => format!("{text:<width$}"),
    }
}
