//! The `station` study.

use crate::base::error::{Error, Faults, Result};
use crate::base::notes::Notes;
use crate::base::words::{listed, short};
use crate::physics::station::{self, CaseVoltages, Coordination, Insulation, Station, Surge};
use crate::report::{Cell, Chart, Column, Criterion, Figure, Mark, Report, Series, Table, row};
use crate::studies::agreement::SharedFacts;
use crate::studies::by_hand;
use crate::studies::drawings;
use crate::study::context::Context;
use crate::study::kind::{About, Definition, Group};

pub struct StationStudy;

impl Definition for StationStudy {
    type Input = Station;
    type Output = Coordination;
    const ABOUT: About = About {
        name: "station",
        title: "Station BIL",
        group: Group::Station,
        method: "simplified",
        source: "IEEE Std 1313.2-1999, 6.3.2 and 6.3.3",
        example: include_str!("../../../docs/examples/station.toml"),
    };

    fn check(station: &Station, faults: &mut Faults) {
        station::check(station, faults);
    }

    fn compute(
        station: &mut Station,
        context: &Context,
        notes: &mut Notes,
    ) -> Result<Coordination> {
        fill_in_line(station, context, notes)?;
        let mut found = station::coordinate(station, notes);
        if station.simulate {
            found.simulation = crate::physics::waves::station::compare(
                station,
                &found.cases[0],
                &context.progress,
                notes,
            )?;
        }
        Ok(found)
    }

    fn headline(_: &Station, found: &Coordination) -> Vec<Figure> {
        let mut figures = vec![
            Figure::new("arrester.current_ka", "Arrester current", found.arrester.current_ka),
            Figure::new("clearance_m", "Clearance", found.clearance_m),
            Figure::new("bus.selected_bil_kv", "Bus, selected BIL", found.bus.selected_bil_kv),
            Figure::new("bus.required_bil_kv", "Bus, required BIL", found.bus.required_bil_kv),
        ];
        if let Some(transformer) = &found.transformer {
            figures.push(Figure::new(
                "transformer.selected_bil_kv",
                "Transformer, selected BIL",
                transformer.winding.selected_bil_kv,
            ));
            figures.push(Figure::new(
                "transformer.required_bil_kv",
                "Transformer, required BIL",
                transformer.winding.required_bil_kv,
            ));
        }
        figures
    }

    fn describe(station: &Station, found: Coordination, report: &mut Report) {
        report.verdict = verdict(station, &found);
        report.criteria.extend(found.items().filter_map(|item| {
            Some(Criterion::at_least(
                format!("BIL of {}", item.name),
                item.given_bil_kv()?,
                item.required_bil_kv,
                "kV",
            ))
        }));
        report.drawings.push(drawings::station(station));
        add_surges(&found, report);
        add_voltages(station, &found.cases, report);
        let both = found
            .simulation
            .iter()
            .map(|at| row![at.name.as_str(), at.simplified_kv, at.simulated_kv]);
        report
            .section("Beside a simulation (IEEE 1313.2, 6.3.2.6)")
            .table(Table::new(&[("At", ""), ("Simplified", "kV"), ("Simulated", "kV")], both));
        add_levels(&found, report);
        let across = found
            .equipment
            .iter()
            .map(|item| row![item.insulation.name.as_str(), item.across_open_switch_kv]);
        let section =
            report.section("Open breaker and open switch (IEEE 1313.2, 6.3.2.2 and 3.1.4)");
        section.optional(
            "Years between flashovers of an open breaker",
            found.open_breaker_interval_yr,
            "yr",
        );
        section.table(Table::new(&[("Item", ""), ("Across it when open", "kV")], across));
        by_hand::station::add(station, &found, report);
        report.charts.push(chart(station, &found));
    }
}

