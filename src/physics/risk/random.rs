//! Strokes to the wires drawn by chance (their eq. 3), more often where the survey found the risk
//! and weighted back. Nothing is interpolated, so this checks the other methods.

use super::cases::{Case, LARGEST_STROKE_KA, Laws, picked};
use super::columns::Bench;
use super::failure::{Estimate, Failures};
use super::grid::Count;
use super::survey::{CURRENT_BANDS, Zone};
use crate::base::error::Result;
use crate::base::random::Random;

/// Cases are simulated this many at a time, and then added up in their order.
const ROUND: usize = 4096;
/// The normal deviate of a 95 % interval.
const CONFIDENCE_Z: f64 = 1.959_964;
/// These parts of the draws follow the laws themselves, and fall evenly, in case the survey missed something.
const BY_LAW: f64 = 0.05;
const EVENLY: f64 = 0.2;

/// A band of current in a zone.
struct Stratum<'a> {
    zone: &'a Zone,
    currents_ka: [f64; 2],
    per_yr: f64,
    /// The part of the draws that fall in it.
    share: f64,
}

fn strata<'a>(laws: &Laws<'_>, zones: &'a [Zone]) -> Vec<Stratum<'a>> {
    let edge_ka = |band: usize| LARGEST_STROKE_KA * band as f64 / CURRENT_BANDS as f64;
    let of_zone = |zone: &'a Zone| {
        (0..CURRENT_BANDS).map(move |band| {
            let per_yr =
                zone.strokes_per_yr * laws.chance_between(edge_ka(band), edge_ka(band + 1));
            // The border of failure may lie below a band's middle, so the next band's chance counts too.
            let chance =
                zone.band_sums[band..].iter().take(2).sum::<f64>() / (2 * zone.columns()) as f64;
            // The variance is least for draws in proportion to the root of the chance of failure.
            Stratum {
                zone,
                currents_ka: [edge_ka(band), edge_ka(band + 1)],
                per_yr,
                share: per_yr * chance.sqrt(),
            }
        })
    };
    let mut strata: Vec<Stratum<'_>> =
        zones.iter().filter(|zone| !zone.is_to_phases).flat_map(of_zone).collect();
    let total =
        |of: fn(&Stratum<'_>) -> f64| strata.iter().map(of).sum::<f64>().max(f64::MIN_POSITIVE);
    let (aimed, per_yr, count) =
        (total(|one| one.share), total(|one| one.per_yr), strata.len() as f64);
    for stratum in &mut strata {
        stratum.share = (1.0 - BY_LAW - EVENLY) * stratum.share / aimed
            + BY_LAW * stratum.per_yr / per_yr
            + EVENLY / count;
    }
    let sum: f64 = strata.iter().map(|one| one.share).sum();
    strata.iter_mut().for_each(|stratum| stratum.share /= sum);
    strata
}

/// A case with the strokes a year that it would stand for alone. It is the same for the same seed
/// and number, in whatever order the cases are drawn.
fn drawn(laws: &Laws<'_>, strata: &[Stratum<'_>], number: usize) -> (Case, f64) {
    let mut random = Random::new(u64::from(laws.study.seed), number as u64);
    let Stratum { zone, currents_ka: [from_ka, to_ka], per_yr, share } =
        strata[picked(strata.iter().map(|one| one.share), random.unit())];
    let exceeded =
        laws.first_strokes.exceeds(from_ka) - random.unit() * laws.chance_between(from_ka, to_ka);
    let current_ka = laws
        .first_strokes
        .exceeded_by_ka(exceeded.clamp(1e-300, 1.0 - 1e-12))
        .clamp(from_ka.max(0.01), to_ka);
    let distance_m = zone.distance_m(laws.span_m, random.unit(), random.unit());
    let (place, weight) = laws.place(0, distance_m, [random.unit(), random.unit(), random.unit()]);
    (laws.case(place, current_ka), weight * per_yr / share)
}

pub fn draw(bench: &Bench<'_>, zones: &[Zone]) -> Result<(Count, Estimate)> {
    let (laws, cases) = (bench.laws, bench.laws.study.cases);
    let strata = strata(laws, zones);
    let none = bench.at_rest.scaled(0.0);
    // Where failure is the rule, it is the strokes that are withstood that can be counted well.
    let (mut failed, mut held, mut significant_cases) =
        ([none.clone(), none.clone()], [none.clone(), none], 0);
    bench.progress.start(cases);
    for start in (0..cases).step_by(ROUND) {
        let (drawn, weights): (Vec<Case>, Vec<f64>) =
            (start..cases.min(start + ROUND)).map(|number| drawn(laws, &strata, number)).unzip();
        for (chances, per_yr) in bench.chances(&drawn)?.iter().zip(weights) {
            significant_cases += usize::from(chances.any() > 0.0);
            for ([sum, squares], values) in [
                (&mut failed, chances.clone()),
                (&mut held, chances.with(chances, |chance, _| 1.0 - chance)),
            ] {
                sum.add(&values, per_yr / cases as f64);
                squares.add(&values.with(&values, |a, b| a * b), per_yr.powi(2) / cases as f64);
            }
        }
    }
    let all_per_yr: f64 = strata.iter().map(|one| one.per_yr).sum();
    let error_squared = |[mean, squares]: &[Failures; 2]| {
        squares.with(mean, |square, mean| {
            CONFIDENCE_Z.powi(2) * (square - mean * mean).max(0.0) / (cases.max(2) - 1) as f64
        })
    };
    let per_yr =
        failed[0].with(
            &held[0],
            |failed, held| if failed > held { (all_per_yr - held).max(0.0) } else { failed },
        );
    let errors = [error_squared(&failed), error_squared(&held)];
    let is_rule = failed[0].with(&held[0], |failed, held| f64::from(failed > held));
    let error_squared = errors[0]
        .with(&is_rule, |error, rule| error * (1.0 - rule))
        .with(&errors[1].with(&is_rule, |error, rule| error * rule), |a, b| a + b);
    Ok((
        Count { per_yr: per_yr.clone(), cases, simulations: cases, significant_cases },
        Estimate { per_yr, error_squared },
    ))
}
