//! The `station-switching` study.

use super::{stress_against_strength, surge_link};
use crate::base::error::{Faults, Result};
use crate::base::notes::Notes;
use crate::base::words::short;
use crate::physics::switching::station::{self, Insulation, SwitchedStation};
use crate::report::{Criterion, Figure, Mark, Report, Table, row};
use crate::studies::by_hand;
use crate::study::context::Context;
use crate::study::kind::{About, Definition, Group};

pub struct StationSwitchingStudy;

impl Definition for StationSwitchingStudy {
    type Input = SwitchedStation;
    type Output = Insulation;
    const ABOUT: About = About {
        name: "station-switching",
        title: "Station BSL",
        group: Group::Switching,
        method: "tabled ratios",
        source: "IEEE Std 1313.2-1999, 6.2.3 and 6.2.4",
        example: include_str!("../../../docs/examples/station-switching.toml"),
    };

    fn check(station: &SwitchedStation, faults: &mut Faults) {
        let has_none = station.e2_kv.is_none() && station.surge_file.is_none();
        faults.add_where([(has_none, "e2_kv", "missing; give it, or surge_file")]);
    }

    fn compute(
        station: &mut SwitchedStation,
        context: &Context,
        notes: &mut Notes,
    ) -> Result<Insulation> {
        surge_link::supply_station(station, context, notes)?;
        station::insulation(station, notes)
    }

    fn headline(_: &SwitchedStation, found: &Insulation) -> Vec<Figure> {
        let ground = &found.phase_ground;
        let installed = found.installed_ssfor_per_operation.map(|rate| {
            Figure::new("installed_ssfor_per_operation", "Flashovers of the installed BSLs", rate)
        });
        let internal = found
            .internal_bsl_kv
            .map(|kv| Figure::new("internal_bsl_kv", "Required BSL, internal", kv));
        let clearance =
            Figure::new("phase_ground.clearance_m", "Clearance to ground", ground.clearance_m);
        [
            installed,
            Some(clearance),
            internal,
            Some(Figure::new("phase_ground.bsl_kv", "Required BSL, external", ground.bsl_kv)),
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    fn describe(station: &SwitchedStation, found: Insulation, report: &mut Report) {
        if station.sigma_per_e2.is_some() || !station.is_like_table_9() {
            report.method = "stress-strength integral".to_owned();
        }
        report.criteria.extend(found.installed_ssfor_per_operation.map(|rate| {
            Criterion::at_most(
                "Flashovers as installed",
                rate,
                station.ssfor_per_operation,
                "per operation",
            )
        }));
        let ground = &found.phase_ground;
        let standard = ground
            .standard_bsl_kv
            .map_or("no standard level reaches it".to_owned(), |kv| format!("standard: {kv} kV"));
        report.verdict = ground.bsl_kv.zip(ground.clearance_m).map_or(
            "No air gap can meet this stress; it must be lowered.".to_owned(),
            |(bsl_kv, clearance_m)| {
                format!(
                    "External insulation needs a BSL of {} kV ({standard}) and {} m to ground.",
                    short(bsl_kv),
                    short(clearance_m)
                )
            },
        );
        report
            .section("To ground (IEEE 1313.2, 6.2.3)")
            .figure("E2", found.e2_kv, "kV")
            .figure("V3/E2", ground.v3_per_e2, "")
            .figure("V3", ground.v3_kv, "kV")
            .figure("CFO", ground.cfo_kv, "kV")
            .figure("Required BSL", ground.bsl_kv, "kV")
            .figure("Standard BSL", ground.standard_bsl_kv, "kV")
            .figure("Clearance", ground.clearance_m, "m")
            .figure("Post insulator height", ground.post_height_m, "m")
            .optional("Internal insulation, required BSL", found.internal_bsl_kv, "kV")
            .optional("Internal insulation, standard BSL", found.internal_standard_bsl_kv, "kV");
        let gaps = found
            .phase_phase
            .0
            .iter()
            .map(|(_, at)| row![at.gap, at.v30_per_e2z, at.cfo0_kv, at.bsl_kv, at.clearance_m]);
        report
            .section("Between phases (IEEE 1313.2, 6.2.4)")
            .figure("E2z", found.e2z_kv, "kV")
            .table(Table::new(
                &[("Gap", ""), ("V30/E2z", ""), ("CFO0", "kV"), ("BSL", "kV"), ("Clearance", "m")],
                gaps,
            ));
        by_hand::switching::add_station(station, &found, report);
        report.charts.push(stress_against_strength(
            station.stress(),
            &station.gaps(),
            &[("Strength: flashover in the station", Mark::Line, ground.cfo_kv)],
        ));
    }
}
