//! The look. Meaning rests on weight, reverse video and signs, so it reads on any background and
//! without colour.

use ratatui::style::{Color, Style};

pub const BAR: Style = Style::new().reversed().bold();
pub const STRONG: Style = Style::new().bold();
pub const FOCUS: Style = Style::new().reversed();
pub const FIELD: Style = Style::new().underlined();

/// Those of the terminal's own colours that show on both dark and light.
const COLOURS: [Color; 5] =
    [Color::Reset, Color::Red, Color::Green, Color::Magenta, Color::LightBlue];

fn coloured(colour: Color) -> Style {
    let is_unwanted = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    if is_unwanted { Style::new() } else { Style::new().fg(colour) }
}

pub fn fault() -> Style {
    coloured(Color::Red).bold()
}

pub fn series(index: usize) -> Style {
    coloured(COLOURS[index % COLOURS.len()])
}
