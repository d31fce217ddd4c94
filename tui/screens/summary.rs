//! SUMMARY OF DATA: the five entry screens at a glance.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};

use crate::line::{Line, Supply, Units};
use crate::report::text::table;
use crate::report::{Cell, Table, row};
use crate::tui::screen::{Key, KeyHint, Screen, Step};
use crate::tui::widgets::{Scroll, drawing, lines, padded};
use crate::tui::workspace::Workspace;
use crate::units::{METRES_PER_FOOT, MILLIMETRES_PER_INCH};
use crate::words::{short, significant};

#[derive(Default)]
pub struct Summary {
    scroll: Scroll,
}

fn text(name: &str, line: &Line) -> String {
    let english = line.display_units == Units::English;
    let (unit, unit_m) = if english { ("ft", METRES_PER_FOOT) } else { ("m", 1.0) };
    let length = |metres: f64| format!("{} {unit}", significant(metres / unit_m, 5));
    let small = |mm: f64| {
        if english {
            format!("{} in", short(mm / MILLIMETRES_PER_INCH))
        } else {
            format!("{} mm", short(mm))
        }
    };
    let lightning = line
        .thunder_days
        .map(|days| format!("{} thunder days, ", short(days)))
        .or(line.thunder_hours.map(|hours| format!("{} thunder hours, ", short(hours))));
    let dimensions = line.tower.dimensions_m();
    let given = line
        .tower
        .shape
        .dimension_keys()
        .iter()
        .filter_map(|key| Some(length(dimensions.iter().find(|one| one.0 == *key)?.1?)));
    let pairs: Vec<String> = line
        .pairs_to_check()
        .iter()
        .filter(|pair| pair.wire <= line.shield.wires.len())
        .map(|pair| format!("{} under S{}", pair.phase, pair.wire))
        .collect();
    let spacing = if line.conductor.bundle > 1 {
        format!(", {} apart", small(line.conductor.spacing_mm))
    } else {
        String::new()
    };
    let wires =
        format!("; OHGW {}, sag {}", small(line.shield.diameter_mm), length(line.wire_sag_m()));
    let facts = [
        (
            "Line",
            format!(
                "{name}; {}{} flashes per km²·yr",
                lightning.unwrap_or_default(),
                short(line.density_per_km2_yr())
            ),
        ),
        (
            "Span",
            format!(
                "{}; shielding checked: {}",
                length(line.span_m),
                if pairs.is_empty() { "none".to_owned() } else { pairs.join(", ") }
            ),
        ),
        (
            "Wires",
            format!(
                "{} × {}{spacing}, sag {}{}",
                line.conductor.bundle,
                small(line.conductor.diameter_mm),
                length(line.phase_sag_m()),
                if line.shield.wires.is_empty() { "" } else { &wires }
            ),
        ),
        (
            "Tower",
            format!(
                "{}, {} high; {}",
                line.tower.shape.name(),
                length(line.tower.height_m),
                given.collect::<Vec<_>>().join(", ")
            ),
        ),
        (
            "Footings",
            format!(
                "{} Ω",
                line.footing_ohm.iter().map(|&ohm| short(ohm)).collect::<Vec<_>>().join(", ")
            ),
        ),
    ];
    let wires = line.shield.wires.iter().zip(1..).map(|(wire, number): (_, usize)| {
        row![
            format!("S{number}"),
            wire.x_m / unit_m,
            wire.height_m / unit_m,
            Cell::Empty,
            Cell::Empty,
            Cell::Empty
        ]
    });
    let phases = line.phases.iter().zip(1..).map(|(phase, number): (_, usize)| {
        let kind = if phase.kind == Supply::Ac { "AC" } else { "DC" };
        row![
            number.to_string(),
            phase.x_m / unit_m,
            phase.height_m / unit_m,
            phase.insulation_m / unit_m,
            phase.voltage_kv,
            phase.angle_deg,
            kind
        ]
    });
    let columns = [
        ("No.", ""),
        ("Distance", unit),
        ("Height", unit),
        ("Insulation", unit),
        ("Voltage", "kV"),
        ("Angle", "deg"),
        ("", ""),
    ];
    let facts: String = facts.iter().map(|(label, fact)| format!("{label:<9}{fact}\n")).collect();
    format!("{facts}\n{}", table(&Table::new(&columns, wires.chain(phases))))
}

impl Screen for Summary {
    fn title(&self) -> String {
        "SUMMARY OF DATA".to_owned()
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![("Enter/Esc", "main menu"), ("arrows", "scroll")]
    }

    fn help(&self) -> &'static str {
        "What FLASH's five screens hold of the current line, with guessed sags worked out. Item A of the menu shows the other inputs."
    }

    fn draw(&self, frame: &mut Frame<'_>, area: Rect, workspace: &Workspace) {
        let Some(line) = workspace.line().unchecked_line() else {
            return frame.render_widget(
                ratatui::text::Line::raw(
                    "The line lacks some inputs; item A of the menu shows which.",
                ),
                padded(area),
            );
        };
        let [words, side] = Layout::horizontal([Constraint::Length(78), Constraint::Fill(1)])
            .spacing(u16::from(area.width > 100))
            .areas(padded(area));
        self.scroll.draw(frame, words, lines(&text(workspace.line().name(), &line)));
        drawing::draw(frame, side, &line);
    }

    fn press(&mut self, key: Key, _: &mut Workspace) -> Step {
        if self.scroll.press(key) { Step::Stay } else { Step::back() }
    }
}
