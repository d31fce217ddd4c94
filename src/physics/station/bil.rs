//! From a crest voltage to a BIL (IEEE 1313.2, 6.3.3.3).

use serde::Serialize;

use super::case::Case;
use super::input::{Rating, Station};
use crate::base::notes::Notes;
use crate::physics::air::relative_density;
use crate::physics::levels::BSL_PER_BIL;

const TRANSFORMER_MARGIN: f64 = 1.15;
/// What each kind of insulation holds under a chopped wave, over its BIL.
const TRANSFORMER_CHOPPED: f64 = 1.10;
const OTHER_CHOPPED: f64 = 1.15;
/// A crest that takes longer than this counts as a full wave.
const CHOPPED_WITHIN_US: f64 = 3.0;
/// A tail that lasts longer than this counts as a switching surge.
pub const LONG_TAIL_US: f64 = 30.0;
const FARTHEST_M: f64 = 2000.0;

/// What one state of service asks of one item.
#[derive(Clone, Copy, Debug)]
pub struct Need {
    pub crest_kv: f64,
    pub bil_kv: f64,
    /// The misprint or the gap in the guide that this rule rests on.
    caveat: Option<&'static str>,
}

/// The insulation of one item.
#[derive(Clone, Debug, Serialize)]
pub struct Insulation {
    pub name: String,
    /// To ground, in the case that governs.
    pub crest_kv: f64,
    pub governing_case: String,
    pub required_bil_kv: f64,
    pub standard_bil_kv: Option<f64>,
    pub selected_bil_kv: Option<f64>,
    /// Of the given BIL over the required one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub margin_percent: Option<f64>,
    /// From the arrester's junction, with the given BIL or else the selected one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub greatest_distance_m: Option<Option<f64>>,
}

impl Insulation {
    pub fn given_bil_kv(&self) -> Option<f64> {
        Some(self.required_bil_kv * (1.0 + self.margin_percent? / 100.0))
    }
}

impl Case {
    pub fn is_full_wave(&self, station: &Station, distance_m: f64, capacitance_nf: f64) -> bool {
        self.time_to_crest_us(station, distance_m, capacitance_nf) > CHOPPED_WITHIN_US
    }
}

impl Station {
    /// Eq. 48 to 50, for a transformer and the inside of its bushing.
    pub fn internal_need(&self, case: &Case, distance_m: f64, capacitance_nf: f64) -> Need {
        let (crest_kv, discharge_kv) =
            (case.transformer_kv(self, distance_m), case.arrester.discharge_kv);
        let (stress_kv, caveat) = if case.is_full_wave(self, distance_m, capacitance_nf) {
            (crest_kv, None)
        } else if crest_kv > TRANSFORMER_CHOPPED * discharge_kv {
            (
                crest_kv / TRANSFORMER_CHOPPED,
                Some(
                    "Erratum: IEEE 1313.2 eq. 49 is used where Et/Ed is above 1.10, as in its examples; its text says at or below.",
                ),
            )
        } else {
            (
                discharge_kv,
                Some(
                    "The transformer's BIL is 1.15 times the arrester's discharge voltage: the guide gives no rule where Et/Ed is at most 1.10, and this one is second-hand.",
                ),
            )
        };
        let switching_kv = discharge_kv / BSL_PER_BIL;
        let (stress_kv, caveat) = match self.line.tail_time_us().is_some_and(|us| us > LONG_TAIL_US)
            && switching_kv > stress_kv
        {
            true => (
                switching_kv,
                Some(
                    "Erratum: the surge's long tail sets the transformer's BIL by IEEE 1313.2 eq. 50, whose result is printed as a BSL.",
                ),
            ),
            false => (stress_kv, caveat),
        };
        Need { crest_kv, bil_kv: TRANSFORMER_MARGIN * stress_kv, caveat }
    }

    /// Eq. 52, for insulation in air.
    pub fn external_need(&self, case: &Case, crest_kv: f64) -> Need {
        let chopped_kv = crest_kv / OTHER_CHOPPED;
        let caveat = "Erratum: the second case of IEEE 1313.2 eq. 52 is used with Eb, as in its examples; it prints Ed.";
        let bil_kv =
            chopped_kv.max(case.arrester.discharge_kv) / relative_density(self.elevation_m);
        Need {
            crest_kv,
            bil_kv,
            caveat: (chopped_kv > case.arrester.discharge_kv).then_some(caveat),
        }
    }
}

/// Chooses the insulation of each item, over all the states of service.
pub struct Chooser<'a> {
    pub station: &'a Station,
    pub cases: &'a [Case],
    pub notes: &'a mut Notes,
}

impl<'a> Chooser<'a> {
    fn worst(&self, need: impl Fn(&Case) -> Need) -> (&'a Case, Need) {
        let first = (&self.cases[0], need(&self.cases[0]));
        self.cases[1..]
            .iter()
            .map(|case| (case, need(case)))
            .fold(first, |worst, next| if next.1.bil_kv > worst.1.bil_kv { next } else { worst })
    }

    pub fn insulation(
        &mut self,
        name: &str,
        rating: Rating,
        need: impl Fn(&Case) -> Need,
    ) -> Insulation {
        let (case, need) = self.worst(need);
        need.caveat.into_iter().for_each(|caveat| self.notes.on_source(caveat));
        let standard_bil_kv = self.station.series.next_kv(name, need.bil_kv, self.notes);
        let least_kv = rating.least_bil_kv.unwrap_or_default();
        Insulation {
            name: name.to_owned(),
            crest_kv: need.crest_kv,
            governing_case: case.name.clone(),
            required_bil_kv: need.bil_kv,
            standard_bil_kv,
            selected_bil_kv: standard_bil_kv
                .map(|kv| kv.max(least_kv))
                .or((least_kv >= need.bil_kv).then_some(least_kv)),
            margin_percent: rating.bil_kv.map(|bil_kv| 100.0 * (bil_kv / need.bil_kv - 1.0)),
            greatest_distance_m: None,
        }
    }

    /// For an item whose need grows with its distance from the arrester.
    pub fn insulation_at(
        &mut self,
        name: &str,
        rating: Rating,
        distance_m: f64,
        need: impl Fn(&Case, f64) -> Need,
    ) -> Insulation {
        let insulation = self.insulation(name, rating, |case| need(case, distance_m));
        let bil_kv = rating.bil_kv.or(insulation.selected_bil_kv).unwrap_or_default();
        let holds = |distance_m: f64| self.worst(|case| need(case, distance_m)).1.bil_kv <= bil_kv;
        let (mut near_m, mut far_m) = (0.0, FARTHEST_M);
        let why_none = match (holds(near_m), holds(far_m)) {
            (false, _) if bil_kv == 0.0 => Some("it has no BIL, given or selected"),
            (false, _) => Some("its BIL is too low even at the arrester's junction"),
            (_, true) => Some("its BIL is enough at any distance up to 2 km"),
            _ => None,
        };
        // The need jumps where the rule changes, so halving is safer than a smooth search.
        while why_none.is_none() && far_m - near_m > 1e-6 {
            let middle_m = (near_m + far_m) / 2.0;
            *(if holds(middle_m) { &mut near_m } else { &mut far_m }) = middle_m;
        }
        why_none.into_iter().for_each(|why| {
            self.notes.add(format!("The greatest distance of {name} is left empty: {why}."))
        });
        Insulation { greatest_distance_m: Some(why_none.is_none().then_some(near_m)), ..insulation }
    }
}
