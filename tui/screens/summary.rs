//! SUMMARY OF DATA: the five entry screens at a glance.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};

use crate::base::units::{METRES_PER_FOOT, MILLIMETRES_PER_INCH};
use crate::base::words::{short, significant};
use crate::physics::line::{Line, Supply, Units};
use crate::report::text::table;
use crate::report::{Cell, Table, row};
use crate::tui::screen::{Key, KeyHint, Screen, Step};
use crate::tui::widgets::{Scroll, drawing, lines, padded};
use crate::tui::workspace::Workspace;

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
        .or(line.thunder_hours.map(|hours| format!("{} thunder hours, ", short(hours))))
        .or(line.optical_density_per_km2_yr.map(|all| format!("{} optical, ", short(all))));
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
    let make_up = |wire| {
        format!("{}, sag {}", small(line.wire_diameter_mm(wire)), length(line.wire_sag_m(wire)))
    };
    let mut make_ups: Vec<String> = line.shield.wires.iter().map(make_up).collect();
    let shared = make_ups.first().filter(|first| make_ups.iter().all(|other| other == *first));
    let wires = shared.map(|make_up| format!("; OHGW {make_up}")).unwrap_or_default();
    make_ups.retain(|_| wires.is_empty());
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
                wires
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
            phase.length_m() / unit_m,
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
    let own = make_ups
        .into_iter()
        .zip(1..)
        .map(|(make_up, number): (_, usize)| ("OHGW", format!("S{number}: {make_up}")));
    let facts = facts.into_iter().chain(own).chain(local_data(line));
    let facts: String = facts.map(|(label, fact)| format!("{label:<9}{fact}\n")).collect();
    format!("{facts}\n{}", table(&Table::new(&columns, wires.chain(phases))))
}

/// What the lengths of insulation were given as, and the law of the strokes.
fn local_data(line: &Line) -> impl Iterator<Item = (&'static str, String)> {
    let indirect =
        line.phases.iter().filter(|phase| phase.insulation_m == 0.0 && phase.length_m() > 0.0);
    let mut given: Vec<String> = indirect
        .map(|phase| phase.stated_insulation())
        .map(|stated| format!("{} = {}", stated.key(), short(stated.value)))
        .collect();
    given.dedup();
    let strings = (!given.is_empty()).then(|| ("Strings", format!("from {}", given.join(", "))));
    let strokes = line.stroke_law.and_then(|law| {
        let exponent = law.exponent.map(|exponent| ("exponent", exponent));
        let (name, spread) =
            exponent.or(law.log_deviation.map(|spread| ("log deviation", spread)))?;
        Some(("Strokes", format!("median {} kA, {name} {}", short(law.median_ka), short(spread))))
    });
    strings.into_iter().chain(strokes)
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

#[cfg(test)]
mod tests {
    use crate::realistic::with;
    use crate::study::Study;

    #[test]
    fn local_data_is_shown_as_given() {
        let changes = [
            ("phases.cfo_kv", "1820"),
            ("shield.wires.2.diameter_mm", "18"),
            ("stroke_law", "{ median_ka = 43, exponent = 3.8 }"),
        ];
        let line = with(&Study::example("line").unwrap(), &changes).unchecked_line().unwrap();
        let text = super::text("", &line);
        for part in
            ["cfo_kv = 1820", "3.25", "S1: 14 mm", "S2: 18 mm", "median 43 kA, exponent 3.8"]
        {
            assert!(text.contains(part), "{part}: {text}");
        }
    }
}
