use approx::assert_relative_eq;
use serde_json::json;

use super::chain::{Chain, Choice, Goal, Solution};
use super::observed::Observed;
use super::remedy::Remedy;
use super::search::Trials;
use super::simulate::{Simulator, Tower};
use crate::base::progress::Progress;
use crate::base::random::Random;
use crate::physics::line::Line;
use crate::realistic;

fn every_plan(towers: usize, choices: usize) -> impl Iterator<Item = Vec<Choice>> {
    (0..choices.pow(towers as u32)).map(move |number| {
        (0..towers).map(|tower| (number / choices.pow(tower as u32) % choices) as Choice).collect()
    })
}

fn random_chain(random: &mut Random, towers: usize, choices: usize, is_coupled: bool) -> Chain {
    let is_round = random.unit() < 0.5;
    let mut cost = |place: usize| match (place % choices, random.below(8)) {
        (0, _) => 0.0,
        (_, 0) => f64::INFINITY,
        (choice, _) if is_round => 1500.0 * (choice - 1) as f64,
        _ => random.between(500.0, 5000.0),
    };
    let costs = (0..towers * choices).map(&mut cost).collect();
    let count = towers * choices.pow(if is_coupled { 3 } else { 1 });
    Chain {
        choices,
        costs,
        is_coupled,
        outages_per_yr: (0..count).map(|_| random.unit().powi(2)).collect(),
    }
}

#[test]
fn a_chain_finds_what_trying_every_choice_finds() {
    for case in 0..120 {
        let random = &mut Random::new(16, case);
        let towers = 1 + random.below(10);
        let choices = if towers > 7 { 3 } else { 2 + random.below(3) };
        let chain = random_chain(random, towers, choices, case % 3 == 0);
        let plans = every_plan(towers, choices).map(|plan| chain.solution(plan));
        let plans: Vec<Solution> = plans.filter(|plan| plan.cost.is_finite()).collect();
        let target = Goal::Target(plans[0].outages_per_yr * random.between(0.2, 1.05));
        for goal in [target, Goal::Budget(random.between(0.0, 2000.0 * towers as f64))] {
            let tried = plans.iter().cloned().reduce(|a, b| goal.better(a, b)).unwrap();
            let (found, bound) = chain.solve(goal);
            assert_eq!(bound, None);
            match goal {
                Goal::Target(_) => {
                    assert_relative_eq!(found.cost, tried.cost, max_relative = 1e-12)
                }
                Goal::Budget(most) => {
                    assert!(found.cost <= most);
                    assert_relative_eq!(
                        found.outages_per_yr,
                        tried.outages_per_yr,
                        max_relative = 1e-9
                    );
                }
            }
        }
    }
}

#[test]
fn like_towers_are_not_all_improved_at_once() {
    let chain = Chain {
        choices: 2,
        costs: [0.0, 100.0].repeat(5000),
        is_coupled: false,
        outages_per_yr: [2.0, 1.0].repeat(5000),
    };
    let (plan, bound) = chain.solve(Goal::Target(8000.5));
    assert_eq!(plan.cost, 200_000.0);
    assert!(bound.is_none_or(|bound| (0.995 * plan.cost..=plan.cost).contains(&bound)));
}

#[test]
fn recorded_outages_have_garwoods_interval() {
    // Half the 2.5 and 97.5 % points of chi-squared, at 2k and 2k + 2 degrees of freedom.
    for (outages, expected) in [(0, [0.0, 3.6889]), (1, [0.02532, 5.5716]), (9, [4.1154, 17.0848])]
    {
        let found = Observed { outages, years: 1.0 }.interval_per_yr();
        assert_relative_eq!(found[..], expected[..], max_relative = 1e-4);
    }
}

/// For some targets: the cost of the plan that the search finds, and that of the best of all.
fn searched_and_best_costs(case: u64, count: usize, targets: usize) -> Vec<[f64; 2]> {
    let random = &mut Random::new(17, case);
    let study = if case % 4 == 3 { realistic::feeder(random) } else { realistic::line(random) };
    let line = study.line_input().unwrap();
    let tower = |_| Tower {
        line: Line { footing_ohm: vec![random.between(3.0, 14.0).powi(2)], ..line.clone() },
        length_m: line.span_m,
        ahead_m: line.span_m * random.between(0.7, 1.3),
        protected_phases: Vec::new(),
    };
    let towers: Vec<Tower> = (0..count).map(tower).collect();
    let remedies: Vec<Remedy> = serde_json::from_value(json!([
        { "name": "earth", "cost": 0, "footing_factor": 0.4 },
        { "name": "arresters", "cost": 0, "arresters": { "phases": [1, 2], "curve_kv_ka": realistic::arrester_curve(line.phases[0].insulation_m) } },
    ])).unwrap();
    let costs: Vec<f64> =
        (0..count).flat_map(|_| [0.0, random.between(2000.0, 5000.0), 3000.0]).collect();
    let (simulator, progress) =
        (Simulator::new(&line, &towers, None, &remedies).unwrap(), Progress::default());
    let mut trials = Trials::new(&simulator, &progress);
    let mut solution = |choices: Vec<Choice>| Solution {
        cost: choices
            .iter()
            .enumerate()
            .map(|(tower, &choice)| costs[3 * tower + usize::from(choice)])
            .sum(),
        outages_per_yr: trials
            .of(&choices)
            .unwrap()
            .iter()
            .enumerate()
            .map(|(tower, struck)| simulator.outages_per_yr(tower, struck))
            .sum(),
        choices,
    };
    let plans: Vec<Solution> = every_plan(count, 3).map(&mut solution).collect();
    let fewest_per_yr = plans.iter().map(|plan| plan.outages_per_yr).fold(f64::INFINITY, f64::min);
    let for_a_target = |_| {
        let goal = Goal::Target(
            fewest_per_yr
                + random.between(0.2, 0.85).powi(2) * (plans[0].outages_per_yr - fewest_per_yr),
        );
        let found = Trials::new(&simulator, &progress).plan(costs.clone(), 3, goal).unwrap().best;
        assert_eq!(found.outages_per_yr, solution(found.choices.clone()).outages_per_yr);
        assert!(goal.is_met(found.cost, found.outages_per_yr), "{case}");
        [found.cost, plans.iter().cloned().reduce(|a, b| goal.better(a, b)).unwrap().cost]
    };
    (0..targets).map(for_a_target).collect()
}

#[test]
fn a_simulated_plan_is_near_the_best_of_all() {
    let [found, best] = searched_and_best_costs(1, 3, 1)[0];
    assert!(found <= 1.05 * best, "{found} against {best}");
}

#[test]
#[ignore = "takes minutes"]
fn a_simulated_plan_is_near_the_best_of_all_on_six_towers() {
    let costs: Vec<[f64; 2]> =
        (3..9).flat_map(|case| searched_and_best_costs(case, 4 + case as usize % 3, 3)).collect();
    println!("{costs:.0?}");
    assert!(costs.iter().all(|[found, best]| *found <= 1.05 * best));
}
