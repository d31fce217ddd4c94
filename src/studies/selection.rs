//! The `line-insulation` and `station-insulation` studies.

use super::LineStudy;
use super::agreement::SharedFacts;
use super::contamination::ContaminationStudy;
use super::linked::Link;
use super::station::StationStudy;
use super::switching::{LineSwitchingStudy, StationSwitchingStudy};
use crate::base::error::{Error, Faults, Result};
use crate::base::notes::Notes;
use crate::base::words::short;
use crate::physics::contamination::Site;
use crate::physics::selection::line::{
    LONGEST_SEARCHED_M, LineInsulation, LineNeeds, insulation_for_rate_m,
};
use crate::physics::selection::station::{StationInsulation, StationNeeds};
use crate::physics::selection::{self, ContaminationNeed, Dimension};
use crate::report::{Criterion, Figure, Report, Table, row};
use crate::study::context::Context;
use crate::study::kind::{About, Definition, Group};

pub struct LineInsulationStudy;

impl Definition for LineInsulationStudy {
    type Input = LineNeeds;
    type Output = LineInsulation;
    const ABOUT: About = About {
        name: "line-insulation",
        title: "Line: final selection",
        group: Group::Switching,
        method: "largest need",
        source: "IEEE Std 1313.2-1999, 7.1",
        example: include_str!("../../docs/examples/line-insulation.toml"),
    };

    fn check(needs: &LineNeeds, faults: &mut Faults) {
        selection::line::check(needs, faults);
    }

    fn compute(
        needs: &mut LineNeeds,
        context: &Context,
        notes: &mut Notes,
    ) -> Result<LineInsulation> {
        let elevation_m = needs.lightning.as_ref().and_then(|need| need.elevation_m);
        let mut facts = SharedFacts::of_study(needs.voltage_kv, elevation_m);
        let site = fill_in_contamination(needs.contamination.as_mut(), &mut facts, context, notes)?;
        if let Some(site) = site.filter(|site| site.disc_length_mm != needs.disc_length_mm) {
            notes.warn(format!(
                "The contamination file has discs of {} mm and this study of {} mm. Its length is kept, so the count may not give its creepage.",
                short(site.disc_length_mm),
                short(needs.disc_length_mm)
            ));
        }
        if let Some(need) = &mut needs.switching
            && let Some(file) = &need.file
        {
            let link = context.solved::<LineSwitchingStudy>("switching.file", file, notes)?;
            let (line, found) = (&link.input, &link.output);
            facts.add(file, line.max_voltage_kv, Some(line.elevation_m), notes);
            facts.doubt_e2(file, found.stress.e2_kv, notes);
            take_gap(
                &link,
                "switching.strike_m",
                &mut need.strike_m,
                found.target.strike_m,
                notes,
            )?;
            if let Some(between) = &found.phase_phase {
                take_gap(
                    &link,
                    "switching.phase_spacing_m",
                    &mut need.phase_spacing_m,
                    between.target_spacing_m,
                    notes,
                )?;
            }
        }
        let mut lightning_m = needs.lightning.as_ref().and_then(|need| need.stated_length_m());
        if let Some(need) = &needs.lightning
            && let (Some(file), Some(target)) = (&need.file, need.target_per_100km_yr)
        {
            let line = &context.solved::<LineStudy>("lightning.file", file, notes)?.input;
            facts.add_line(file, line, notes);
            let message = format!(
                "no insulation up to {LONGEST_SEARCHED_M} m meets it; improve the footings or the shielding"
            );
            lightning_m = Some(
                insulation_for_rate_m(line, target)
                    .ok_or_else(|| Error::at("lightning.target_per_100km_yr", message))?,
            );
        }
        Ok(selection::line::select(needs, lightning_m, facts.voltage_kv(), notes))
    }

    fn headline(_: &LineNeeds, found: &LineInsulation) -> Vec<Figure> {
        vec![
            Figure::new("discs", "Discs", found.discs),
            Figure::new(
                "phase_spacing.selected_m",
                "Phase spacing",
                found.phase_spacing.selected_m,
            ),
            Figure::new(
                "strike_distance.selected_m",
                "Strike distance",
                found.strike_distance.selected_m,
            ),
            Figure::new(
                "string_length.selected_m",
                "Least string length",
                found.string_length.selected_m,
            ),
        ]
    }

