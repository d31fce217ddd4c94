//! Why two methods give one line very different rates: each ingredient in which they differ is
//! made alike in turn, and both are run again.

use super::input::{Line, Method, StrokeLaw};
use crate::base::words::significant;
use crate::physics::lightning::APPROXIMATE_FIRST_STROKES_KA;

#[derive(Clone, Copy, PartialEq)]
enum Ingredient {
    Ionisation,
    TowerVoltage,
    CurrentLaw,
    OperatingVoltage,
    Collection,
    SubsequentStrokes,
    StrikingInverse,
}

use Ingredient::*;

impl Ingredient {
    const ALL: [Self; 7] = [
        Ionisation,
        TowerVoltage,
        CurrentLaw,
        OperatingVoltage,
        Collection,
        SubsequentStrokes,
        StrikingInverse,
    ];

    /// Two methods differ in this ingredient where they differ in this number.
    fn variant(self, line: &Line) -> u8 {
        let method = line.method;
        match self {
            Ionisation => line.ionises_soil().into(),
            TowerVoltage => (method == Method::Cigre).into(),
            CurrentLaw if line.stroke_law.is_some() => 0,
            // ieee1243 has FLASH's law for backflash, and CIGRE's for shielding.
            CurrentLaw => u8::from(method.is_flash()) + u8::from(!method.is_cigre()),
            OperatingVoltage => method.is_cigre().into(),
            Collection => (method == Method::Flash16).into(),
            SubsequentStrokes => method.is_flash().into(),
            StrikingInverse => (method == Method::Flash17).into(),
        }
    }

    /// What it is, and how it was made alike.
    fn words(self, line: &Line) -> (&'static str, &'static str) {
        match self {
            Ionisation if line.soil_resistivity_ohm_m.is_none() => (
                "soil ionisation, at an assumed resistivity of 20 times the footing resistance",
                "without it",
            ),
            Ionisation => ("soil ionisation", "without it"),
            TowerVoltage => {
                ("the voltage of the tower and its next spans, which cigre leaves out", "with it")
            }
            CurrentLaw => ("the law of stroke currents", "with FLASH's law in both"),
            OperatingVoltage => {
                ("the way in which the operating voltage is counted", "without that voltage")
            }
            Collection => {
                ("the number of flashes that the line collects", "with FLASH 1.7's in both")
            }
            SubsequentStrokes => {
                ("subsequent strokes to the phases, which FLASH leaves out", "without them")
            }
            StrikingInverse => (
                "FLASH 1.7's striking distance, which it takes as 10 I^0.65 but inverts with 8",
                "with 10 in both places",
            ),
        }
    }
}

/// Uncut, per 100 km and year.
#[derive(Clone, Copy)]
struct Rates {
    backflash: f64,
    shielding: f64,
}

impl Rates {
    fn total(self) -> f64 {
        self.backflash + self.shielding
    }
}

/// A line's rates with these ingredients as every method can have them.
fn rates_with(given: &Line, alike: &[Ingredient]) -> Option<Rates> {
    let mut line = Line { target_shielding_failure_per_100km_yr: None, ..given.clone() };
    for ingredient in alike {
        match ingredient {
            Ionisation => line.soil_ionisation = Some(false),
            TowerVoltage if line.method == Method::Cigre => line.method = Method::CigreFull,
            CurrentLaw => {
                let law = APPROXIMATE_FIRST_STROKES_KA;
                line.stroke_law = Some(StrokeLaw {
                    median_ka: law.median,
                    exponent: Some(law.exponent),
                    log_deviation: None,
                });
            }
            OperatingVoltage => line.phases.iter_mut().for_each(|phase| phase.voltage_kv = 0.0),
            _ => {}
        }
    }
    let found = super::evaluate(&line).ok()?;
    let mut rates = Rates {
        backflash: found.uncut_backflash_per_100km_yr,
        shielding: found.uncut_shielding_failure_per_100km_yr,
    };
    if let Some(modern) = found.modern.filter(|_| alike.contains(&SubsequentStrokes)) {
        rates.shielding = modern.first_stroke_shielding_failure_per_100km_yr;
    }
    if alike.contains(&StrikingInverse) && !found.shielding.is_empty() {
        rates.shielding = found.shielding.iter().map(|pair| pair.consistent_per_100km_yr).sum();
    }
    if alike.contains(&Collection) && line.method == Method::Flash16 {
        line.method = Method::Flash17;
        let factor = super::evaluate(&line).ok()?.flashes_per_100km_yr / found.flashes_per_100km_yr;
        // The flashes of a line with no wire end on its phases.
        *(if line.shield.wires.is_empty() {
            &mut rates.shielding
        } else {
            &mut rates.backflash
        }) *= factor;
    }
    Some(rates)
}

/// A sentence on why the first line, which differs from the second in its method, has the higher
/// total. `None` where either cannot be run.
pub fn main_cause(higher: &Line, lower: &Line) -> Option<String> {
    let both = |alike: &[Ingredient]| rates_with(higher, alike).zip(rates_with(lower, alike));
    let given = both(&[])?;
    // The gap is the logarithm of the ratio, which the floor keeps finite.
    let floor = 1e-6 * given.0.total();
    let gap = |(high, low): (Rates, Rates)| ((high.total() + floor) / (low.total() + floor)).ln();
    let totals = |(high, low): (Rates, Rates)| {
        format!("they give {} and {}", significant(high.total(), 3), significant(low.total(), 3))
    };
    let differing =
        Ingredient::ALL.into_iter().filter(|one| one.variant(higher) != one.variant(lower));
    let tried: Vec<_> = differing.filter_map(|one| Some((one, both(&[one])?))).collect();
    let all_alike = both(&tried.iter().map(|one| one.0).collect::<Vec<_>>())?;
    // What is left when all are alike lies in the methods' own equations, and is a cause too.
    let best = tried.into_iter().min_by(|a, b| gap(a.1).total_cmp(&gap(b.1)));
    Some(match best.filter(|best| gap(given) - gap(best.1) >= gap(all_alike)) {
        Some((ingredient, rates)) => {
            let (cause, change) = ingredient.words(lower);
            format!("The main cause is {cause}: {change} {}.", totals(rates))
        }
        None => {
            let cause = own_equations(higher.method, lower.method, all_alike);
            format!("The main cause is {cause}: with all else alike {}.", totals(all_alike))
        }
    })
}

/// The part of two methods' equations that holds most of the gap between these rates.
fn own_equations(one: Method, other: Method, (high, low): (Rates, Rates)) -> &'static str {
    let in_backflash = high.backflash - low.backflash > high.shielding - low.shielding;
    match (in_backflash, one.is_flash(), other.is_flash()) {
        (false, true, true) => "the striking distance, which FLASH 1.7 lengthened",
        (false, false, false) => {
            "the striking distances, IEEE 1243's against Brown and Whitehead's"
        }
        (false, ..) => {
            "the exposure of the phases, by FLASH's estimate against the integral over all striking arcs"
        }
        _ if one.is_cigre() != other.is_cigre() => {
            "the insulator's stress and strength, by the two-point method with corona against CIGRE's regression without"
        }
        _ if one == Method::Flash16 || other == Method::Flash16 => {
            "the insulator's strength, which FLASH 1.6 takes at 2 µs whatever the span"
        }
        _ => "the averaging over the power-frequency cycle",
    }
}
