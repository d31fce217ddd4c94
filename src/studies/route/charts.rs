//! A route's charts: its rate, its frontier and its map.

use super::{Planned, Route};
use crate::physics::line::route::flashovers_per_yr;
use crate::report::{Chart, Mark, RATE, Series};

const NAMED_TOWERS: usize = 3;
/// Along a meridian.
const KM_PER_DEG: f64 = 111.2;

/// `rogues` are the worst first.
pub fn of(route: &Route, distance_km: &[f64], rogues: &[usize], total: f64) -> Vec<Chart> {
    let frontier = route.planned.as_ref().map(|planned| frontier(route, planned));
    [Some(along(route, distance_km, rogues, total)), frontier, map(route, rogues)]
        .into_iter()
        .flatten()
        .collect()
}

fn along(route: &Route, distance_km: &[f64], rogues: &[usize], total: f64) -> Chart {
    let point = |row: usize| (distance_km[row], route.rates[row].total());
    let end_km = distance_km.last().copied().unwrap_or_default();
    let (named, others) = rogues.split_at(rogues.len().min(NAMED_TOWERS));
    let mut series = vec![Series::line("Tower", (0..distance_km.len()).map(point))];
    series.extend(route.planned.iter().map(|planned| {
        Series::line(
            "With the plan",
            distance_km.iter().copied().zip(planned.per_100km_yr.iter().copied()),
        )
    }));
    series.push(Series::new("Whole route", Mark::Dashed, [(0.0, total), (end_km, total)]));
    series.extend(
        named.iter().map(|&row| Series::new(route.towers.name(row), Mark::Dots, [point(row)])),
    );
    let mut in_order = others.to_vec();
    in_order.sort_unstable();
    series.push(Series::new("Other rogue towers", Mark::Dots, in_order.into_iter().map(point)));
    series.retain(|one| !one.points.is_empty());
    Chart::curves(
        "Flashover rate along the route",
        "Distance (km)",
        format!("Flashovers ({RATE})"),
        series,
    )
}

fn frontier(route: &Route, planned: &Planned) -> Chart {
    let (plan, per_rate) = (&planned.plan, flashovers_per_yr(1.0, route.length_m()));
    let after = plan.best.outages_per_yr / per_rate;
    let mut series = vec![
        Series::line(
            "Least rate for a cost",
            plan.frontier.iter().map(|&(cost, per_yr)| (cost, per_yr / per_rate)),
        ),
        Series::new("The plan", Mark::Dots, [(plan.best.cost, after)]),
    ];
    series.extend(
        plan.worst_first_cost
            .map(|cost| Series::new("Worst footings first", Mark::Dots, [(cost, after)])),
    );
    Chart::curves("What money buys", "Cost", format!("Flashovers ({RATE})"), series)
}

/// Flat around the first tower that has coordinates. It marks the remedies, or else the rogues.
fn map(route: &Route, rogues: &[usize]) -> Option<Chart> {
    let rows = || 0..route.towers.len();
    let [east_deg, north_deg] = rows().find_map(|row| route.towers.coordinates_deg(row))?;
    let at_km = |row: usize| {
        let [longitude_deg, latitude_deg] = route.towers.coordinates_deg(row)?;
        let across_deg = (longitude_deg - east_deg + 180.0).rem_euclid(360.0) - 180.0;
        Some((
            KM_PER_DEG * across_deg * north_deg.to_radians().cos(),
            KM_PER_DEG * (latitude_deg - north_deg),
        ))
    };
    let mut series = vec![Series::line("Route", rows().filter_map(at_km))];
    match &route.planned {
        Some(planned) => series.extend(planned.remedies.iter().map(|name| {
            Series::new(
                name,
                Mark::Dots,
                rows().filter(|&row| planned.remedy(row) == Some(name)).filter_map(at_km),
            )
        })),
        None => series.push(Series::new(
            "Rogue tower",
            Mark::Dots,
            rogues.iter().copied().filter_map(at_km),
        )),
    }
    series.retain(|one| !one.points.is_empty());
    Some(Chart {
        to_scale: true,
        ..Chart::curves("Map of the route", "East (km)", "North (km)", series)
    })
}