    fn describe(needs: &LineNeeds, found: LineInsulation, report: &mut Report) {
        let dimensions = [
            ("Least string length", &found.string_length),
            ("Strike distance", &found.strike_distance),
            ("Phase spacing", &found.phase_spacing),
        ];
        let built_m = short(found.discs as f64 * needs.disc_length_mm / 1000.0);
        report.verdict = format!("The string has {} discs, which make {built_m} m.", found.discs);
        add_dimensions("IEEE 1313.2, 7.1", &dimensions, report);
        let length_m = found.string_length.selected_m.unwrap_or_default();
        super::by_hand::line_string(needs, length_m, found.discs, report);
    }
}

pub struct StationInsulationStudy;

impl Definition for StationInsulationStudy {
    type Input = StationNeeds;
    type Output = StationInsulation;
    const ABOUT: About = About {
        name: "station-insulation",
        title: "Station: final selection",
        group: Group::Station,
        method: "largest need",
        source: "IEEE Std 1313.2-1999, 7.2",
        example: include_str!("../../docs/examples/station-insulation.toml"),
    };

    fn check(needs: &StationNeeds, faults: &mut Faults) {
        selection::station::check(needs, faults);
    }

    fn compute(
        needs: &mut StationNeeds,
        context: &Context,
        notes: &mut Notes,
    ) -> Result<StationInsulation> {
        let mut facts = SharedFacts::of_study(Some(needs.max_voltage_kv), None);
        fill_in_contamination(needs.contamination.as_mut(), &mut facts, context, notes)?;
        if let Some(need) = &mut needs.lightning
            && let Some(file) = &need.file
        {
            let link = context.solved::<StationStudy>("lightning.file", file, notes)?;
            let (station, found) = (&link.input, &link.output);
            facts.add(file, Some(station.voltage_kv), Some(station.elevation_m), notes);
            let bil_kv = found.items().map(|item| item.required_bil_kv).reduce(f64::max);
            link.supply("lightning.bil_kv", &mut need.bil_kv, bil_kv, notes);
            link.supply(
                "lightning.clearance_m",
                &mut need.clearance_m,
                Some(found.clearance_m),
                notes,
            );
        }
        if let Some(need) = &mut needs.switching
            && let Some(file) = &need.file
        {
            let link = context.solved::<StationSwitchingStudy>("switching.file", file, notes)?;
            let (station, found) = (&link.input, &link.output);
            facts.add(file, station.max_voltage_kv, Some(station.elevation_m), notes);
            facts.doubt_e2(file, station.prospective_kv(), notes);
            let bsl_kv = found
                .phase_ground
                .bsl_kv
                .map(|kv| kv.max(found.internal_bsl_kv.unwrap_or_default()));
            let widest_m = found
                .phase_phase
                .0
                .iter()
                .try_fold(0.0, |widest_m, (_, gap)| Some(gap.clearance_m?.max(widest_m)));
            take_gap(&link, "switching.bsl_kv", &mut need.bsl_kv, bsl_kv, notes)?;
            take_gap(
                &link,
                "switching.clearance_m",
                &mut need.clearance_m,
                found.phase_ground.clearance_m,
                notes,
            )?;
            take_gap(
                &link,
                "switching.phase_clearance_m",
                &mut need.phase_clearance_m,
                widest_m,
                notes,
            )?;
        }
        Ok(selection::station::select(needs, notes))
    }

    fn headline(_: &StationNeeds, found: &StationInsulation) -> Vec<Figure> {
        vec![
            Figure::new("clearance.selected_m", "Clearance to ground", found.clearance.selected_m),
            Figure::new(
                "phase_clearance.selected_m",
                "Clearance between phases",
                found.phase_clearance.selected_m,
            ),
            Figure::new("bsl_kv", "BSL", found.bsl_kv),
            Figure::new("bil_kv", "BIL", found.bil_kv),
        ]
    }

