//! The columns that a table of towers may have, by the names that utilities give them.

use crate::base::units::METRES_PER_FOOT;
use crate::text::table::{Choices, Quantity, Role, Unit, Wanted};

pub const FEET: Unit = ("ft", METRES_PER_FOOT);
const LENGTH: &[Unit] = &[
    ("m", 1.0),
    FEET,
    ("km", 1000.0),
    ("yd", 3.0 * METRES_PER_FOOT),
    ("in", METRES_PER_FOOT / 12.0),
    ("cm", 0.01),
    ("mm", 0.001),
];
const SQUARE_MILES_PER_KM2: f64 = 0.386_102_158_5;
const A_LENGTH: Quantity = Quantity { units: LENGTH, ..Quantity::NUMBER };
const A_COORDINATE: Quantity = Quantity {
    role: Role::Coordinate,
    qualifiers: &["gps", "dd", "decimal", "dms", "wgs84"],
    units: &[("deg", 1.0)],
    ..Quantity::NUMBER
};

/// The places of the quantities in [`QUANTITIES`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Column {
    Tower,
    Footing,
    Span,
    Height,
    Slope,
    FlashDensity,
    Insulation,
    SoilResistivity,
    Longitude,
    Latitude,
    AheadSpan,
    BackSpan,
    Elevation,
    Sag,
    MeanHeight,
}

#[rustfmt::skip]
pub const QUANTITIES: [Quantity; 15] = [
    Quantity {
        key: "tower",
        role: Role::Name,
        names: &["tower", "tower id", "tower no", "tower number", "tower name", "structure", "structure no", "structure number"],
        synonyms: &[
            "structure id", "structure name", "str", "str no", "struct", "twr", "pole", "pole no", "pole id", "pole number",
            "pylon", "mast", "support", "id", "name", "no", "number",
        ],
        qualifiers: &["no", "nr", "num", "number", "id", "name", "tag", "ref"],
        units: &[],
    },
    Quantity {
        key: "footing_ohm",
        names: &["footing", "footing resistance", "tower footing resistance"],
        synonyms: &[
            "ground resistance", "grounding resistance", "earth resistance", "earthing resistance", "tfr", "rg", "rf", "rtf",
            "resistance", "footing res", "ground res", "earth res", "r",
        ],
        qualifiers: &[
            "tower", "structure", "pole", "footing", "ground", "earth", "to", "dc", "avg", "average", "mean", "total",
            "combined", "all", "leg", "legs", "a", "b", "c", "d", "dry", "wet", "tfr", "rg", "survey", "test",
        ],
        units: &[("ohm", 1.0), ("kohm", 1000.0)],
        ..Quantity::NUMBER
    },
    Quantity { key: "span_m", names: &["span", "span length"], ..A_LENGTH },
    Quantity {
        key: "height_m",
        names: &["height", "tower height"],
        synonyms: &["ht", "hgt"],
        qualifiers: &["tower", "twr", "structure", "struct", "str", "pole", "total", "overall", "above", "ground", "agl"],
        ..A_LENGTH
    },
    Quantity {
        key: "slope_deg",
        names: &["slope", "ground slope"],
        qualifiers: &["side", "cross", "terrain", "transverse", "angle"],
        units: &[("deg", 1.0), ("percent", 0.01)],
        ..Quantity::NUMBER
    },
    Quantity {
        key: "flash_density_per_km2_yr",
        names: &["flash density", "ground flash density", "ng", "gfd"],
        synonyms: &["lightning density"],
        qualifiers: &["lightning"],
        units: &[("km2 yr", 1.0), ("km2", 1.0), ("mi2 yr", SQUARE_MILES_PER_KM2), ("mi2", SQUARE_MILES_PER_KM2)],
        ..Quantity::NUMBER
    },
    Quantity {
        key: "insulation_m",
        names: &["insulation", "insulation length"],
        synonyms: &["insulator length", "string length", "insulator string length", "dry arc distance", "arcing distance"],
        ..A_LENGTH
    },
    Quantity {
        key: "soil_resistivity_ohm_m",
        names: &["soil resistivity", "resistivity"],
        units: &[("ohm m", 1.0), ("ohm ft", METRES_PER_FOOT), ("ohm cm", 0.01)],
        qualifiers: &["ground", "earth"],
        ..Quantity::NUMBER
    },
    Quantity { key: "longitude_deg", names: &["longitude", "lon", "long", "lng"], ..A_COORDINATE },
    Quantity { key: "latitude_deg", names: &["latitude", "lat"], ..A_COORDINATE },
    Quantity {
        key: "ahead_span_m",
        names: &["ahead span", "span ahead"],
        synonyms: &["forward span", "fore span", "fwd span", "next span", "span to next", "distance to next"],
        qualifiers: &["length", "tower", "structure"],
        ..A_LENGTH
    },
    Quantity {
        key: "back_span_m",
        names: &["back span", "span back"],
        synonyms: &["backspan", "backward span", "previous span", "span behind", "span from previous", "distance from previous"],
        qualifiers: &["length", "tower", "structure"],
        ..A_LENGTH
    },
    Quantity {
        key: "elevation_m",
        names: &["elevation"],
        synonyms: &["altitude", "elev", "alt"],
        qualifiers: &["ground", "base", "centerline", "centreline", "z", "asl", "amsl", "msl", "above", "sea", "level"],
        ..A_LENGTH
    },
    Quantity { key: "sag_m", names: &["sag"], qualifiers: &["conductor", "phase", "midspan"], ..A_LENGTH },
    Quantity {
        key: "mean_height_m",
        names: &["mean height"],
        synonyms: &["mean conductor height", "average conductor height", "mean phase height", "average phase height"],
        ..A_LENGTH
    },
];

/// The input of a line whose range a column shares.
pub fn line_input(key: &str) -> &str {
    match key {
        "footing_ohm" => "footing_ohm.1",
        "ahead_span_m" | "back_span_m" => "span_m",
        "height_m" => "tower.height_m",
        "mean_height_m" => "phases.1.height_m",
        "slope_deg" => "ground_slope_deg",
        "insulation_m" => "phases.1.insulation_m",
        "sag_m" => "conductor.sag_m",
        same => same,
    }
}

pub fn wanted(choices: &Choices) -> Wanted<'_> {
    Wanted {
        quantities: &QUANTITIES,
        needed: 2,
        choices,
        column_option: |key, heading| format!("--column \"{key}={heading}\""),
        sheet_option: "--sheet",
    }
}
