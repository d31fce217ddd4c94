//! The best plan that can be found where a remedy changes the neighbours' rates too.
//!
//! Rough simulations of each tower and each pair of neighbours fill a [`Chain`], whose best plan
//! takes in runs of towers as well as single ones. That plan is simulated in full, the chain learns
//! the true figures, and so on until it has no better plan to offer. On a short route the plans
//! around that one are then tried too.

use std::collections::HashMap;

use rayon::prelude::*;

use super::chain::{Chain, Choice, Goal, Solution};
use super::neighbours;
use super::plan::{FRONTIER_POINTS, Plan, frontier, to_match, worst_first};
use super::simulate::{Care, Simulator, Starts, Struck};
use crate::base::error::Result;
use crate::base::progress::Progress;

/// The search ends after so many full simulations for each tower, or on a short route in all.
const SIMULATIONS_A_TOWER: usize = 4;
const SIMULATIONS_IF_SHORT: usize = 500;
const LONG_FROM_TOWERS: usize = 30;
const MOST_ROUNDS: usize = 150;
/// Once a short route's chain has settled, the figures that it has only guessed are lowered to this part, so
/// that the plans which they may have wronged are tried too.
const HOPE: f64 = 0.8;
/// Each plan that misses the target by simulation lowers the chain's own by this part.
const CAUTION: f64 = 0.002;

/// In each round of changes to a short route's plan, so many towers are struck roughly, and so many in full.
const ROUGH_IN_A_ROUND: usize = 1500;
const FULL_IN_A_ROUND: usize = 100;
const ROUNDS_OF_CHANGES: usize = 4;
/// A plan is worth simulating where its rough figure is within this factor of what it must reach.
const BENEFIT_OF_DOUBT: f64 = 1.1;
const SIMULATED_FRONTIER_POINTS: usize = 10;

/// Simulates plans, and no tower twice among the same choices.
pub struct Trials<'a> {
    simulator: &'a Simulator<'a>,
    progress: &'a Progress,
    known: HashMap<(usize, Vec<Choice>), Struck>,
}

impl<'a> Trials<'a> {
    pub fn new(simulator: &'a Simulator<'a>, progress: &'a Progress) -> Self {
        Self { simulator, progress, known: HashMap::new() }
    }

    pub fn of(&mut self, plan: &[Choice]) -> Result<Vec<Struck>> {
        let (simulator, progress) = (self.simulator, self.progress);
        let key = |tower: usize| (tower, plan[simulator.row_around(tower, |at| plan[at])].to_vec());
        let new: Vec<_> =
            (0..plan.len()).map(key).filter(|key| !self.known.contains_key(key)).collect();
        progress.start(new.len());
        let found = new.into_par_iter().with_max_len(1).map(|key| {
            let struck = simulator.strike(key.0, |at| plan[at], Care::Full);
            progress.advance(1).map(|()| (key, struck))
        });
        self.known.extend(found.collect::<Result<Vec<_>>>()?);
        Ok((0..plan.len()).map(|tower| self.known[&key(tower)]).collect())
    }

    fn outages_per_yr(&mut self, plan: &[Choice]) -> Result<Vec<f64>> {
        let each = self.of(plan)?.into_iter().enumerate();
        Ok(each.map(|(tower, struck)| self.simulator.outages_per_yr(tower, &struck)).collect())
    }

