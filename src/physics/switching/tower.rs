//! The switching impulse strength of a tower's window (IEEE 1313.2, 6.2.1.3).

use serde::Serialize;

use super::gap;
use super::line_input::{StringShape, Swing, Window};

/// A string must be this much longer than the air gap to be as strong.
pub const STRING_PER_STRIKE: f64 = 1.05;
const OUTER_OR_I_STRING: f64 = 1.08;
const WET: f64 = 0.96;
const LONG_FRONT: f64 = 1.10;
/// The design wind over the 100-year wind.
const DESIGN_WIND: f64 = 0.6;

#[derive(Clone, Debug, Serialize)]
pub struct WindowStrength {
    /// The least of the distances, which sets the strength.
    pub strike_m: f64,
    pub limited_by: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub swing_deg: Option<f64>,
    pub gap_factor: f64,
    /// With the factors for rain and front.
    pub sea_level_cfo_kv: f64,
    pub elevation_exponent: f64,
    pub cfo_kv: f64,
    pub critical_front_us: f64,
}

impl Swing {
    /// Eq. 13, whose constant is misprinted.
    pub fn angle_deg(self) -> f64 {
        let sail_cm_m_per_kg = self.diameter_mm / 10.0 / self.mass_kg_per_m;
        (1.138e-4 * sail_cm_m_per_kg / self.span_ratio
            * (DESIGN_WIND * self.wind_km_per_h).powf(1.6))
        .atan()
        .to_degrees()
    }
}

impl Window {
    /// Eq. 12.
    fn gap_factor_at(&self, strike_m: f64) -> f64 {
        let (height_m, width_m) =
            (self.conductor_height_m.unwrap_or_default(), self.width_m.unwrap_or_default());
        let centre = self.gap_factor.unwrap_or_else(|| {
            1.25 + 0.005 * (height_m / strike_m - 6.0)
                + 0.25 * ((-8.0 * width_m / strike_m).exp() - 0.2)
        });
        centre
            * if self.outer_phase || self.string == StringShape::I {
                OUTER_OR_I_STRING
            } else {
                1.0
            }
    }

    /// The distance to the tower's side once the string has swung.
    pub fn swung_side_m(&self) -> Option<f64> {
        let swing = self.swing?;
        Some(swing.side_m - self.string_length_m? * swing.angle_deg().to_radians().sin())
    }

    /// `None` where no distance is given.
    pub fn strength(&self, elevation_m: f64) -> Option<WindowStrength> {
        let string_m = self.string_length_m.map(|length_m| length_m / STRING_PER_STRIKE);
        let distances = [
            ("air gap", Some(self.strike_m?)),
            ("string", string_m),
            ("swing", self.swung_side_m()),
        ];
        let (limited_by, strike_m) = distances
            .into_iter()
            .filter_map(|(what, m)| Some((what, m?)))
            .min_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(WindowStrength { limited_by, ..self.strength_at(strike_m, elevation_m) })
    }

    pub fn strength_at(&self, strike_m: f64, elevation_m: f64) -> WindowStrength {
        let gap_factor = self.gap_factor_at(strike_m);
        let factor = gap_factor
            * if self.wet { WET } else { 1.0 }
            * if self.long_front { LONG_FRONT } else { 1.0 };
        let sea_level_cfo_kv = gap::sea_level_cfo_kv(factor, strike_m);
        WindowStrength {
            strike_m,
            limited_by: "air gap",
            swing_deg: self.swing.map(Swing::angle_deg),
            gap_factor,
            sea_level_cfo_kv,
            elevation_exponent: gap::elevation_exponent(sea_level_cfo_kv, strike_m),
            cfo_kv: gap::cfo_kv(factor, strike_m, elevation_m),
            critical_front_us: 50.0 * strike_m,
        }
    }
}
