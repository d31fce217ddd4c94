//! The sizes that real equipment has at each voltage. One far outside them is more likely a slip
//! of the unit. The bounds are ours and wide; the standard levels in them are second-hand.

use super::BSL_PER_BIL;
use crate::base::notes::Notes;
use crate::base::words::{listed, short};
use crate::physics::air::crest_to_ground_kv;

/// The least and the most that is usual.
pub type Usual = (f64, f64);

pub const SYSTEM_KV: Usual = (2.0, 1200.0);
pub const ELEVATION_M: Usual = (0.0, 4500.0);
pub const FOOTING_OHM: Usual = (0.5, 1000.0);
pub const DISC_LENGTH_MM: Usual = (100.0, 300.0);
pub const LINE_RATE_PER_100KM_YR: Usual = (0.0, 200.0);
/// Switching overvoltages, from controlled closing to an ungrounded system.
pub const E2_PU: Usual = (1.2, 4.5);

/// A highest system voltage, and the lowest and highest BIL of IEEE 1313.1 or IEC 60071-1 for it.
#[rustfmt::skip]
const BILS_KV: [(f64, Usual); 17] = [
    (8.3, (20.0, 95.0)), (17.5, (60.0, 125.0)), (27.0, (95.0, 150.0)), (38.0, (125.0, 200.0)),
    (52.0, (170.0, 250.0)), (72.5, (250.0, 350.0)), (100.0, (350.0, 450.0)),
    (123.0, (350.0, 550.0)), (145.0, (450.0, 650.0)), (170.0, (550.0, 750.0)),
    (245.0, (650.0, 1050.0)), (300.0, (850.0, 1050.0)), (362.0, (900.0, 1300.0)),
    (420.0, (1050.0, 1425.0)), (550.0, (1175.0, 1800.0)), (800.0, (1550.0, 2100.0)),
    (1200.0, (1950.0, 2700.0)),
];
/// The same for the highest BSL, which they give only above 245 kV.
#[rustfmt::skip]
const HIGHEST_BSLS_KV: [(f64, f64); 6] = [
    (300.0, 850.0), (362.0, 1050.0), (420.0, 1050.0), (550.0, 1550.0), (800.0, 1800.0),
    (1200.0, 2100.0),
];

/// The row of the class that holds a voltage, be that its nominal or its highest one.
fn of_class<T: Copy, const N: usize>(table: &[(f64, T); N], system_kv: f64) -> T {
    table.iter().find(|row| row.0 >= system_kv).unwrap_or(&table[N - 1]).1
}

/// Warns of each given value that is outside its range.
pub fn doubt<'a>(
    notes: &mut Notes,
    values: impl IntoIterator<Item = (&'a str, Option<f64>, Usual)>,
) {
    for (key, value, (least, most)) in values {
        value.into_iter().for_each(|value| notes.add_unless_usual(key, value, least, most));
    }
}

/// The same for a list, whose key has `#` for an item's number. A slip of the unit runs through a
/// whole list, so only its first few are named.
pub fn doubt_each<T: Into<Option<f64>>>(
    notes: &mut Notes,
    key: &str,
    values: impl IntoIterator<Item = T>,
    (least, most): Usual,
) {
    let given = values.into_iter().zip(1..).filter_map(|(value, at)| Some((value.into()?, at)));
    for (value, number) in given.filter(|(value, _)| !(least..=most).contains(value)).take(3) {
        notes.add_unless_usual(&key.replace('#', &usize::to_string(&number)), value, least, most);
    }
}

/// A system's rms voltage between phases, as closely as a study knows it.
#[derive(Clone, Copy, Debug)]
pub struct System {
    least_kv: f64,
    most_kv: f64,
}

impl System {
    pub const ANY: Self = Self { least_kv: SYSTEM_KV.0, most_kv: SYSTEM_KV.1 };

    pub fn of(system_kv: f64) -> Self {
        Self { least_kv: system_kv, most_kv: system_kv }
    }

    /// The systems on which switching may cause this E2.
    pub fn with_e2(e2_kv: f64) -> Self {
        let system_kv = |e2_pu: f64| e2_kv / e2_pu / crest_to_ground_kv(1.0);
        Self { least_kv: system_kv(E2_PU.1), most_kv: system_kv(1.5) }
    }

    /// A range whose ends each grow in step with the operating crest: `base + per_kv × crest`.
    fn range(self, (least, least_per_kv): (f64, f64), (most, most_per_kv): (f64, f64)) -> Usual {
        (
            least + least_per_kv * crest_to_ground_kv(self.least_kv),
            most + most_per_kv * crest_to_ground_kv(self.most_kv),
        )
    }