fn fill_in_line(station: &mut Station, context: &Context, notes: &mut Notes) -> Result<()> {
    let line = &mut station.line;
    if let Some(file) = &line.file {
        let link = context.solved::<crate::studies::LineStudy>("line.file", file, notes)?;
        let (named, found) = (&link.input, &link.output);
        if line.backflash_per_100km_yr.is_none() && found.uncut_backflash_per_100km_yr <= 0.0 {
            let message = "missing; the line file gives no backflash, so give the rate of the shielded stretch next to the station";
            return Err(Error::at("line.backflash_per_100km_yr", message));
        }
        SharedFacts::of_study(Some(station.voltage_kv), Some(station.elevation_m))
            .add_line(file, named, notes);
        let backflash = Some(found.uncut_backflash_per_100km_yr);
        link.supply(
            "line.backflash_per_100km_yr",
            &mut line.backflash_per_100km_yr,
            backflash,
            notes,
        );
        link.supply("line.span_m", &mut line.span_m, Some(named.span_m), notes);
        link.supply("line.cfo_kv", &mut line.cfo_kv, Some(named.positive_cfo_kv()), notes);
        let mut bundle = line.bundle.map(f64::from);
        link.supply("line.bundle", &mut bundle, Some(named.conductor.bundle.into()), notes);
        line.bundle.get_or_insert(named.conductor.bundle);
        let shield_ohm = line.footing_ohm.and(found.shield_impedance_ohm);
        link.supply("line.shield_impedance_ohm", &mut line.shield_impedance_ohm, shield_ohm, notes);
    }
    line.bundle.get_or_insert(1);
    Ok(())
}

fn verdict(station: &Station, found: &Coordination) -> String {
    let level = |item: &Insulation| {
        item.selected_bil_kv.map_or(format!("{} beyond every standard level", item.name), |kv| {
            format!("{} {kv} kV", item.name)
        })
    };
    let main = found
        .transformer
        .iter()
        .map(|one| &one.winding)
        .chain(found.equipment.iter().take(4).map(|item| &item.insulation))
        .chain([&found.bus]);
    let levels = listed(&main.map(level).collect::<Vec<_>>(), "and");
    let mut verdict = format!(
        "For an MTBF of {} years the BILs are: {levels}. The clearance is {} m.",
        station.mtbf_yr,
        short(found.clearance_m)
    );
    let short_of: Vec<&str> = found
        .items()
        .filter(|item| item.margin_percent.is_some_and(|margin| margin < 0.0))
        .map(|item| item.name.as_str())
        .collect();
    if !short_of.is_empty() {
        verdict += &format!(" The given BIL is too low for: {}.", listed(&short_of, "and"));
    }
    verdict
}

fn add_surges(found: &Coordination, report: &mut Report) {
    let of_surge = |name: &str, whose: &str, surge: Surge| {
        row![
            name,
            whose,
            surge.return_period_yr,
            surge.distance_km,
            surge.steepness_kv_per_us,
            surge.crest_kv
        ]
    };
    let surges = found.cases.iter().flat_map(|one| {
        [
            of_surge(&one.case.name, "bus", one.case.bus_surge),
            of_surge(&one.case.name, "line", one.case.line_surge),
        ]
    });
    report
        .section("Incoming surge (IEEE 1313.2 eq. 33 to 39)")
        .table(Table::new(
            &[
                ("Case", ""),
                ("For the", ""),
                ("Once in", "yr"),
                ("From", "km"),
                ("Steepness", "kV/µs"),
                ("Crest", "kV"),
            ],
            surges,
        ))
        .figure("Opposing power-frequency voltage", found.power_frequency_kv, "kV")
        .optional("Tail time constant", found.tail_us, "µs")
        .figure("Shield wire that an unshielded line needs", found.shield_wire_length_km, "km");
}

