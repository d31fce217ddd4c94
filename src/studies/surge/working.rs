//! The tables behind the verdict.

use super::place;
use crate::base::notes::Notes;
use crate::physics::surge::{Closing, Overvoltages};
use crate::report::{Report, Table, row};

pub fn add(study: &Closing, found: &Overvoltages, report: &mut Report) {
    add_line(study, found, report);
    add_points(found, report);
    add_arresters(found, report);
    add_worst_operation(found, report);
    add_convergence(found, report);
    if found.operations > 1 {
        add_typical(found, report);
        add_handover(found, report);
    }
}

fn add_line(study: &Closing, found: &Overvoltages, report: &mut Report) {
    let rows = [("Positive", found.line.positive), ("Zero", found.line.zero)].map(|(name, one)| {
        row![name, one.r_ohm_per_km, one.x_ohm_per_km, one.c_nf_per_km, one.surge_impedance_ohm]
    });
    let columns =
        [("Sequence", ""), ("R", "Ω/km"), ("X", "Ω/km"), ("C", "nF/km"), ("Surge impedance", "Ω")];
    let compensation_percent = Some(found.compensation_percent).filter(|&percent| percent > 0.0);
    report
        .section(format!("The line at {} Hz", study.frequency_hz))
        .table(Table::new(&columns, rows))
        .figure("1 pu", found.base_kv, "kV")
        .figure("Open end, after the surge", found.steady_pu, "pu")
        .optional("Reactors over charging power", compensation_percent, "%");
}

fn add_points(found: &Overvoltages, report: &mut Report) {
    let rows = found.points.iter().map(|point| {
        let peaks = point.case_peak;
        row![
            point.position,
            peaks.e2_pu,
            point.share,
            peaks.tail_sigma_pu,
            peaks.mean_pu,
            peaks.sigma_pu,
            peaks.e2_normal_pu,
            peaks.max_pu
        ]
    });
    let columns = [
        ("Position", ""),
        ("E2", "pu"),
        ("Share", ""),
        ("Tail σ", "pu"),
        ("Mean", "pu"),
        ("σ", "pu"),
        ("Normal E2", "pu"),
        ("Highest", "pu"),
    ];
    report
        .section("Each operation's highest phase (IEEE 1313.2, 3.1.3.2)")
        .table(Table::new(&columns, rows));
    let rows = found.points.iter().map(|point| {
        let (each, between) = (point.phase_peak, point.phase_phase);
        row![
            point.position,
            each.e2_pu,
            each.mean_pu,
            between.e2_pu,
            between.mean_pu,
            between.max_pu
        ]
    });
    let columns = [
        ("Position", ""),
        ("Phase E2", "pu"),
        ("Mean", "pu"),
        ("E2 between phases", "pu"),
        ("Mean", "pu"),
        ("Highest", "pu"),
    ];
    report
        .section("All three phases, and the highest pair (IEEE 1313.2, 3.1.3.3)")
        .table(Table::new(&columns, rows));
}

fn add_arresters(found: &Overvoltages, report: &mut Report) {
    let rows = found
        .arresters
        .iter()
        .map(|one| row![one.position, one.max_current_ka, one.max_energy_kj, one.mean_energy_kj]);
    let columns = [
        ("Position", ""),
        ("Highest current", "kA"),
        ("Highest energy", "kJ"),
        ("Mean energy", "kJ"),
    ];
    report.section("The most loaded arrester of each set").table(Table::new(&columns, rows));
}

fn add_worst_operation(found: &Overvoltages, report: &mut Report) {
    let worst = &found.worst_operation;
    let section = report
        .section("The worst operation")
        .figure("Number", worst.number, "")
        .figure(format!("Crest {}", place(found.worst_position)), worst.peak_pu, "pu")
        .figure("Phase a past its crest at time 0", worst.angle_deg, "deg");
    for (pole, time_ms) in ["a", "b", "c"].into_iter().zip(worst.closing_ms) {
        section.figure(format!("First contact of pole {pole}"), time_ms, "ms");
    }
}

fn add_convergence(found: &Overvoltages, report: &mut Report) {
    let tested = found.convergence;
    let hundredths = |percent: f64| (100.0 * percent).round() / 100.0;
    let rows =
        [("Half the step, twice the sections", tested.finer), ("A longer duration", tested.longer)]
            .map(|(trial, change)| {
                row![trial, hundredths(change.e2_percent), hundredths(change.anywhere_percent)]
            });
    report
        .section("Convergence")
        .figure("Operations", found.operations, "")
        .optional("Standard error of E2", found.e2_standard_error_pu, "pu")
        .figure("Sections", found.sections, "")
        .figure("Step", found.step_us, "µs")
        .figure("Operations near E2 that are run again", tested.operations, "")
        .table(Table::new(
            &[("With", ""), ("Change at the worst place", "%"), ("Largest change", "%")],
            rows,
        ));
}

fn add_typical(found: &Overvoltages, report: &mut Report) {
    let rows = [
        ("E2, in pu", found.e2_pu, found.typical.e2_pu),
        ("Deviation over E2", found.sigma_per_e2, found.typical.sigma_per_e2),
        ("Profile", found.profile, found.typical.profile),
    ];
    report.section("Beside typical reclosing without arresters (IEEE 1313.2, Table 1)").table(
        Table::new(
            &[("Figure", ""), ("Simulated", ""), ("Typical from", ""), ("to", "")],
            rows.map(|(label, own, [least, most])| row![label, own, least, most]),
        ),
    );
}

fn add_handover(found: &Overvoltages, report: &mut Report) {
    // The notes on held values belong to the study that takes them.
    let unused = &mut Notes::default();
    let (line, station) = (found.for_line(unused), found.for_station(unused));
    let least_share = line.profile_points.iter().map(|point| point.share).reduce(f64::min);
    report
        .section("What line-switching takes")
        .figure("E2", line.e2_kv, "kV")
        .figure("Deviation over E2", line.sigma_per_e2, "")
        .figure("Least share of the profile", least_share, "")
        .figure("Between phases, over E2", line.e2_ratio, "");
    report
        .section("What station-switching takes")
        .figure(format!("E2 {}", place(station.position)), station.e2_kv, "kV")
        .figure("Deviation over E2", station.sigma_per_e2, "")
        .figure("Already lowered by arresters", station.includes_arresters, "");
}