    /// From a conductor to a structure.
    pub fn gap_m(self) -> Usual {
        self.range((0.0, 0.0025), (1.2, 0.012))
    }

    /// Contamination can make an insulator longer than any gap.
    pub fn insulator_m(self) -> Usual {
        self.range((0.0, 0.0025), (1.5, 0.016))
    }

    /// Between the phases of a station, or from a hanging string to the tower's side.
    pub fn wide_gap_m(self) -> Usual {
        self.range((0.0, 0.0025), (2.0, 0.017))
    }

    /// A code's clearance may leave room for a person too.
    pub fn safety_clearance_m(self) -> Usual {
        self.range((0.0, 0.0025), (3.5, 0.012))
    }

    pub fn phase_spacing_m(self) -> Usual {
        self.range((0.0, 0.0025), (2.5, 0.033))
    }

    pub fn conductor_height_m(self) -> Usual {
        self.range((4.0, 0.01), (35.0, 0.077))
    }

    /// Of a pole or of a tower's body, at the conductor.
    pub fn tower_width_m(self) -> Usual {
        self.range((0.1, 0.0), (1.5, 0.007))
    }

    pub fn span_m(self) -> Usual {
        let (least_m, most_m) = self.range((15.0, 0.12), (300.0, 1.7));
        (least_m, most_m.min(750.0))
    }

    /// An arrester's leads and body.
    pub fn lead_m(self) -> Usual {
        self.range((0.0, 0.0), (5.0, 0.05))
    }

    /// From an arrester to what it protects.
    pub fn bus_length_m(self) -> Usual {
        self.range((0.0, 0.0), (100.0, 1.0))
    }

    /// Under lightning. Wood adds much to a distribution line's.
    pub fn line_cfo_kv(self) -> Usual {
        self.range((30.0, 3.0), (700.0, 8.0))
    }

    /// About 15 to 120 mm per kV rms to ground.
    pub fn creepage_mm(self) -> Usual {
        self.range((0.0, 10.0), (300.0, 85.0))
    }

    /// At 10 kA. Only the lower voltages are left ungrounded, which takes a higher rating.
    pub fn arrester_kv(self) -> Usual {
        let most_pu = of_class(&[(72.5, 7.0), (170.0, 5.0), (1200.0, 4.0)], self.most_kv);
        self.range((0.0, 1.8), (0.0, most_pu))
    }

    /// The BIL that apparatus has, with room for a reduced level and for thin air.
    pub fn bil_kv(self) -> Usual {
        (0.7 * of_class(&BILS_KV, self.least_kv).0, 1.5 * self.highest_bil_kv())
    }

    /// A BIL or BSL that a study asks for, which near an arrester is below any that is made.
    pub fn required_level_kv(self) -> Usual {
        (E2_PU.0 * crest_to_ground_kv(self.least_kv), self.bil_kv().1)
    }

    fn highest_bil_kv(self) -> f64 {
        of_class(&BILS_KV, self.most_kv).1
    }

    /// Warns of the items whose selected BIL is above the standard ones for this voltage.
    pub fn doubt_selected_bils<'a>(
        self,
        levels_kv: impl IntoIterator<Item = (&'a str, Option<f64>)>,
        notes: &mut Notes,
    ) {
        self.doubt_selected("BIL", self.highest_bil_kv(), levels_kv, notes);
    }

    /// The same for BSLs. Up to 245 kV, the highest BIL stands for one.
    pub fn doubt_selected_bsls<'a>(
        self,
        levels_kv: impl IntoIterator<Item = (&'a str, Option<f64>)>,
        notes: &mut Notes,
    ) {
        let highest_kv = match self.most_kv > super::RANGE_ONE_KV {
            true => of_class(&HIGHEST_BSLS_KV, self.most_kv),
            false => BSL_PER_BIL * self.highest_bil_kv(),
        };
        self.doubt_selected("BSL", highest_kv, levels_kv, notes);
    }

    fn doubt_selected<'a>(
        self,
        level: &str,
        highest_kv: f64,
        levels_kv: impl IntoIterator<Item = (&'a str, Option<f64>)>,
        notes: &mut Notes,
    ) {
        let mut above: Vec<String> = levels_kv
            .into_iter()
            .filter_map(|(item, kv)| {
                Some(format!("{item} ({} kV)", kv.filter(|&kv| kv > highest_kv)?))
            })
            .collect();
        if above.len() > 6 {
            let others = above.drain(5..).count();
            above.push(format!("{others} more"));
        }
        if !above.is_empty() {
            notes.warn(format!(
                "The {level} selected for {} is above those usual at {} kV, which end at {} kV (second-hand). Check the inputs, or lower the stress.",
                listed(&above, "and"),
                short(self.most_kv),
                short(highest_kv)
            ));
        }
    }
}
