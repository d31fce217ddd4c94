//! The terminal UI. Keys change state and may ask for slow work; drawing only reads. It may use
//! every layer but `cli`.

mod app;
mod job;
mod screen;
mod screens;
mod widgets;
mod workspace;

use std::io;
use std::time::Duration;

use crossterm::event::{self, DisableBracketedPaste, EnableBracketedPaste};
use crossterm::execute;
use ratatui::DefaultTerminal;

pub use self::app::App;
use crate::base::progress::Progress;

/// How often the progress of slow work is drawn anew.
const TICK: Duration = Duration::from_millis(50);

/// Runs until the user quits, or a signal cancels `interrupt`.
pub fn run(mut app: App, interrupt: &Progress) -> io::Result<()> {
    with_terminal(|terminal| {
        let mut is_stale = true;
        while !app.has_quit() && !interrupt.is_cancelled() {
            if is_stale {
                terminal.draw(|frame| app.draw(frame))?;
            }
            is_stale = app.is_busy();
            if event::poll(TICK)? {
                app.handle(&event::read()?);
                is_stale = true;
            }
            app.poll();
        }
        Ok(())
    })
}

/// Hands the terminal back as it was, however the work ends: ratatui's hook sees to a panic.
fn with_terminal(work: impl FnOnce(&mut DefaultTerminal) -> io::Result<()>) -> io::Result<()> {
    let outcome = ratatui::try_init().and_then(|mut terminal| {
        let _pastes = MarkedPastes::enable();
        work(&mut terminal)
    });
    outcome.and(ratatui::try_restore())
}

/// While it lives, the terminal tells a paste from keys. One that cannot still works.
struct MarkedPastes;

impl MarkedPastes {
    fn enable() -> Self {
        // On Windows crossterm reads no paste events, and the marks would arrive as keys.
        if cfg!(unix) {
            drop(execute!(io::stdout(), EnableBracketedPaste));
        }
        Self
    }
}

impl Drop for MarkedPastes {
    fn drop(&mut self) {
        drop(execute!(io::stdout(), DisableBracketedPaste));
    }
}

#[cfg(test)]
mod tests;