fn add_voltages(station: &Station, cases: &[CaseVoltages], report: &mut Report) {
    let line = |label: &str, unit: &str, value: &dyn Fn(&CaseVoltages) -> Option<f64>| {
        let values: Vec<Cell> = cases.iter().map(|one| Cell::from(value(one))).collect();
        values.iter().any(|cell| *cell != Cell::Empty).then(|| [row![label, unit], values].concat())
    };
    let mut rows = vec![
        line("arrester current", "kA", &|one| Some(one.case.arrester.current_ka)),
        line("arrester", "kV", &|one| Some(one.case.arrester.discharge_kv)),
        line("junction, bus surge", "kV", &|one| Some(one.case.bus_junction_kv)),
        line("junction, line surge", "kV", &|one| Some(one.case.line_junction_kv)),
        line("transformer", "kV", &|one| one.transformer_kv),
    ];
    for (index, item) in station.equipment.iter().enumerate() {
        rows.push(line(&item.name, "kV", &|one| Some(one.equipment_kv[index])));
        rows.push(line(&format!("{}, its line out", item.name), "kV", &|one| {
            one.equipment_line_out_kv[index]
        }));
    }
    let columns = ["At", "Unit"]
        .into_iter()
        .chain(cases.iter().map(|one| one.case.name.as_str()))
        .map(Column::keyed);
    report
        .section("Voltages to ground (IEEE 1313.2 eq. 40 to 47)")
        .table(Table::of_rows(columns.collect(), rows.into_iter().flatten()));
}

fn add_levels(found: &Coordination, report: &mut Report) {
    let columns = [
        ("Item", ""),
        ("Governs", ""),
        ("Crest", "kV"),
        ("Required", "kV"),
        ("Standard", "kV"),
        ("Selected", "kV"),
    ];
    let levels = found.items().map(|at| {
        row![
            at.name.as_str(),
            at.governing_case.as_str(),
            at.crest_kv,
            at.required_bil_kv,
            at.standard_bil_kv,
            at.selected_bil_kv
        ]
    });
    let checked =
        found.items().filter(|at| at.margin_percent.is_some() || at.greatest_distance_m.is_some());
    let margins = checked
        .map(|at| row![at.name.as_str(), at.margin_percent, at.greatest_distance_m.flatten()]);
    report
        .section("BIL and clearance (IEEE 1313.2 eq. 48 to 52)")
        .table(Table::new(&columns, levels))
        .table(Table::new(
            &[("Item", ""), ("Margin of the given BIL", "%"), ("Greatest distance", "m")],
            margins,
        ))
        .optional(
            "Transformer's time to crest",
            found.transformer.as_ref().map(|one| one.time_to_crest_us),
            "µs",
        )
        .figure("Relative air density", found.relative_air_density, "")
        .figure("Clearance, to ground and between phases", found.clearance_m, "m");
}

fn chart(station: &Station, found: &Coordination) -> Chart {
    let transformer = station
        .transformer
        .iter()
        .zip(&found.transformer)
        .map(|(given, found)| (-given.distance_m, &found.winding));
    let equipment = station
        .equipment
        .iter()
        .zip(&found.equipment)
        .map(|(given, found)| (given.distance_m, &found.insulation));
    let mut items: Vec<(f64, &Insulation)> = transformer.chain(equipment).collect();
    items.sort_by(|a, b| a.0.total_cmp(&b.0));
    let dots = |label: &str, value: &dyn Fn(&Insulation) -> Option<f64>| {
        Series::new(
            label,
            Mark::Dots,
            items.iter().filter_map(|(at_m, item)| Some((*at_m, value(item)?))),
        )
    };
    let series = vec![
        dots("Crest", &|item| Some(item.crest_kv)),
        // Insulation stands more than its BIL of so short a surge, in the ratio of the crest to its need.
        dots("Crest that its BIL stands", &|item| {
            Some(
                item.crest_kv * item.given_bil_kv().or(item.selected_bil_kv)?
                    / item.required_bil_kv,
            )
        }),
        Series::new("Arrester", Mark::Dots, [(0.0, found.arrester.discharge_kv)]),
    ];
    let at_one_place = |alike: &[(f64, &Insulation)]| {
        let names: Vec<&str> = alike.iter().map(|(_, item)| item.name.as_str()).collect();
        ((alike[0].0, found.arrester.discharge_kv), names.join(", "))
    };
    let labels = items.chunk_by(|a, b| a.0 == b.0).map(at_one_place).collect();
    let chart = Chart::curves(
        "Stress and strength along the bus",
        "Distance from the arrester's junction, the transformer to the left (m)",
        "Voltage (kV)",
        series,
    );
    Chart { labels, ..chart }
}
