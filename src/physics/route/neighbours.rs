//! The plans that differ from one at a few towers, with rough figures for them.
//!
//! A chain knows each tower's two neighbours alone, but arresters move flashovers several spans.
//! On a short route that can decide the plan, so these are struck among all their real neighbours.

use std::collections::HashMap;

use rayon::prelude::*;

use super::chain::{Chain, Choice, Solution};
use super::simulate::{Care, Simulator, Starts};
use crate::base::error::Result;
use crate::base::progress::Progress;

/// Up to so many towers, a plan is changed at three of them at once; beyond, at two.
const FEW_TOWERS: usize = 8;

/// Every plan that differs from this one at a few towers, by the chain's figures.
pub fn around(chain: &Chain, plan: &[Choice]) -> Vec<Solution> {
    // With the first tower that each may still be changed at.
    let (mut last, mut all) = (vec![(plan.to_vec(), 0)], Vec::new());
    for _ in 0..if plan.len() <= FEW_TOWERS { 3 } else { 2 } {
        let mut next = Vec::new();
        for (from, first) in &last {
            for tower in *first..plan.len() {
                for choice in (0..chain.choices as Choice).filter(|&other| other != plan[tower]) {
                    let mut changed = from.clone();
                    changed[tower] = choice;
                    next.extend(
                        chain.cost(tower, choice).is_finite().then_some((changed, tower + 1)),
                    );
                }
            }
        }
        all.extend(next.iter().map(|(choices, _)| chain.solution(choices.clone())));
        last = next;
    }
    all
}

/// Gives each of the `others` its outages by rough simulations, scaled by those of a plan whose
/// towers' outages are known.
pub fn estimate(
    simulator: &Simulator<'_>,
    (plan, each_per_yr): (&[Choice], &[f64]),
    others: &mut [Solution],
    progress: &Progress,
) -> Result<()> {
    let of_tower = |tower: usize| {
        let (mut known, mut starts) = (HashMap::new(), HashMap::<Choice, Starts>::new());
        let mut rough_per_yr = |plan: &[Choice]| {
            let row = simulator.row_around(tower, |at| plan[at]);
            *known.entry((*row.start(), plan[row].to_vec())).or_insert_with(|| {
                let care = Care::Rough(starts.entry(plan[tower]).or_default());
                simulator.outages_per_yr(tower, &simulator.strike(tower, |at| plan[at], care))
            })
        };
        let own_per_yr = rough_per_yr(plan);
        // Where next to nothing is left, the ratio says little of a plan with far more.
        let scale = (each_per_yr[tower] / own_per_yr.max(1e-30)).clamp(0.7, 1.4);
        let changes = others.iter().map(|other| {
            progress.advance(1).map(|()| scale * (rough_per_yr(&other.choices) - own_per_yr))
        });
        changes.collect::<Result<Vec<f64>>>()
    };
    progress.start(plan.len() * others.len());
    let towers = (0..plan.len()).into_par_iter().with_max_len(1);
    let changes_per_yr = towers.map(of_tower).collect::<Result<Vec<_>>>()?;
    for (index, other) in others.iter_mut().enumerate() {
        let each = each_per_yr.iter().zip(&changes_per_yr);
        other.outages_per_yr =
            each.map(|(per_yr, changes)| (per_yr + changes[index]).max(0.0)).sum();
    }
    Ok(())
}
