//! The `contamination` study.

use crate::base::error::{Faults, Result};
use crate::base::math::{extent, spaced};
use crate::base::notes::Notes;
use crate::base::words::{short, significant};
use crate::physics::contamination::{self, Requirement, Rule, Site, Strings};
use crate::report::{Chart, Criterion, Figure, Mark, Report, Series, Table, row};
use crate::studies::by_hand;
use crate::study::context::Context;
use crate::study::kind::{About, Definition, Group};

const RULES: [(Rule, &str); 5] = [
    (Rule::Ieee, "IEEE"),
    (Rule::SaltFog, "CIGRE salt fog"),
    (Rule::Kieselguhr, "CIGRE Kieselguhr"),
    (Rule::FogWithstand, "CIGRE fog withstand"),
    (Rule::Iec, "IEC"),
];

pub struct ContaminationStudy;

impl Definition for ContaminationStudy {
    type Input = Site;
    type Output = Strings;
    const ABOUT: About = About {
        name: "contamination",
        title: "Contamination",
        group: Group::Station,
        method: "deterministic",
        source: "IEEE Std 1313.2-1999, 6.1",
        example: include_str!("../../docs/examples/contamination.toml"),
    };

    fn check(site: &Site, faults: &mut Faults) {
        if site.deposit_mg_per_cm2().or(site.given_creepage_mm_per_kv()).is_none()
            && site.iec_level.is_none()
        {
            faults.add(
                "esdd_mg_per_cm2",
                "missing; give it, conductivity_microsiemens, salinity_kg_per_m3, iec_level, creepage_to_ground_mm_per_kv or creepage_between_phases_mm_per_kv",
            );
        }
    }

    fn compute(site: &mut Site, _: &Context, notes: &mut Notes) -> Result<Strings> {
        Ok(contamination::strings(site, notes))
    }

    fn headline(_: &Site, found: &Strings) -> Vec<Figure> {
        let (key, name, need) =
            found.ieee.map_or(("iec", "IEC", found.iec), |need| ("ieee", "IEEE", need));
        let strength = found.switching.map(|switching| {
            Figure::new("switching.strength_kv", "Switching strength left", switching.strength_kv)
        });
        let string = [
            Figure::new(
                format!("{key}.creepage_mm"),
                format!("Creepage, {name}"),
                need.creepage_mm,
            ),
            Figure::new(format!("{key}.discs"), format!("Discs, {name}"), need.discs),
            Figure::new(
                format!("{key}.unrounded_discs"),
                format!("Discs, {name}, unrounded"),
                need.unrounded_discs,
            ),
        ];
        strength.into_iter().chain(string).collect()
    }

    fn describe(site: &Site, found: Strings, report: &mut Report) {
        report.verdict = verdict(&found);
        let needed = found.ieee.unwrap_or(found.iec).discs as f64;
        report.criteria.extend(
            site.discs.map(|discs| Criterion::at_least("Discs as given", discs.into(), needed, "")),
        );
        let severity = report.section("Severity and stress (IEEE 1313.2, 6.1.2 and 6.1.3)");
        if found.esdd_mg_per_cm2.is_some() {
            severity
                .figure("Salt deposit", found.esdd_mg_per_cm2, "mg/cm²")
                .figure("IEEE class", found.ieee_class, "")
                .figure("CIGRE class", found.cigre_class, "");
        }
        severity.figure("Temporary overvoltage", found.overvoltage_pu, "pu").figure(
            "Design voltage, rms to ground",
            found.design_voltage_kv,
            "kV",
        );
        let is_given = site.given_creepage_mm_per_kv().is_some();
        let rows = RULES.into_iter().filter_map(|(rule, name)| {
            let need = found.by(rule)?;
            Some(row![
                if rule == Rule::Iec && is_given { "Given creepage" } else { name },
                need.creepage_mm_per_kv,
                need.creepage_mm,
                need.unrounded_discs,
                need.discs,
                need.string_length_m
            ])
        });
        let columns = [
            ("Rule", ""),
            ("To ground", "mm/kV"),
            ("Creepage", "mm"),
            ("Unrounded", ""),
            ("Discs", ""),
            ("Length", "m"),
        ];
        report
            .section("Strings (IEEE 1313.2, 6.1.4 to 6.1.6 and 6.1.9)")
            .table(Table::new(&columns, rows));
        by_hand::contamination::add(site, &found, report);
        report.charts.push(chart(site, &found));
        let Some(switching) = found.switching else { return };
        report
            .section(format!(
                "Switching strength of {} contaminated discs (IEEE 1313.2, 6.1.8 and 3.1.3.5)",
                switching.discs
            ))
            .figure("Crest that it holds", switching.strength_kv, "kV")
            .figure("In per unit", switching.strength_pu, "pu")
            .figure("Surge at a fault's start", switching.fault_inception_pu, "pu")
            .figure("Surge at its clearing", switching.fault_clearing_pu, "pu");
    }
}

fn verdict(found: &Strings) -> String {
    let Some(ieee) = found.ieee else {
        let need = found.iec;
        return format!(
            "A creepage of {} mm per kV to ground, which is {} per kV between phases, needs {} discs, a string of {} m.",
            significant(need.creepage_mm_per_kv, 3),
            significant(need.creepage_mm_per_kv / 3.0_f64.sqrt(), 3),
            need.discs,
            short(need.string_length_m)
        );
    };
    let counts = RULES.iter().filter_map(|&(rule, _)| Some(found.by(rule)?.discs as f64));
    let (fewest, most) = extent(counts).unwrap_or_default();
    format!(
        "The IEEE rule needs {} discs, a string of {} m. The five rules range from {fewest} to {most} discs.",
        ieee.discs,
        short(ieee.string_length_m)
    )
}

fn chart(site: &Site, found: &Strings) -> Chart {
    match found.esdd_mg_per_cm2.zip(found.ieee) {
        Some((esdd, ieee)) => against_deposit(site, esdd, ieee.unrounded_discs),
        None => against_creepage(found.iec),
    }
}

fn against_creepage(need: Requirement) -> Chart {
    let own = (need.creepage_mm_per_kv, need.unrounded_discs);
    let ends =
        [own.0.min(20.0), own.0.max(60.0)].map(|mm_per_kv| (mm_per_kv, own.1 * mm_per_kv / own.0));
    Chart::curves(
        "Discs against creepage",
        "Creepage (mm per kV to ground)",
        "Discs (count, unrounded)",
        vec![Series::line("These discs", ends), Series::new("This site", Mark::Dots, [own])],
    )
}

fn against_deposit(site: &Site, own_mg_per_cm2: f64, own_discs: f64) -> Chart {
    let at = |esdd: f64| {
        let mut other = Site {
            esdd_mg_per_cm2: Some(esdd),
            iec_level: None,
            creepage_to_ground_mm_per_kv: None,
            creepage_between_phases_mm_per_kv: None,
            ..site.clone()
        };
        (esdd, contamination::strings(&mut other, &mut Notes::default()))
    };
    let severities: Vec<(f64, Strings)> =
        spaced(0.01, own_mg_per_cm2.max(0.4), 157).map(at).collect();
    let curves = RULES.map(|(rule, name)| {
        Series::line(
            name,
            severities
                .iter()
                .filter_map(|(esdd, strings)| Some((*esdd, strings.by(rule)?.unrounded_discs))),
        )
    });
    let own = Series::new("This site", Mark::Dots, [(own_mg_per_cm2, own_discs)]);
    Chart::curves(
        "Discs against severity",
        "Salt deposit (mg/cm²)",
        "Discs (count, unrounded)",
        curves.into_iter().chain([own]).collect(),
    )
}
