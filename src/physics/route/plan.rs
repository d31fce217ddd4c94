//! The cheapest plan, its frontier, and the habit that it must beat.

use super::chain::{Chain, Choice, Goal, Solution};
use crate::base::error::Result;

pub const FRONTIER_POINTS: usize = 40;

#[derive(Clone, Debug)]
pub struct Plan {
    pub best: Solution,
    /// Where the plan is not proven the best, and a bound is known.
    pub lower_bound_cost: Option<f64>,
    /// Costs with their outages a year.
    pub frontier: Vec<(f64, f64)>,
    /// Of the best single remedy, applied from the highest footing down until it does as well.
    pub worst_first_cost: Option<f64>,
}

/// For towers that do not feel each other.
pub fn of_independent(chain: &Chain, goal: Goal, footings_ohm: &[f64]) -> Result<Plan> {
    let (best, lower_bound_cost) = chain.solve(goal);
    let habit = worst_first(chain, footings_ohm, to_match(goal, &best), &best, |plan| {
        Ok(chain.solution(plan))
    })?;
    let frontier = frontier(chain.frontier(FRONTIER_POINTS), &best);
    Ok(Plan { best, lower_bound_cost, frontier, worst_first_cost: habit.map(|plan| plan.cost) })
}

/// The outages that another plan must come down to, to do as well as this one.
pub fn to_match(goal: Goal, best: &Solution) -> f64 {
    match goal {
        Goal::Target(most_per_yr) => most_per_yr.max(best.outages_per_yr),
        Goal::Budget(_) => best.outages_per_yr,
    }
}

/// These plans and the chosen one, without any that another beats.
pub fn frontier(plans: Vec<Solution>, best: &Solution) -> Vec<(f64, f64)> {
    let mut points: Vec<_> =
        plans.iter().chain([best]).map(|plan| (plan.cost, plan.outages_per_yr)).collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0).then(b.1.total_cmp(&a.1)));
    points.dedup_by(|later, kept| later.1 >= kept.1);
    points
}

/// The cheapest plan that takes one remedy from the highest footing down to so few outages.
pub fn worst_first(
    chain: &Chain,
    footings_ohm: &[f64],
    most_per_yr: f64,
    rival: &Solution,
    mut evaluate: impl FnMut(Vec<Choice>) -> Result<Solution>,
) -> Result<Option<Solution>> {
    let goal = Goal::Target(most_per_yr);
    let mut by_footing: Vec<usize> = (0..chain.towers()).collect();
    by_footing.sort_by(|&a, &b| footings_ohm[b].total_cmp(&footings_ohm[a]));
    let mut best: Option<Solution> = None;
    for choice in 1..chain.choices as Choice {
        let towers: Vec<usize> = by_footing
            .iter()
            .copied()
            .filter(|&tower| chain.cost(tower, choice).is_finite())
            .collect();
        let is_changed = |tower: &&usize| rival.choices[**tower] == choice;
        let changed = rival.choices.iter().filter(|&&own| own != 0).count();
        let is_the_rival = towers.iter().take_while(is_changed).count() == changed;
        // Start from all of them: where that falls short, so do fewer, unless the rival is such a plan.
        let mut count = if is_the_rival { changed } else { towers.len() };
        let (mut fewest, mut beyond) = (0, count + 1);
        while fewest < beyond {
            let mut plan = vec![0; chain.towers()];
            towers[..count].iter().for_each(|&tower| plan[tower] = choice);
            let found = evaluate(plan)?;
            if goal.is_met(found.cost, found.outages_per_yr) {
                beyond = count;
                best = best.into_iter().chain([found]).reduce(|a, b| goal.better(a, b));
            } else {
                fewest = count + 1;
            }
            count = (fewest + beyond) / 2;
        }
    }
    Ok(best)
}
