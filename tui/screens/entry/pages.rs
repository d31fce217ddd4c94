//! The wording and the order of FLASH's five entry screens (IEEE 1243, B.1).

use super::blank::{Blank, PAIRS, PHASES, WIRES, count, is_english, shape};
use crate::study::Study;
use crate::text::keys::get;

const NUMBER_WIDTH: usize = 9;

pub enum Piece {
    Words(String),
    /// With its width.
    Blank(Blank, usize),
}

pub type Row = Vec<Piece>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Page {
    General,
    Phases,
    Locations,
    Shielding,
    Conductors,
    Tower,
}

fn words(text: &str) -> Row {
    vec![Piece::Words(text.to_owned())]
}

fn question(text: &str, blank: Blank) -> Row {
    let width = if blank == Blank::Name { 52 } else { NUMBER_WIDTH };
    vec![Piece::Words(format!("{text} ")), Piece::Blank(blank, width)]
}

fn number(text: &str, key: &str) -> Row {
    question(text, Blank::Number(key.to_owned()))
}

/// A row for each item of a list, with its blanks so far apart.
fn table(study: &Study, list: &str, prefix: &str, columns: &[&str], pitch: usize) -> Vec<Row> {
    let row = |item: usize| {
        let blanks = columns.iter().flat_map(|&column| {
            let key = format!("{list}.{item}.{column}");
            let blank = if column == "kind" {
                Piece::Blank(Blank::Mark(key), 3)
            } else {
                Piece::Blank(Blank::Number(key), NUMBER_WIDTH)
            };
            [blank, Piece::Words(" ".repeat(pitch - NUMBER_WIDTH))]
        });
        std::iter::once(Piece::Words(format!("{:>3}  ", format!("{prefix}{item}"))))
            .chain(blanks)
            .collect()
    };
    (1..=count(study, list)).map(row).collect()
}

impl Page {
    pub const ALL: [Self; 6] = [
        Self::General,
        Self::Phases,
        Self::Locations,
        Self::Shielding,
        Self::Conductors,
        Self::Tower,
    ];

    pub fn title(self) -> &'static str {
        [
            "DATA ENTRY/EDIT #1",
            "DATA ENTRY/EDIT #2",
            "CONDUCTOR LOCATIONS",
            "DATA ENTRY/EDIT #3",
            "DATA ENTRY/EDIT #4",
            "DATA ENTRY/EDIT #5",
        ][self as usize]
    }

    pub fn rows(self, study: &Study) -> Vec<Row> {
        let distances =
            format!("(All Distances in {})", if is_english(study) { "Feet" } else { "Meters" });
        match self {
            Self::General => general(study, &distances),
            Self::Phases => {
                let heading = [
                    &format!("For each PHASE, ENTER: {distances}"),
                    "",
                    "     Distance    Conductor   Insulation  Phase       Phase       AC",
                    "     From        Height      Striking    Voltage     Angle       or",
                    "     Centerline              Distance    (kV)        (deg)       DC",
                ];
                let columns =
                    ["x_m", "height_m", "insulation_m", "voltage_kv", "angle_deg", "kind"];
                heading
                    .map(words)
                    .into_iter()
                    .chain(table(study, PHASES, "", &columns, 12))
                    .collect()
            }
            Self::Locations => {
                vec![words("Note the OUTER-MOST INDEX Values Near OHGW locations S1 and S2.")]
            }
            Self::Shielding => shielding(study),
            Self::Conductors => conductors(study),
            Self::Tower => tower(study, &distances),
        }
    }
}

fn general(study: &Study, distances: &str) -> Vec<Row> {
    let mut rows = vec![
        question("Do You Wish To Use (1) English or (2) Metric Units?", Blank::Units),
        question("What is the Line Name?", Blank::Name),
        question("How Many Phases?", Blank::Count(PHASES, 1, 12)),
        question("How Many Overhead Ground Wires (0,1 or 2)?", Blank::Count(WIRES, 0, 2)),
        question("Thunder DAY Level (Enter 0 to use Thunder HOUR Level)?", Blank::ThunderDays),
    ];
    rows.extend(
        study.values.get("thunder_hours").map(|_| number("Thunder HOUR Level?", "thunder_hours")),
    );
    if count(study, WIRES) > 0 {
        rows.extend(
            [
                "",
                &format!("For Each SHIELDWIRE, ENTER: {distances}"),
                "     Distance From Centerline    Height Above Ground at Tower",
            ]
            .map(words),
        );
        rows.extend(table(study, WIRES, "S", &["x_m", "height_m"], 28));
    }
    rows
}