    /// A tower's outages under each three choices, in the chain's order. Its two neighbours are
    /// taken to act apart, each by a factor; and a run of one remedy is simulated as a long one.
    fn guesses_per_yr(&self, chain: &Chain, tower: usize, as_it_is_per_yr: f64) -> Vec<f64> {
        let allowed = |at: usize, choice: usize| {
            let can = at < chain.towers() && chain.cost(at, choice as Choice).is_finite();
            if can { choice as Choice } else { 0 }
        };
        let (mut known, mut starts) = (HashMap::new(), vec![Starts::new(); chain.choices]);
        let mut rough_per_yr = |around: [usize; 3], beyond: usize| {
            let plan = |at: usize| {
                allowed(at, *around.get(at.wrapping_add(1).wrapping_sub(tower)).unwrap_or(&beyond))
            };
            let key = ([tower.wrapping_sub(1), tower, tower + 1].map(plan), beyond);
            *known.entry(key).or_insert_with(|| {
                let care = Care::Rough(&mut starts[usize::from(plan(tower))]);
                self.simulator
                    .outages_per_yr(tower, &self.simulator.strike(tower, plan, care))
                    .max(1e-30)
            })
        };
        let (scale, choices) =
            (as_it_is_per_yr.max(1e-30) / rough_per_yr([0; 3], 0), chain.choices);
        let guess = |place: usize| {
            let [before, own, next] =
                [place / choices.pow(2), place / choices % choices, place % choices];
            if before == own && own == next {
                return scale * rough_per_yr([own; 3], own);
            }
            scale * rough_per_yr([before, own, 0], 0) * rough_per_yr([0, own, next], 0)
                / rough_per_yr([0, own, 0], 0)
        };
        (0..choices.pow(3)).map(guess).collect()
    }

    /// `costs` has each tower's for each of so many choices.
    pub fn plan(&mut self, costs: Vec<f64>, choices: usize, goal: Goal) -> Result<Plan> {
        let mut chain = Chain { choices, costs, is_coupled: true, outages_per_yr: Vec::new() };
        let as_it_is_per_yr = self.outages_per_yr(&vec![0; chain.towers()])?;
        self.progress.start(chain.towers());
        let guesses =
            as_it_is_per_yr.par_iter().enumerate().with_max_len(1).map(|(tower, &per_yr)| {
                self.progress.advance(1).map(|()| self.guesses_per_yr(&chain, tower, per_yr))
            });
        chain.outages_per_yr = guesses.collect::<Result<Vec<_>>>()?.concat();
        let guessed = chain.clone();
        let mut best = self.search(&mut chain, goal)?;
        let footings_ohm: Vec<f64> =
            self.simulator.towers.iter().map(|tower| tower.line.footing_ohm[0]).collect();
        // On a long route the habit is judged by the guesses, as trying it in full would cost more than the plan.
        let is_short = chain.towers() < LONG_FROM_TOWERS;
        let mut others =
            guessed.frontier(if is_short { SIMULATED_FRONTIER_POINTS } else { FRONTIER_POINTS });
        if is_short {
            for other in &mut others {
                *other = self.tried(&chain, other.choices.clone())?.0;
                best = goal.better(best, other.clone());
            }
            best = self.changed(&guessed, goal, best)?;
        }
        let habit =
            worst_first(
                &chain,
                &footings_ohm,
                to_match(goal, &best),
                &best,
                |plan| match is_short {
                    true => self.tried(&chain, plan).map(|(solution, _)| solution),
                    false => Ok(guessed.solution(plan)),
                },
            )?;
        if let Some(habit) = habit.as_ref().filter(|habit| habit.cost < best.cost) {
            best = goal.better(best, self.tried(&chain, habit.choices.clone())?.0);
        }
        // A guess must not pass for a better plan than the one that was simulated.
        let is_met = goal.is_met(best.cost, best.outages_per_yr);
        others.retain(|plan| match plan.cost < best.cost {
            true => plan.outages_per_yr > best.outages_per_yr,
            false => is_met && plan.cost > best.cost,
        });
        let frontier = frontier(others, &best);
        Ok(Plan {
            best,
            lower_bound_cost: None,
            frontier,
            worst_first_cost: habit.map(|plan| plan.cost),
        })
    }

    /// A plan by simulation, and each tower's outages under it.
    fn tried(&mut self, chain: &Chain, choices: Vec<Choice>) -> Result<(Solution, Vec<f64>)> {
        let each_per_yr = self.outages_per_yr(&choices)?;
        Ok((
            Solution { outages_per_yr: each_per_yr.iter().sum(), ..chain.solution(choices) },
            each_per_yr,
        ))
    }

