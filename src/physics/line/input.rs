//! A line as its user describes it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// An overhead line: one tower type, its conductors, and the footings along it.
#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
#[schemars(extend("x-quick" = true))]
pub struct Line {
    /// How the rates are computed.
    #[serde(default)]
    pub method: Method,
    /// Units of the FLASH screens and of a .DTA file. Keys here keep the unit in their name.
    #[serde(default)]
    #[schemars(extend("x-label" = "Units of FLASH's screens", "x-rare" = true))]
    pub display_units: Units,
    /// Days with thunder in a year.
    #[schemars(range(min = 0, max = 366), extend("x-one-of" = "lightning"))]
    #[schemars(extend("x-group" = "Lightning"))]
    pub thunder_days: Option<f64>,
    /// Hours with thunder in a year, in place of thunder days.
    #[schemars(range(min = 0, max = 8784), extend("x-one-of" = "lightning"))]
    #[schemars(extend("x-rare" = true))]
    pub thunder_hours: Option<f64>,
    /// Ground flash density, in place of thunder days.
    #[schemars(range(min = 0, max = 200), extend("x-one-of" = "lightning"))]
    #[schemars(extend("x-label" = "Ground flash density"))]
    pub flash_density_per_km2_yr: Option<f64>,
    /// Density of all flashes, from a satellite map, in place of thunder days. A third of them
    /// are taken to reach the ground.
    #[schemars(range(min = 0, max = 600), extend("x-one-of" = "lightning"))]
    #[schemars(extend("x-label" = "Optical flash density", "x-rare" = true))]
    pub optical_density_per_km2_yr: Option<f64>,
    /// A local law of first strokes, in place of the method's own. Not for FLASH.
    #[schemars(extend("x-label" = "Local law of strokes", "x-rare" = true))]
    pub stroke_law: Option<StrokeLaw>,
    /// Average span length.
    #[schemars(range(min = 1, max = 6000))]
    #[schemars(extend("x-group" = "Along the line"))]
    pub span_m: f64,
    /// Footing resistances found along the line, at low current.
    #[schemars(length(min = 1), inner(range(min = 0, max = 100_000)))]
    #[schemars(extend("x-label" = "Footing resistances"))]
    pub footing_ohm: Vec<f64>,
    /// How common each footing resistance is, in any one unit. Equal where absent.
    #[serde(default)]
    #[schemars(inner(range(min = 0, max = 1e9)))]
    #[schemars(extend("x-rare" = true))]
    pub footing_weights: Vec<f64>,
    /// The phase conductors or poles. FLASH takes up to 12.
    #[schemars(length(min = 1, max = 48))]
    pub phases: Vec<Phase>,
    /// The make-up of every phase.
    pub conductor: Conductor,
    /// The overhead ground wires.
    #[schemars(extend("default" = {}))]
    #[schemars(extend("x-label" = "Shield wires"))]
    pub shield: Shield,
    /// The typical tower.
    pub tower: Tower,
    /// FLASH: the phases to check for shielding. Where absent, the most exposed on each side.
    #[serde(default)]
    #[schemars(length(max = 24))]
    #[schemars(extend("x-numbers-items-of" = ["phases", "shield.wires"]))]
    #[schemars(extend("x-when-cleared" = "The shielding pairs are now the most exposed ones."))]
    #[schemars(extend("x-rare" = true))]
    pub shielding_pairs: Vec<Pair>,
    /// FLASH: striking distance to ground over that to a wire. Guessed where 0 or absent.
    #[schemars(range(min = 0, max = 1.5))]
    #[schemars(extend("x-rare" = true))]
    pub beta: Option<f64>,
    /// Slope of the ground across the line, positive where it rises toward positive x.
    #[schemars(range(min = -60, max = 60))]
    #[schemars(extend("x-rare" = true))]
    pub ground_slope_deg: Option<f64>,
    /// Trees, or the top wires of another line, beside the route.
    #[serde(default)]
    #[schemars(length(max = 24))]
    #[schemars(extend("x-label" = "Trees and other lines", "x-rare" = true))]
    pub neighbours: Vec<Position>,
    /// Height above sea level; thin air lowers the insulation's strength.
    #[schemars(range(min = 0, max = 6000))]
    pub elevation_m: Option<f64>,
    /// Whether stroke current lowers the footing resistance. Where absent: yes for cigre and
    /// cigre-full, and for ieee1243 with a soil resistivity.
    #[schemars(extend("x-rare" = true))]
    pub soil_ionisation: Option<bool>,
    /// Soil resistivity, for ionisation. Where absent, 20 times each footing resistance.
    #[schemars(range(min = 0.1, max = 1e6))]
    #[schemars(extend("x-rare" = true))]
    pub soil_resistivity_ohm_m: Option<f64>,
    /// cigre, cigre-full: share of the AC crest that adds to the surge; 0.7 where absent, 0.4
    /// suits vertical circuits.
    #[schemars(range(min = 0, max = 1))]
    #[schemars(extend("x-rare" = true))]
    pub power_frequency_factor: Option<f64>,
    /// Finds the shielding angle that gives this shielding failure flashover rate.
    #[schemars(range(min = 1e-6, max = 1000))]
    #[schemars(extend("x-rare" = true))]
    pub target_shielding_failure_per_100km_yr: Option<f64>,
    /// On a route, where the ground under a span is not level with the towers' feet: how far below
    /// them it lies on average. The sags are then no measure of the stringing.
    #[serde(skip)]
    pub valley_depth_m: Option<f64>,
    /// On a route, whether a shield wire's guessed sag had to be lessened for this span.
    #[serde(skip)]
    pub wire_sag_is_held: bool,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, Serialize)]