fn shielding(study: &Study) -> Vec<Row> {
    if count(study, WIRES) == 0 {
        return vec![words(
            "Shielding Evaluation: the line has no shield wire, so there is none to check.",
        )];
    }
    let mut rows: Vec<Row> = [
        "Shielding Evaluation: Select the highest, outer-most conductors.",
        "At least one conductor should be checked on each side.",
        "",
    ]
    .map(words)
    .into();
    rows.push(question("How many conductors should be checked?", Blank::Count(PAIRS, 0, 12)));
    rows.extend(["", "     INDEX of Exposed Conductor    INDEX of Closest Shield Wire"].map(words));
    rows.extend(table(study, PAIRS, "", &["phase", "wire"], 30));
    rows
}

fn conductors(study: &Study) -> Vec<Row> {
    let (small, large) =
        if is_english(study) { ("INCHES", "FEET") } else { ("MILLIMETRES", "METRES") };
    let mut rows = vec![
        number(
            "ENTER: Number of SUBCONDUCTORS in each Bundled Conductor (1-4)?",
            "conductor.bundle",
        ),
        words(""),
        words(&format!("Use {small} for the following three dimensions:")),
        number("  Subconductor SPACING?", "conductor.spacing_mm"),
        number("  Conductor DIAMETER?  ", "conductor.diameter_mm"),
        number("  OHGW DIAMETER?       ", "shield.diameter_mm"),
        words(""),
        words(&format!("Use {large} for the following three dimensions:")),
        number(&format!("{:<58}", "  Average SPAN Length?"), "span_m"),
        number(
            &format!("{:<58}", "  Conductor Midspan SAG (Enter 0 for our guess)?"),
            "conductor.sag_m",
        ),
        number("  Overhead Groundwire Midspan SAG (Enter 0 for our guess)?", "shield.sag_m"),
    ];
    // A TOML line's wires may have their own, which the two answers above do not change.
    for wire in 1..=count(study, WIRES) {
        for (key, label, unit) in [("diameter_mm", "DIAMETER", small), ("sag_m", "SAG", large)] {
            let key = format!("{WIRES}.{wire}.{key}");
            let label = format!("  In its place, S{wire}'s own {label} ({unit})?");
            rows.extend(get(&study.values, &key).map(|_| number(&format!("{label:<58}"), &key)));
        }
    }
    rows
}

fn tower(study: &Study, distances: &str) -> Vec<Row> {
    let mut rows = vec![
        question("Tower Type (1=Conical,2=H-Frame,3=Cylindrical,4=Waist):", Blank::TowerType),
        words(&format!("ENTER: Tower Dimensions? {distances}")),
    ];
    for key in
        ["height_m"].iter().chain(shape(study).map_or(&[][..], |shape| shape.dimension_keys()))
    {
        let label = match *key {
            "height_m" => "Tower HEIGHT?",
            "base_diameter_m" => "Tower BASE DIAMETER?",
            "waist_width_m" => "Tower Midsection WIDTH?",
            "top_diameter_m" => "Tower-Top DIAMETER?",
            "waist_to_top_m" => "DISTANCE from Middle to Top?",
            "pole_diameter_m" => "Pole or Downlead DIAMETER?",
            "pole_spacing_m" => "Pole SPACING?",
            _ => "Tower DIAMETER?",
        };
        rows.push(number(&format!("  {label:<28}"), &format!("tower.{key}")));
    }
    // A TOML line may have any number of resistances, with weights.
    let (footings, is_weighted) =
        (count(study, "footing_ohm"), count(study, "footing_weights") > 0);
    let first_column =
        if is_weighted { "No. (weights are in item A)" } else { "% of Values GREATER THAN" };
    rows.extend(
        [
            "ENTER: Tower Footing Resistance DISTRIBUTION:",
            &format!("  {first_column:<29}Footing Resistance (ohms)"),
        ]
        .map(words),
    );
    rows.extend((0..footings).map(|index| {
        let label = if is_weighted {
            format!("{:>8}", index + 1)
        } else {
            format!("{:>6.0} % >?", 100.0 * (footings - index) as f64 / footings as f64)
        };
        number(&format!("  {label:<28}"), &format!("footing_ohm.{}", index + 1))
    }));
    rows
}
