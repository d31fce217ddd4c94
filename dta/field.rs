//! The fields that a .DTA file can hold.

/// The groups of fields that repeat.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub enum Table {
    Wires,
    Phases,
    Pairs,
    TowerDimensions,
    Footings,
}

impl Table {
    /// The field that says how many rows are in use.
    pub fn counter(self) -> Field {
        match self {
            Self::Wires => Field::WireCount,
            Self::Phases => Field::PhaseCount,
            Self::Pairs => Field::PairCount,
            Self::TowerDimensions => Field::TowerType,
            Self::Footings => Field::FootingCount,
        }
    }

    /// The rows in use, given the value of that field.
    pub fn rows(self, counter: usize) -> usize {
        match self {
            Self::TowerDimensions => shape(counter).map_or(0, |shape| shape.dimension_keys().len()),
            _ => counter,
        }
    }
}

/// The shape of FLASH's tower type 1 to 4.
pub fn shape(tower_type: usize) -> Option<crate::physics::line::Shape> {
    crate::physics::line::Shape::ALL.get(tower_type.checked_sub(1)?).copied()
}

/// How a value is written and what it measures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    Text,
    /// `AC` or `DC`.
    Mark,
    /// A whole number from the first to the second.
    Whole(usize, usize),
    Number,
    /// Metres or feet.
    Length,
    /// Millimetres or inches.
    SmallLength,
    Anything,
}

/// Declares each field once: its name in a layout file, its table, its quantity, and its key in a
/// study, where `#` stands for the row.
macro_rules! fields {
    ($($field:ident: $name:literal, $table:expr, $quantity:expr, $key:literal;)*) => {
        #[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
        pub enum Field { $($field),* }

        impl Field {
            pub const ALL: &[Self] = &[$(Self::$field),*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$field => $name),* }
            }

            pub fn table(self) -> Option<Table> {
                use Table::*;
                match self { $(Self::$field => $table),* }
            }

            pub fn quantity(self) -> Quantity {
                use Quantity::*;
                match self { $(Self::$field => $quantity),* }
            }

            /// Empty for a field that has no key of its own.
            fn study_key(self, row: usize) -> String {
                match self { $(Self::$field => $key),* }.replace('#', &(row + 1).to_string())
            }
        }
    };
}

fields! {
    Units: "units", None, Whole(1, 2), "display_units";
    Name: "name", None, Text, "name";
    PhaseCount: "phase_count", None, Whole(1, 12), "";
    WireCount: "wire_count", None, Whole(0, 2), "";
    ThunderDays: "thunder_days", None, Number, "thunder_days";
    ThunderHours: "thunder_hours", None, Number, "thunder_hours";
    FlashDensity: "flash_density", None, Number, "flash_density_per_km2_yr";
    WireX: "wire_x", Some(Wires), Length, "shield.wires.#.x_m";
    WireHeight: "wire_height", Some(Wires), Length, "shield.wires.#.height_m";
    PhaseX: "phase_x", Some(Phases), Length, "phases.#.x_m";
    PhaseHeight: "phase_height", Some(Phases), Length, "phases.#.height_m";
    Insulation: "insulation", Some(Phases), Length, "phases.#.insulation_m";
    Voltage: "voltage", Some(Phases), Number, "phases.#.voltage_kv";
    Angle: "angle", Some(Phases), Number, "phases.#.angle_deg";
    AcDc: "ac_dc", Some(Phases), Mark, "phases.#.kind";
    PairCount: "pair_count", None, Whole(0, 24), "";
    PairPhase: "pair_phase", Some(Pairs), Number, "shielding_pairs.#.phase";
    PairWire: "pair_wire", Some(Pairs), Number, "shielding_pairs.#.wire";
    Bundle: "bundle", None, Whole(1, 4), "conductor.bundle";
    BundleSpacing: "bundle_spacing", None, SmallLength, "conductor.spacing_mm";
    ConductorDiameter: "conductor_diameter", None, SmallLength, "conductor.diameter_mm";
    WireDiameter: "wire_diameter", None, SmallLength, "shield.diameter_mm";
    Span: "span", None, Length, "span_m";
    PhaseSag: "phase_sag", None, Length, "conductor.sag_m";
    WireSag: "wire_sag", None, Length, "shield.sag_m";
    TowerType: "tower_type", None, Whole(1, 4), "tower.shape";
    TowerHeight: "tower_height", None, Length, "tower.height_m";
    TowerDimensions: "tower_dimensions", Some(TowerDimensions), Length, "";
    FootingCount: "footing_count", None, Whole(1, 50), "";
    Footing: "footing", Some(Footings), Number, "footing_ohm.#";
    FootingWeight: "footing_weight", Some(Footings), Number, "footing_weights.#";
    Beta: "beta", None, Number, "beta";
    Ignored: "ignore", None, Anything, "";
    IgnoredText: "ignore_text", None, Text, "";
    TowerDimension1: "tower_dimension_1", None, Length, "";
    TowerDimension2: "tower_dimension_2", None, Length, "";
    TowerDimension3: "tower_dimension_3", None, Length, "";
    TowerDimension4: "tower_dimension_4", None, Length, "";
}

impl Field {
    pub const SINGLE_DIMENSIONS: [Self; 4] = [
        Self::TowerDimension1,
        Self::TowerDimension2,
        Self::TowerDimension3,
        Self::TowerDimension4,
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|field| field.name().eq_ignore_ascii_case(name))
    }

    pub fn is_ignored(self) -> bool {
        matches!(self, Self::Ignored | Self::IgnoredText)
    }

    /// The field and row that this one stands for: a single dimension is a row of the dimensions.
    pub fn resolved(self, row: usize) -> (Self, usize) {
        let single = Self::SINGLE_DIMENSIONS.iter().position(|&field| field == self);
        single.map_or((self, row), |row| (Self::TowerDimensions, row))
    }

    /// The key in a study of a tower of this type; `None` for a field that a study has no use for.
    pub fn key(self, row: usize, tower_type: usize) -> Option<String> {
        match self.resolved(row) {
            (Self::TowerDimensions, row) => {
                Some(format!("tower.{}", shape(tower_type)?.dimension_keys().get(row)?))
            }
            _ => Some(self.study_key(row)).filter(|key| !key.is_empty()),
        }
    }
}

impl Quantity {
    /// What one of the file's units is in a study's.
    pub fn scale(self, english: bool) -> f64 {
        match self {
            Self::Length if english => crate::base::units::METRES_PER_FOOT,
            Self::SmallLength if english => crate::base::units::MILLIMETRES_PER_INCH,
            _ => 1.0,
        }
    }
}
