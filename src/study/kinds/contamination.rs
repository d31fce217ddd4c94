//! The `contamination` study.

use crate::contamination::{self, Rule, Site, Strings};
use crate::error::{Faults, Result};
use crate::math::spaced;
use crate::notes::Notes;
use crate::report::{Chart, Figure, Mark, Report, Series, Table, row};
use crate::study::context::Context;
use crate::study::kind::{About, Definition, Group};
use crate::words::short;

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
        example: include_str!("../../../docs/examples/contamination.toml"),
    };

    fn check(site: &Site, faults: &mut Faults) {
        if site.deposit_mg_per_cm2().is_none() {
            faults.add(
                "esdd_mg_per_cm2",
                "missing; give it, conductivity_microsiemens or salinity_kg_per_m3",
            );
        }
    }

    fn compute(site: &mut Site, _: &Context, notes: &mut Notes) -> Result<Strings> {
        Ok(contamination::strings(site, notes))
    }

    fn headline(_: &Site, found: &Strings) -> Vec<Figure> {
        vec![
            Figure::new(
                "switching.strength_kv",
                "Switching strength left",
                found.switching.strength_kv,
            ),
            Figure::new("ieee.creepage_mm", "Creepage, IEEE", found.ieee.creepage_mm),
            Figure::new("ieee.discs", "Discs, IEEE", found.ieee.discs),
            Figure::new(
                "ieee.unrounded_discs",
                "Discs, IEEE, unrounded",
                found.ieee.unrounded_discs,
            ),
        ]
    }

    fn describe(site: &Site, found: Strings, report: &mut Report) {
        let counts = RULES.map(|(rule, _)| found.by(rule).discs);
        let (fewest, most) = (counts.iter().min().unwrap_or(&0), counts.iter().max().unwrap_or(&0));
        report.verdict = format!(
            "The IEEE rule needs {} discs, a string of {} m. The five rules range from {fewest} to {most} discs.",
            found.ieee.discs,
            short(found.ieee.string_length_m)
        );
        report
            .section("Severity and stress (IEEE 1313.2, 6.1.2 and 6.1.3)")
            .figure("Salt deposit", found.esdd_mg_per_cm2, "mg/cm²")
            .figure("IEEE class", found.ieee_class, "")
            .figure("CIGRE class", found.cigre_class, "")
            .figure("Temporary overvoltage", found.overvoltage_pu, "pu")
            .figure("Design voltage, rms to ground", found.design_voltage_kv, "kV");
        let rows = RULES.map(|(rule, name)| {
            let need = found.by(rule);
            row![
                name,
                need.creepage_mm_per_kv,
                need.creepage_mm,
                need.unrounded_discs,
                need.discs,
                need.string_length_m
            ]
        });
        let columns = [
            ("Rule", ""),
            ("Specific", "mm/kV"),
            ("Creepage", "mm"),
            ("Unrounded", ""),
            ("Discs", ""),
            ("Length", "m"),
        ];
        report
            .section("Strings (IEEE 1313.2, 6.1.4 to 6.1.6 and 6.1.9)")
            .table(Table::new(&columns, rows));
        let switching = found.switching;
        report
            .section(format!(
                "Switching strength of {} contaminated discs (IEEE 1313.2, 6.1.8 and 3.1.3.5)",
                switching.discs
            ))
            .figure("Crest that it holds", switching.strength_kv, "kV")
            .figure("In per unit", switching.strength_pu, "pu")
            .figure("Surge at a fault's start", switching.fault_inception_pu, "pu")
            .figure("Surge at its clearing", switching.fault_clearing_pu, "pu");
        report.charts.push(chart(site, &found));
    }
}

fn chart(site: &Site, found: &Strings) -> Chart {
    let at = |esdd: f64| {
        let mut other = Site { esdd_mg_per_cm2: Some(esdd), iec_level: None, ..site.clone() };
        (esdd, contamination::strings(&mut other, &mut Notes::default()))
    };
    let severities: Vec<(f64, Strings)> =
        spaced(0.01, found.esdd_mg_per_cm2.max(0.4), 157).map(at).collect();
    let curves = RULES.map(|(rule, name)| {
        Series::line(
            name,
            severities.iter().map(|(esdd, strings)| (*esdd, strings.by(rule).unrounded_discs)),
        )
    });
    let own =
        Series::new("This site", Mark::Dots, [(found.esdd_mg_per_cm2, found.ieee.unrounded_discs)]);
    Chart::curves(
        "Discs against severity",
        "Salt deposit (mg/cm²)",
        "Discs (count, unrounded)",
        curves.into_iter().chain([own]).collect(),
    )
}