    /// The best plan that a few changes at a time lead to.
    fn changed(&mut self, chain: &Chain, goal: Goal, mut best: Solution) -> Result<Solution> {
        for _ in 0..ROUNDS_OF_CHANGES {
            let is_met = goal.is_met(best.cost, best.outages_per_yr);
            let (most_cost, most_per_yr) = match goal {
                Goal::Target(most_per_yr) if is_met => (best.cost * (1.0 - 1e-9), most_per_yr),
                Goal::Target(_) => (f64::INFINITY, best.outages_per_yr),
                Goal::Budget(most) => (most, best.outages_per_yr),
            };
            let mut others = neighbours::around(chain, &best.choices);
            others.retain(|other| other.cost <= most_cost);
            others.sort_by(|a, b| a.outages_per_yr.total_cmp(&b.outages_per_yr));
            others.truncate(ROUGH_IN_A_ROUND / chain.towers());
            let each_per_yr = self.outages_per_yr(&best.choices)?;
            neighbours::estimate(
                self.simulator,
                (&best.choices, &each_per_yr),
                &mut others,
                self.progress,
            )?;
            others.retain(|other| other.outages_per_yr <= BENEFIT_OF_DOUBT * most_per_yr);
            others.sort_by(|a, b| a.outages_per_yr.total_cmp(&b.outages_per_yr));
            let (before, most_known) = (best.choices.clone(), self.known.len() + FULL_IN_A_ROUND);
            for other in others {
                let could_win =
                    !is_met || matches!(goal, Goal::Budget(_)) || other.cost < best.cost;
                if could_win && self.known.len() < most_known {
                    best = goal.better(best, self.tried(chain, other.choices)?.0);
                }
            }
            if best.choices == before {
                break;
            }
        }
        Ok(best)
    }

    fn search(&mut self, chain: &mut Chain, goal: Goal) -> Result<Solution> {
        let is_long = chain.towers() >= LONG_FROM_TOWERS;
        let most_simulations =
            if is_long { SIMULATIONS_A_TOWER * chain.towers() } else { SIMULATIONS_IF_SHORT };
        let (mut is_guessed, mut has_hoped) = (vec![true; chain.outages_per_yr.len()], is_long);
        let (mut best, mut aim) = (self.tried(chain, vec![0; chain.towers()])?.0, goal);
        let (mut offered, mut seen) = (best.choices.clone(), Vec::new());
        for _ in 0..MOST_ROUNDS {
            let (found, each_per_yr) = self.tried(chain, offered.clone())?;
            for (tower, per_yr) in each_per_yr.into_iter().enumerate() {
                let place = chain.place_in(tower, &offered);
                (chain.outages_per_yr[place], is_guessed[place]) = (per_yr, false);
            }
            let is_spent = self.known.len() > most_simulations;
            if let (Goal::Target(per_yr), false) =
                (&mut aim, goal.is_met(found.cost, found.outages_per_yr))
            {
                // Until the work is spent, only a plan that comes round again calls for caution.
                *per_yr *= 1.0 - CAUTION * f64::from(is_spent || seen.contains(&offered));
            }
            best = goal.better(best, found);
            if is_spent
                && (goal.is_met(best.cost, best.outages_per_yr)
                    || self.known.len() > 2 * most_simulations)
            {
                break;
            }
            seen.push(offered);
            offered = chain.solve(aim).0.choices;
            let is_out_of_reach = !aim.is_met(0.0, chain.solution(offered.clone()).outages_per_yr);
            if is_spent && is_out_of_reach {
                break;
            }
            if seen.last() == Some(&offered) {
                if std::mem::replace(&mut has_hoped, true) {
                    break;
                }
                let guesses = chain
                    .outages_per_yr
                    .iter_mut()
                    .zip(&is_guessed)
                    .filter(|(_, is_guessed)| **is_guessed);
                guesses.for_each(|(per_yr, _)| *per_yr *= HOPE);
                offered = chain.solve(aim).0.choices;
            }
        }
        Ok(best)
    }
}
