//! Keys in, cells out.

mod exploring;
mod flash;
mod project;
mod studies;
mod sturdiness;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use ratatui::Terminal;
use ratatui::backend::TestBackend;

use super::App;
use crate::dta::Layouts;

/// The program in a folder of its own, which holds two lines and a route.
struct Session {
    app: App,
    folder: tempfile::TempDir,
}

impl Session {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        for name in ["BASE.DTA", "DUAL345.DTA"] {
            std::fs::copy(format!("dta/samples/{name}"), folder.path().join(name)).unwrap();
        }
        std::fs::write(
            folder.path().join("towers.csv"),
            "tower,footing_ohm\nA,10\nB,200\nC,15\nD,20\n",
        )
        .unwrap();
        Self { app: App::new(folder.path().to_owned(), Layouts::ByFolder).unwrap(), folder }
    }

    /// Presses keys without waiting for slow work: letters as they are, others as `<Enter>` or `<^s>`.
    fn send(&mut self, keys: &str) {
        let mut rest = keys;
        while let Some(first) = rest.chars().next() {
            let (name, after) = rest
                .strip_prefix('<')
                .and_then(|named| named.split_once('>'))
                .unwrap_or(rest.split_at(first.len_utf8()));
            let code = match name {
                "Enter" => KeyCode::Enter,
                "Esc" => KeyCode::Esc,
                "Tab" => KeyCode::Tab,
                "Up" => KeyCode::Up,
                "Down" => KeyCode::Down,
                "Left" => KeyCode::Left,
                "Right" => KeyCode::Right,
                "PgUp" => KeyCode::PageUp,
                "PgDn" => KeyCode::PageDown,
                "Home" => KeyCode::Home,
                "End" => KeyCode::End,
                "Bs" => KeyCode::Backspace,
                "Del" => KeyCode::Delete,
                _ => name
                    .strip_prefix('F')
                    .and_then(|number| number.parse().ok())
                    .map_or(KeyCode::Char(name.chars().last().unwrap()), KeyCode::F),
            };
            let modifiers =
                if name.starts_with('^') { KeyModifiers::CONTROL } else { KeyModifiers::NONE };
            self.app.handle(&Event::Key(KeyEvent::new(code, modifiers)));
            rest = after;
        }
    }

    /// Presses keys, waits for the work that the last one starts, and gives the screen.
    fn press(&mut self, keys: &str) -> String {
        self.send(keys);
        while self.app.is_busy() {
            std::thread::sleep(std::time::Duration::from_millis(1));
            self.app.poll();
        }
        self.screen(80, 24)
    }

    /// Moves a form's cursor on to the input with this key, as its help line shows it.
    #[track_caller]
    fn go_to(&mut self, key: &str) {
        let help = format!("\n {key}: ");
        self.send("<Home>");
        assert!((0..150).any(|_| self.press("<Tab>").contains(&help)), "no {key}");
    }

    fn paste(&mut self, text: &str) -> String {
        self.app.handle(&Event::Paste(text.to_owned()));
        self.press("")
    }

    /// Without what differs from run to run and release to release.
    fn screen(&self, width: u16, height: u16) -> String {
        let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
        terminal.draw(|frame| self.app.draw(frame)).unwrap();
        let rows =
            terminal.backend().buffer().content.chunks(usize::from(width.max(1))).map(|row| {
                let text: String = row.iter().map(|cell| cell.symbol()).collect();
                if text.starts_with(" Folder:") {
                    " Folder:    (the test's)".to_owned()
                } else {
                    text.trim_end().replace(crate::report::VERSION, "(version)")
                }
            });
        rows.collect::<Vec<_>>().join("\n")
    }

    #[track_caller]
    fn expect(&mut self, keys: &str, parts: &[&str]) {
        let screen = self.press(keys);
        let plain = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        for part in parts {
            assert!(
                plain(&screen).contains(&plain(part)),
                "no {part:?} after {keys} in:\n{screen}"
            );
        }
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.folder.path().join(name), text).unwrap();
    }

    fn file(&self, name: &str) -> String {
        std::fs::read_to_string(self.folder.path().join(name)).unwrap()
    }
}
