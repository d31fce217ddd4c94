//! The charts of a line report.

use crate::base::math::{extent, spaced};
use crate::base::words::short;
use crate::physics::line::modern::Envelope;
use crate::physics::line::{Line, Performance, Position};
use crate::report::{Chart, Mark, Series};

/// `None` for a line with no backflash.
pub fn rate_against_footing(found: &Performance) -> Option<Chart> {
    let mut points: Vec<(f64, f64)> = found
        .footings
        .iter()
        .map(|at| (at.resistance_ohm, at.uncut_backflash_per_100km_yr))
        .collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    points.dedup();
    let series = vec![Series::line("Backflash", points)];
    let title = "Backflash rate against footing resistance";
    found.footings.first().map(|_| {
        Chart::curves(title, "Footing resistance (Ω)", "Flashovers (per 100 km·yr)", series)
    })
}

/// The cross-section at the least stroke that flashes the most exposed phase over.
pub fn striking_arcs(line: &Line, found: &Performance) -> Option<Chart> {
    let exposures = &found.modern.as_ref()?.exposures;
    let worst = exposures
        .iter()
        .max_by(|a, b| a.flashovers_per_100km_yr().total_cmp(&b.flashovers_per_100km_yr()))?;
    let envelope = Envelope::of(line);
    let reach = envelope.reach(worst.phase - 1, worst.critical_ka);
    let (phases, wires) = (line.phases.len(), line.shield.wires.len());
    let (left_m, right_m) = extent(envelope.centres.iter().map(|at| at.x_m))?;
    let across = |level_m: &dyn Fn(f64) -> f64| {
        [left_m - 1.3 * reach.conductor_m, right_m + 1.3 * reach.conductor_m]
            .map(|x_m| (x_m, level_m(x_m)))
    };
    let (mut shielded, mut exposed) = (Vec::new(), Vec::new());
    for (index, centre) in envelope.centres.iter().enumerate() {
        let is_phase = index < phases;
        let own_reach = if is_phase { envelope.reach(index, worst.critical_ka) } else { reach };
        let Some((from_m, to_m)) = envelope.exposed_stretch_m(index, own_reach) else { continue };
        let rise_m =
            |x_m: f64| (reach.conductor_m.powi(2) - (x_m - centre.x_m).powi(2)).max(0.0).sqrt();
        let arc = spaced(from_m, to_m, 80).map(|x_m| (x_m, centre.height_m + rise_m(x_m)));
        if is_phase {
            exposed.push(Series::line("Exposed to a phase", arc));
            exposed.push(Series::new(
                "That width, on the ground",
                Mark::Dashed,
                [from_m, to_m].map(|x_m| (x_m, line.ground_m(x_m) + 2.0)),
            ));
        } else {
            shielded.push(Series::line("Taken by a shield", arc));
        }
    }
    let dots = |label: &str, centres: &[Position]| {
        Series::new(label, Mark::Dots, centres.iter().map(|at| (at.x_m, at.height_m)))
    };
    let mut series = [shielded, exposed].concat();
    series.extend([
        Series::new(
            "Taken by the ground",
            Mark::Dashed,
            across(&|x_m| envelope.ground_level_m(reach, x_m)),
        ),
        dots("Phases", &envelope.centres[..phases]),
        dots("Shield wires", &envelope.centres[phases..phases + wires]),
        dots("Neighbours", &envelope.centres[phases + wires..]),
        Series::line("Ground", across(&|x_m| line.ground_m(x_m))),
    ]);
    series.retain(|one| !one.points.is_empty());
    let (current, width) = (short(worst.critical_ka), short(worst.exposed_width_m));
    let title =
        format!("Striking arcs at {current} kA: phase {} is exposed over {width} m", worst.phase);
    Some(Chart {
        to_scale: true,
        ..Chart::curves(title, "Distance from the centreline (m)", "Mean height (m)", series)
    })
}
