//! What may come next in a file, and how likely that is before its values are seen.

use crate::dta::field::Field::{self, *};
use crate::dta::field::Table;

/// The next thing in the files: one field, or some columns of a table.
#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub fields: &'static [Field],
    pub fixed_rows: Option<usize>,
    /// Whether the columns are tried in every order.
    pub any_order: bool,
    /// The log of its chance.
    pub prior: f64,
}

const PHASE_COLUMNS: &[Field] = &[PhaseX, PhaseHeight, Insulation, Voltage, Angle, AcDc];

/// The fields that a programmer would keep together, in the order of FLASH's screens.
const GROUPS: [&[Field]; 12] = [
    &[Units],
    &[Name],
    &[PhaseCount, WireCount],
    &[ThunderDays, ThunderHours, FlashDensity],
    &[WireX, WireHeight],
    PHASE_COLUMNS,
    &[PairCount, PairPhase, PairWire],
    &[Bundle, BundleSpacing, ConductorDiameter, WireDiameter],
    &[Span, PhaseSag, WireSag],
    &[TowerType, TowerHeight, TowerDimensions],
    &[FootingCount, Footing, FootingWeight],
    &[Beta, Ignored],
];

pub fn all() -> Vec<Move> {
    let mut moves = Vec::new();
    let mut add = |fields: &'static [Field], any_order: bool, prior: f64| {
        moves.push(Move { fields, fixed_rows: None, any_order, prior });
        // The sizes to which a BASIC program would dimension its arrays.
        let sizes: &[usize] = match fields[0].table() {
            Some(Table::Phases) => &[12],
            Some(Table::Wires) => &[2],
            Some(Table::Pairs) => &[2, 12],
            Some(Table::TowerDimensions) => &[4],
            _ => &[],
        };
        moves.extend(sizes.iter().map(|&rows| Move {
            fields,
            fixed_rows: Some(rows),
            any_order,
            prior: prior - 3.0 / fields.len().min(2) as f64,
        }));
    };
    for field in GROUPS.iter().flat_map(|group| group.chunks(1)) {
        let prior = match field[0] {
            ThunderHours | FlashDensity | FootingCount => -2.5,
            Beta => -4.0,
            Ignored => -7.0,
            _ => 0.0,
        };
        add(field, false, prior);
    }
    for table in [
        &[WireX, WireHeight],
        PHASE_COLUMNS,
        &PHASE_COLUMNS[..5],
        &[PairPhase, PairWire],
        &[Footing, FootingWeight],
    ] {
        add(table, true, 0.0);
    }
    for part in (2..=4).flat_map(|length| PHASE_COLUMNS.windows(length)) {
        add(part, false, -2.0);
    }
    moves
}

pub fn group_of(field: Field) -> usize {
    GROUPS.iter().position(|group| group.contains(&field)).unwrap_or_default()
}

/// The log of the chance that one field follows another.
pub fn follows(before: Option<Field>, field: Field) -> f64 {
    let usual = || {
        Field::ALL
            .iter()
            .copied()
            .filter(|field| ![ThunderHours, FlashDensity, FootingCount].contains(field))
    };
    let successor = before.map_or(Some(Units), |before| usual().find(|&next| next > before));
    match before {
        _ if successor == Some(field) => 0.0,
        Some(before) if group_of(before) == group_of(field) => -1.2,
        _ if GROUPS[group_of(field)].first() == Some(&field) => -2.0,
        _ => -3.0,
    }
}
