//! The working of a line report.

use super::screens;
use crate::base::words::short;
use crate::physics::line::{Line, Method, Performance};
use crate::report::{RATE, Report, Table, row};

/// FLASH's screens, in FLASH's order.
pub fn add_classic(line: &Line, found: &Performance, report: &mut Report) {
    add_insulation(line, report);
    report
        .section("SHIELDING CALCULATION")
        .screen(screens::beta(line, found) + &screens::shield_angles(found));
    for footing in &found.footings {
        report.section("BACKFLASH CALCULATION").screen(screens::backflash(footing));
    }
    if found.circuits.len() > 1 {
        add_phases_and_circuits(found, report);
    }
    add_losses(found, report);
    let mut page = Report::default();
    add_backflash(line, found, &mut page);
    report.page_working = page.sections;
    report.final_screen = Some(screens::final_results(found));
}

pub fn add_modern(line: &Line, found: &Performance, report: &mut Report) {
    let Some(modern) = &found.modern else { return };
    add_insulation(line, report);
    report
        .section("Flashes (IEEE 1243, 4.1 and 4.3)")
        .figure("Ground flash density", found.flash_density_per_km2_yr, "per km²·yr")
        .figure("Flashes to the shield wires", found.flashes_per_100km_yr, RATE)
        .figure("Flashes to the phases", modern.strokes_to_phases_per_100km_yr, RATE);
    let columns = [
        ("Phase", ""),
        ("CFO", "kV"),
        ("Z", "Ω"),
        ("Critical", "kA"),
        ("Exposed", "m"),
        ("First strokes", RATE),
        ("Later strokes", RATE),
    ];
    let rows = modern.exposures.iter().map(|at| {
        row![
            at.phase,
            at.cfo_kv,
            at.phase_impedance_ohm,
            at.critical_ka,
            at.exposed_width_m,
            at.first_stroke_per_100km_yr,
            at.subsequent_stroke_per_100km_yr
        ]
    });
    report
        .section("Shielding failure flashovers (IEEE 1243, 5.2 and 5.3)")
        .table(Table::new(&columns, rows));
    if let Some(target) = &modern.target {
        report
            .section("Largest shielding angle that meets the target (IEEE 1243, 5.4)")
            .figure("With subsequent strokes", target.angle_deg, "deg")
            .figure("First strokes only", target.first_stroke_angle_deg, "deg");
    }
    add_backflash(line, found, report);
    add_phases_and_circuits(found, report);
    if line.phases.iter().any(|phase| phase.wood_m.is_some()) {
        report.section("Arc quenching in wood (IEEE 1243, 6.3)").figure(
            "Flashovers that cause an outage",
            modern.sustained_per_100km_yr,
            RATE,
        );
    }
    add_losses(found, report);
}

pub fn other_methods(found: &Performance) -> Option<Table> {
    let columns =
        [("By each method", ""), ("Backflash", RATE), ("Shielding failure", RATE), ("Total", RATE)];
    let rows = found.by_each_method.iter().map(|&(method, [backflash, shielding])| {
        row![method.name(), backflash, shielding, backflash + shielding]
    });
    (found.by_each_method.len() > 1).then(|| Table::new(&columns, rows))
}

/// The lengths that CFOs and discs stand for.
fn add_insulation(line: &Line, report: &mut Report) {
    if line.phases.iter().all(|phase| phase.insulation_m > 0.0) {
        return;
    }
    let rows = line.phases.iter().zip(1..).map(|(phase, number): (_, usize)| {
        let stated = phase.stated_insulation();
        row![number, format!("{} = {}", stated.key(), short(stated.value)), phase.length_m()]
    });
    report
        .section("Insulation")
        .table(Table::new(&[("Phase", ""), ("Given", ""), ("Length", "m")], rows));
}

fn add_backflash(line: &Line, found: &Performance, report: &mut Report) {
    if found.footings.is_empty() {
        return;
    }
    let has_tower = line.method != Method::Cigre;
    let columns = [
        ("Footing", "Ω"),
        ("Towers", "%"),
        ("Impulse", "Ω"),
        ("Least critical", "kA"),
        ("Backflash", RATE),
    ];
    let rows = found.footings.iter().map(|footing| {
        let least_ka =
            footing.phases.iter().map(|phase| phase.critical_ka).fold(f64::INFINITY, f64::min);
        row![
            footing.resistance_ohm,
            100.0 * footing.weight,
            footing.impulse_ohm,
            least_ka,
            footing.backflash_per_100km_yr
        ]
    });
    report
        .section(match line.method {
            Method::Cigre => "Backflash (CIGRE brochure 63, simplified)",
            Method::CigreFull => "Backflash (CIGRE brochure 63, with the tower and the next spans)",
            _ => "Backflash (IEEE 1243, 6.4 and B.2)",
        })
        .optional("Tower surge impedance", has_tower.then_some(found.tower_impedance_ohm), "Ω")
        .figure("Shield wires' surge impedance", found.shield_impedance_ohm, "Ω")
        .table(Table::new(&columns, rows));
}

fn add_phases_and_circuits(found: &Performance, report: &mut Report) {
    let columns = [
        ("Phase", ""),
        ("Circuit", ""),
        ("Backflash", RATE),
        ("Shielding failure", RATE),
        ("Total", RATE),
    ];
    let section = report.section("Uncut rates by phase and circuit (IEEE 1243, 8.5)");
    section.table(Table::new(
        &columns,
        found.phases.iter().map(|at| {
            row![
                at.phase,
                at.circuit,
                at.backflash_per_100km_yr,
                at.shielding_failure_per_100km_yr,
                at.total_per_100km_yr
            ]
        }),
    ));
    if found.circuits.len() > 1 {
        section.table(Table::new(
            &columns[1..],
            found.circuits.iter().map(|at| {
                row![
                    at.circuit,
                    at.backflash_per_100km_yr,
                    at.shielding_failure_per_100km_yr,
                    at.total_per_100km_yr
                ]
            }),
        ));
    }
}

fn add_losses(found: &Performance, report: &mut Report) {
    if let Some(losses) = &found.losses {
        report
            .section("Shield wire losses (IEEE 1243, 5.6)")
            .figure("Power", losses.shield_loss_kw_per_100km, "kW/100 km")
            .figure("Energy", losses.shield_loss_mwh_per_100km_yr, "MWh/100 km·yr");
    }
}