    fn describe(_: &StationNeeds, found: StationInsulation, report: &mut Report) {
        let levels = [
            ("BIL", found.bil_kv, found.bil_governed_by),
            ("BSL", found.bsl_kv, found.bsl_governed_by),
        ];
        let said: Vec<String> = levels
            .iter()
            .filter_map(|&(name, kv, cause)| Some(format!("{name} {} kV ({}).", kv?, cause?)))
            .collect();
        report.criteria.extend(
            said.is_empty()
                .then(|| Criterion::at_least("Standard levels that meet the needs", 0.0, 1.0, "")),
        );
        report.verdict = if said.is_empty() {
            "No standard level meets the needs.".to_owned()
        } else {
            said.join(" ")
        };
        report
            .section("Levels (IEEE 1313.2, 7.2, Tables 11 and 24)")
            .table(Table::new(
                &[("Level", ""), ("Selected", "kV"), ("Governs", "")],
                levels.map(|(name, kv, cause)| row![name, kv, cause]),
            ))
            .optional(
                "IEC clearance for that BIL, rod to structure",
                found.iec_rod_clearance_m,
                "m",
            )
            .optional(
                "IEC clearance for that BIL, conductor to structure",
                found.iec_conductor_clearance_m,
                "m",
            )
            .optional("Creepage", found.creepage_mm, "mm");
        let dimensions = [
            ("To ground", &found.clearance),
            ("Between phases", &found.phase_clearance),
            ("Insulator length", &found.insulator_length),
        ];
        add_dimensions("IEEE 1313.2, 7.2", &dimensions, report);
    }
}

/// Takes a figure from a switching study, which has none where no gap is enough.
fn take_gap<D: Definition>(
    link: &Link<'_, D>,
    key: &str,
    typed: &mut Option<f64>,
    linked: Option<f64>,
    notes: &mut Notes,
) -> Result<()> {
    link.supply(key, typed, linked, notes);
    let message = "no air gap can meet that study's stress; lower the overvoltage";
    typed.map(drop).ok_or_else(|| Error::at("switching.file", message))
}

/// Gives the site of the linked study, where there is one.
fn fill_in_contamination(
    need: Option<&mut ContaminationNeed>,
    facts: &mut SharedFacts,
    context: &Context,
    notes: &mut Notes,
) -> Result<Option<Site>> {
    let Some(need) = need else { return Ok(None) };
    let Some(file) = &need.file else {
        need.rule.get_or_insert_default();
        return Ok(None);
    };
    let link = context.solved::<ContaminationStudy>("contamination.file", file, notes)?;
    let (site, found) = (&link.input, &link.output);
    facts.add(file, Some(site.max_voltage_kv), Some(site.elevation_m), notes);
    let message =
        "this rule needs a deposit, which that file does not give; choose iec, or leave it out";
    let asked = found
        .by(*need.rule.get_or_insert(found.main_rule()))
        .ok_or_else(|| Error::at("contamination.rule", message))?;
    link.supply("contamination.length_m", &mut need.length_m, Some(asked.string_length_m), notes);
    link.supply("contamination.creepage_mm", &mut need.creepage_mm, Some(asked.creepage_mm), notes);
    Ok(Some(site.clone()))
}

/// Adds the dimensions to the verdict, and their table to the working.
fn add_dimensions(clause: &str, dimensions: &[(&str, &Dimension)], report: &mut Report) {
    report.verdict.extend(dimensions.iter().filter_map(|(name, at)| {
        Some(format!(" {name} {} m ({}).", short(at.selected_m?), at.governed_by?))
    }));
    let columns = [
        ("Dimension", ""),
        ("Lightning", "m"),
        ("Switching", "m"),
        ("Contamination", "m"),
        ("Code", "m"),
        ("Governs", ""),
    ];
    let rows = dimensions.iter().map(|&(name, at)| {
        row![
            name,
            at.lightning_m,
            at.switching_m,
            at.contamination_m,
            at.safety_code_m,
            at.governed_by
        ]
    });
    report
        .section(format!("The largest need governs ({clause})"))
        .table(Table::new(&columns, rows));
}