pub struct StrokeLaw {
    /// The peak current that half of the first strokes exceed.
    #[schemars(range(min = 1, max = 300))]
    pub median_ka: f64,
    /// For the law 1/(1 + (I/median)^exponent).
    #[schemars(range(min = 1, max = 20), extend("x-one-of" = "spread"))]
    pub exponent: Option<f64>,
    /// In its place, for a log-normal law: the standard deviation of the natural logarithm.
    #[schemars(range(min = 0.05, max = 3), extend("x-one-of" = "spread"))]
    pub log_deviation: Option<f64>,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    Flash16,
    #[default]
    Flash17,
    Ieee1243,
    Cigre,
    #[serde(rename = "cigre-full")]
    CigreFull,
}

impl Method {
    pub const ALL: [Self; 5] =
        [Self::Flash16, Self::Flash17, Self::Ieee1243, Self::Cigre, Self::CigreFull];

    pub fn name(self) -> &'static str {
        match self {
            Self::Flash16 => "flash16",
            Self::Flash17 => "flash17",
            Self::Ieee1243 => "ieee1243",
            Self::Cigre => "cigre",
            Self::CigreFull => "cigre-full",
        }
    }

    pub fn is_flash(self) -> bool {
        matches!(self, Self::Flash16 | Self::Flash17)
    }

    pub fn is_cigre(self) -> bool {
        matches!(self, Self::Cigre | Self::CigreFull)
    }

    pub fn source(self) -> &'static str {
        match self {
            Self::Flash16 => "IEEE Std 1243-1997, Annex B.1 (FLASH 1.6)",
            Self::Flash17 => "IEEE Std 1243-1997, Annex B.2 (FLASH 1.7)",
            Self::Ieee1243 => "IEEE Std 1243-1997, clauses 4 to 7 and Annex B.2",
            Self::Cigre => "CIGRE brochure 63, simplified method (second-hand)",
            Self::CigreFull => "CIGRE brochure 63, full method as in Hileman's book (second-hand)",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Units {
    English,
    #[default]
    Metric,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Phase {
    /// Distance from the tower's centreline, negative to the left.
    #[schemars(range(min = -200, max = 200))]
    #[schemars(extend("x-label" = "Offset"))]
    pub x_m: f64,
    /// Height at the tower, above the ground at the centreline.
    #[schemars(range(min = 0.1, max = 500))]
    pub height_m: f64,
    /// Shortest flashover path across the insulator or the air gap.
    // 0 where one of its rivals is given: read it through `Phase::length_m`.
    #[serde(default, skip_serializing_if = "is_zero")]
    #[schemars(range(min = 0.01, max = 30), extend("x-one-of" = "insulation"))]
    pub insulation_m: f64,
    /// In its place, the positive CFO at sea level; it stands for a length at 560 kV/m.
    #[schemars(range(min = 5.6, max = 16_800), extend("x-one-of" = "insulation"))]
    #[schemars(extend("x-rare" = true))]
    pub cfo_kv: Option<f64>,
    /// In its place, the number of discs in the string.
    #[schemars(range(min = 1, max = 120), extend("x-one-of" = "insulation"))]
    #[schemars(extend("x-rare" = true))]
    pub discs: Option<u32>,
    /// The length that each of the discs adds to the string; 146 where absent.
    #[schemars(range(min = 10, max = 250))]
    #[schemars(extend("x-rare" = true))]
    pub disc_length_mm: Option<f64>,
    /// AC: rms voltage between phases. DC: pole to ground.
    #[schemars(range(min = 0, max = 2000))]
    #[schemars(extend("x-fact" = "voltage_kv"))]
    pub voltage_kv: f64,
    /// AC: phase angle. DC: 0 for the positive pole, 180 for the negative.
    #[schemars(range(min = -360, max = 360))]
    pub angle_deg: f64,
    /// Alternating or direct current.
    #[serde(default)]
    #[schemars(extend("x-rare" = true))]
    pub kind: Supply,
    /// Its circuit's number. Where absent, each three AC phases or two poles in turn form one.
    #[schemars(range(min = 1, max = 48))]
    #[schemars(extend("x-rare" = true))]
    pub circuit: Option<usize>,
    /// Length of unbonded wood in series with the insulator.
    #[schemars(range(min = 0, max = 30))]
    #[schemars(extend("x-rare" = true))]
    pub wood_m: Option<f64>,
    /// Length of fibreglass arm in series with the insulator.
    #[schemars(range(min = 0, max = 10))]
    #[schemars(extend("x-rare" = true))]
    pub fibreglass_m: Option<f64>,
}

fn is_zero(value: &f64) -> bool {
    *value == 0.0
}

#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Supply {
    #[default]
    Ac,
    Dc,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Conductor {
    /// Diameter of one subconductor.
    #[schemars(range(min = 1, max = 200))]
    pub diameter_mm: f64,
    /// Subconductors in a bundle. FLASH takes up to 4.
    #[schemars(range(min = 1, max = 12), extend("default" = 1))]
    #[schemars(extend("x-label" = "Subconductors"))]
    pub bundle: u32,
    /// Distance between neighbouring subconductors.
    #[schemars(range(min = 0, max = 3000), extend("default" = 0))]
    #[schemars(extend("x-label" = "Bundle spacing"))]
    pub spacing_mm: f64,
    /// Sag at midspan. Where 0 or absent, that of ACSR at 20 % of its rated strength.
    #[schemars(range(min = 0, max = 400), extend("x-one-of" = "sag"))]
    pub sag_m: Option<f64>,
    /// Stringing tension of ACSR over its rated strength, in place of the sag.
    #[schemars(range(min = 1, max = 100), extend("x-one-of" = "sag"))]
    #[schemars(extend("x-rare" = true))]
    pub tension_percent: Option<f64>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Shield {
    /// Diameter of each shield wire that has none of its own.
    #[schemars(range(min = 0, max = 100), extend("default" = 0))]
    pub diameter_mm: f64,
    /// Sag at midspan. Where 0 or absent, that of steel at 20 % of its rated strength.
    #[schemars(range(min = 0, max = 400), extend("x-one-of" = "sag"))]
    pub sag_m: Option<f64>,
    /// Stringing tension of steel over its rated strength, in place of the sag.
    #[schemars(range(min = 1, max = 100), extend("x-one-of" = "sag"))]
    #[schemars(extend("x-rare" = true))]
    pub tension_percent: Option<f64>,
    /// The shield wires. FLASH takes up to 2, above the phases.
    #[serde(default)]
    #[schemars(length(max = 12))]
    pub wires: Vec<Wire>,
    /// Power-frequency current induced in each wire, for the losses.
    #[schemars(range(min = 0, max = 5000))]
    #[schemars(extend("x-label" = "Line current, for losses", "x-rare" = true))]
    pub current_a: Option<f64>,
    /// Resistance of each wire, for the losses.
    #[schemars(range(min = 0, max = 100))]
    #[schemars(extend("x-rare" = true))]
    pub resistance_ohm_per_km: Option<f64>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Wire {
    /// Distance from the tower's centreline, negative to the left.
    #[schemars(range(min = -200, max = 200))]
    #[schemars(extend("x-label" = "Offset"))]
    pub x_m: f64,
    /// Height at the tower, above the ground at the centreline.
    #[schemars(range(min = 0.1, max = 500))]
    pub height_m: f64,
    /// Its own diameter, in place of shield.diameter_mm.
    #[schemars(range(min = 1, max = 100))]
    #[schemars(extend("x-rare" = true))]
    pub diameter_mm: Option<f64>,
    /// Its own sag at midspan. Where 0 or absent, that of the shield.
    #[schemars(range(min = 0, max = 400))]
    #[schemars(extend("x-rare" = true))]
    pub sag_m: Option<f64>,
    /// Whether it hangs on structures of its own, unconnected to the line's towers.
    #[schemars(extend("x-rare" = true))]
    pub separate: Option<bool>,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, PartialEq, Serialize)]
pub struct Position {
    /// Distance from the tower's centreline, negative to the left.
    #[schemars(range(min = -1000, max = 1000))]
    #[schemars(extend("x-label" = "Offset"))]
    pub x_m: f64,
    /// Mean height above the ground that it stands on.
    #[schemars(range(min = 0.1, max = 500))]
    pub height_m: f64,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, PartialEq, Serialize)]
pub struct Pair {
    /// Index of the exposed phase, from 1.
    #[schemars(range(min = 1, max = 48))]
    pub phase: usize,
    /// Index of the closest shield wire, from 1.
    #[schemars(range(min = 1, max = 12))]
    pub wire: usize,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Tower {
    /// The shape that is most like the tower; it decides which dimensions are needed.
    pub shape: Shape,
    /// Height of the tower.
    #[schemars(range(min = 1, max = 500))]
    pub height_m: f64,
    /// cone, waist: diameter at the ground.
    #[schemars(range(min = 0, max = 100))]
    pub base_diameter_m: Option<f64>,
    /// waist: width at the narrowing.
    #[schemars(range(min = 0, max = 100))]
    pub waist_width_m: Option<f64>,
    /// waist: diameter at the top.
    #[schemars(range(min = 0, max = 100))]
    pub top_diameter_m: Option<f64>,
    /// waist: height from the narrowing to the top.
    #[schemars(range(min = 0, max = 500))]
    pub waist_to_top_m: Option<f64>,
    /// h-frame: diameter of a pole, or of its downlead.
    #[schemars(range(min = 0, max = 20))]
    pub pole_diameter_m: Option<f64>,
    /// h-frame: distance between the poles.
    #[schemars(range(min = 0, max = 100))]
    pub pole_spacing_m: Option<f64>,
    /// cylinder: diameter.
    #[schemars(range(min = 0, max = 100))]
    pub diameter_m: Option<f64>,
    /// Surge impedance in place of the shape's, as for a guyed tower.
    #[schemars(range(min = 5, max = 1000))]
    #[schemars(extend("x-rare" = true))]
    pub surge_impedance_ohm: Option<f64>,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Shape {
    Cone,
    HFrame,
    Cylinder,
    Waist,
}
