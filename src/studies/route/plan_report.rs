//! What a route's report says of its plan and of its recorded outages.

use serde_json::{Value, json};

use super::{Planned, Route};
use crate::base::words::{short, significant};
use crate::physics::line::route::flashovers_per_yr;
use crate::physics::route::chain::Goal;
use crate::physics::route::observed::Observed;
use crate::report::{Cell, Criterion, Figure, RATE, Report, Table, row};

fn money(cost: f64) -> String {
    significant(cost, 10)
}

pub fn add_observed(observed: Observed, route: &Route, outages_per_yr: f64, report: &mut Report) {
    let as_rate = |per_yr: f64| per_yr / flashovers_per_yr(1.0, route.length_m());
    let [low_per_yr, high_per_yr] = observed.interval_per_yr();
    let agrees = (low_per_yr..=high_per_yr).contains(&outages_per_yr);
    let [recorded, low, high] = [observed.outages_per_yr(), low_per_yr, high_per_yr].map(as_rate);
    report.results["observed"] = json!({
        "total_per_100km_yr": recorded, "interval_per_100km_yr": { "low": low, "high": high }, "agrees": agrees,
    });
    report
        .section("Recorded outages, with their exact Poisson interval at 95 %")
        .figure("Recorded", recorded, RATE)
        .figure("From", low, RATE)
        .figure("To", high, RATE)
        .figure("The computed rate lies within", agrees, "");
    let interval = format!("{} to {}", significant(low, 2), significant(high, 2));
    report.verdict +=
        &format!(" That is {} the recorded {interval}.", if agrees { "within" } else { "outside" });
    if !agrees {
        report.notes.warn(format!("The computed rate lies outside the recorded {interval} per 100 km and year. Check the flash density and the footings before planning on it."));
    }
}

pub fn add_plan(planned: &Planned, route: &Route, report: &mut Report) {
    let (plan, towers) = (&planned.plan, &route.towers);
    let per_rate = flashovers_per_yr(1.0, route.length_m());
    let (cost, after) = (plan.best.cost, plan.best.outages_per_yr / per_rate);
    let is_met = planned.goal.is_met(cost, plan.best.outages_per_yr);
    let changed: Vec<(usize, &str)> =
        (0..towers.len()).filter_map(|row| Some((row, planned.remedy(row)?))).collect();
    let point = |&(cost, per_yr): &(f64, f64)| json!({ "cost": cost, "total_per_100km_yr": per_yr / per_rate });
    let mut result = json!({
        "cost": cost, "total_per_100km_yr": after,
        "reaches_target": matches!(planned.goal, Goal::Target(_)).then_some(is_met),
        "tower_count": changed.len(),
        "towers": changed.iter().map(|&(row, remedy)| json!({ "tower": towers.name(row), "remedy": remedy })).collect::<Value>(),
        "frontier": plan.frontier.iter().map(point).collect::<Value>(),
        "worst_first_cost": plan.worst_first_cost,
    });
    if let Some(bound) = plan.lower_bound_cost {
        result["lower_bound_cost"] = json!(bound);
        report.notes.add(format!("The route has too many near choices to prove the optimum. No plan that does as well costs less than {}.", short(bound)));
    }
    report.results["plan"] = result;
    report.headline.extend([
        Figure::new("plan.total_per_100km_yr", "Total with the plan", after),
        Figure::new("plan.cost", "Cost of the plan", Cell::Exact(cost)),
    ]);
    report.verdict += &verdict(planned, changed.len(), per_rate);
    if let Goal::Target(per_yr) = planned.goal {
        report.criteria.push(Criterion::at_most(
            "Rate with the plan",
            after,
            per_yr / per_rate,
            RATE,
        ));
    }
    if !is_met {
        report.notes.warn("The target is out of reach of these remedies, so the plan is the one with the lowest rate. Add a stronger remedy, or raise the target.");
    }
    let of_remedy = |name: &String| {
        let rows = || changed.iter().filter(|(_, remedy)| remedy == name);
        row![
            name.as_str(),
            rows().count(),
            Cell::Exact(rows().fold(0.0, |sum, &(row, _)| sum + route.planned_cost(row)))
        ]
    };
    report
        .section("The plan")
        .table(Table::new(
            &[("Remedy", ""), ("Towers", ""), ("Cost", "")],
            planned.remedies.iter().map(of_remedy),
        ))
        .figure("Cost", Cell::Exact(cost), "")
        .optional(
            "Cost of one remedy, worst footings first",
            plan.worst_first_cost.map(Cell::Exact),
            "",
        );
    let work = changed.iter().map(|&(at, remedy)| {
        let (footing_ohm, cost) =
            (towers.site(at).footing_ohm, Cell::Exact(route.planned_cost(at)));
        row![
            towers.name(at),
            remedy,
            cost,
            footing_ohm,
            route.rates[at].total(),
            planned.per_100km_yr[at]
        ]
    });
    let columns = [
        ("Tower", ""),
        ("Remedy", ""),
        ("Cost", ""),
        ("Footing now", "Ω"),
        ("Rate now", RATE),
        ("Rate after", RATE),
    ];
    if !changed.is_empty() {
        report.section("Work list").table(Table::new(&columns, work));
    }
}

fn verdict(planned: &Planned, count: usize, per_rate: f64) -> String {
    let (best, after) = (&planned.plan.best, short(planned.plan.best.outages_per_yr / per_rate));
    let work =
        format!("work at {count} of its towers, for {}, brings it to {after}", money(best.cost));
    let outcome = match planned.goal {
        Goal::Budget(budget) if count == 0 => {
            return format!(" No remedy within the budget of {} lowers it.", money(budget));
        }
        Goal::Budget(budget) => format!(" Within the budget of {}, {work}.", money(budget)),
        Goal::Target(per_yr) => {
            match (planned.goal.is_met(best.cost, best.outages_per_yr), short(per_yr / per_rate)) {
                (true, target) if count == 0 => {
                    return format!(" It already meets the target of {target}.");
                }
                (true, target) => format!(" To meet the target of {target}, {work}."),
                (false, target) => {
                    return format!(" The target of {target} is out of reach: at best, {work}.");
                }
            }
        }
    };
    match planned.plan.worst_first_cost {
        Some(habit) if habit > best.cost => format!(
            "{outcome} That saves {} on taking the worst footings first.",
            money(habit - best.cost)
        ),
        Some(_) => outcome,
        None => outcome + " No one remedy does as well.",
    }
}
