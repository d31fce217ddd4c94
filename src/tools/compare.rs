//! Several results side by side: many files, or one study by each of its methods.

use serde_json::{Map, Value, json};

use crate::base::error::{Error, Result};
use crate::base::notes::Weight;
use crate::base::words::{listed, significant};
use crate::report::{Cell, Column, Criterion, Data, Figure, Report, Table};
use crate::study::Study;
use crate::study::context::Context;
use crate::study::kind::Detail;

/// The name of every method at once.
pub const ALL_METHODS: &str = "all";

/// Methods that differ by more than this factor call for an explanation.
const WIDE_SPREAD: f64 = 2.0;

/// One of the results, with the file or method that it is known by.
pub struct Entrant {
    pub label: String,
    pub outcome: Result<Report>,
}

/// The study's result by each of its methods. A method that refuses the input is among them.
pub fn by_each_method(study: &Study, context: &Context) -> Vec<Entrant> {
    let by = |method: &String| {
        let mut study = study.clone();
        let outcome =
            study.set("method", method).and_then(|()| study.report(context, Detail::Whole));
        Entrant { label: method.clone(), outcome }
    };
    study.kind.methods().iter().map(by).collect()
}

/// Where the methods' main figures lie far apart: which differ most, and the main cause.
pub fn wide_spread(study: &Study, entrants: &[Entrant]) -> Option<String> {
    let figures = entrants.iter().filter_map(|entrant| {
        let report = entrant.outcome.as_ref().ok()?;
        Some((report.headline.last()?.exact()?, report))
    });
    let (most, higher) = figures.clone().max_by(|a, b| a.0.total_cmp(&b.0))?;
    let (least, lower) = figures.min_by(|a, b| a.0.total_cmp(&b.0))?;
    if most <= WIDE_SPREAD * least {
        return None;
    }
    let cause = (study.kind.main_cause)(&higher.inputs, &lower.inputs)?;
    let (most, least) = (significant(most, 3), significant(least, 3));
    Some(format!(
        "The methods differ by more than twofold: {} gives {most} and {} {least}. {cause}",
        higher.method, lower.method
    ))
}

/// The methods side by side. Fails only where none of them can run.
pub fn methods(study: &Study, context: &Context) -> Result<Report> {
    let entrants = by_each_method(study, context);
    context.progress.advance(0)?;
    let Some(first) = entrants.iter().find_map(|entrant| entrant.outcome.as_ref().ok()) else {
        // The last method refuses the least, so its faults are the input's own.
        let last = entrants.into_iter().filter_map(|entrant| entrant.outcome.err()).next_back();
        return Err(last.unwrap_or_else(|| {
            Error::at("method", format!("the {} study has only one", study.kind.about.name))
        }));
    };
    let mut report = side_by_side("method", &entrants);
    if let Some(warning) = wide_spread(study, &entrants) {
        report.notes.warn(warning);
    }
    (report.study, report.title, report.name) =
        (first.study, first.title.clone(), first.name.clone());
    report.method = ALL_METHODS.to_owned();
    report.inputs = first.inputs.clone();
    report.input_sheet.clone_from(&first.input_sheet);
    if let Some(sheet) = report.input_sheet.first_mut() {
        sheet.heading = format!("As {} took them", first.method);
    }
    report.drawings.extend(first.drawings.first().cloned());
    report.title_block = first.title_block.clone();
    report.inputs.as_object_mut().map(|inputs| inputs.shift_remove("method"));
    let results = entrants.iter().map(|entrant| {
        (entrant.label.clone(), entrant.outcome.as_ref().map_or(Value::Null, Report::to_json))
    });
    report.results = json!({ "methods": results.collect::<Map<_, _>>() });
    if let Some(figure) = first.headline.last() {
        let each = entrants.iter().filter_map(|entrant| {
            Some(format!(
                "{} by {}",
                entrant
                    .outcome
                    .as_ref()
                    .ok()?
                    .headline
                    .iter()
                    .find(|other| other.key == figure.key)?
                    .value,
                entrant.label
            ))
        });
        let unit =
            Some(figure.unit()).filter(|unit| !unit.is_empty()).map(|unit| format!(" ({unit})"));
        report.verdict = format!(
            "{}{}: {}.",
            figure.label,
            unit.unwrap_or_default(),
            listed(&each.collect::<Vec<_>>(), "and")
        );
    }
    Ok(report)
}

/// One summary of many files.
pub fn files(entrants: &[Entrant]) -> Report {
    let mut report = side_by_side("file", entrants);
    let failed = entrants.iter().filter(|entrant| entrant.outcome.is_err()).count();
    (report.study, report.title, report.method) =
        ("summary", "Summary".to_owned(), "as listed".to_owned());
    report.verdict = format!("{} of {} gave a result.", entrants.len() - failed, entrants.len());
    let results = entrants.iter().map(|entrant| {
        let mut result = entrant
            .outcome
            .as_ref()
            .map_or_else(|error| json!({ "error": error.to_string() }), Report::to_json);
        result["file"] = json!(entrant.label);
        result
    });
    report.results = json!({ "results": results.collect::<Vec<_>>() });
    let failing = entrants
        .iter()
        .filter(|one| one.outcome.as_ref().is_ok_and(|own| own.passes() == Some(false)));
    if let count @ 1.. = failing.count() {
        report.verdict += &format!(" Of those, {count} failed a criterion.");
    }
    if failed > 0 {
        let count = entrants.len() as f64;
        report.criteria.push(Criterion::at_least(
            "Files with a result",
            count - failed as f64,
            count,
            "",
        ));
    }
    report
}

fn side_by_side(label_key: &str, entrants: &[Entrant]) -> Report {
    let reports = || entrants.iter().filter_map(|entrant| entrant.outcome.as_ref().ok());
    let (mut figures, mut sources): (Vec<&Figure>, Vec<&str>) = (Vec::new(), Vec::new());
    for report in reports() {
        for figure in &report.headline {
            figures.extend(figures.iter().all(|known| known.key != figure.key).then_some(figure));
        }
        sources
            .extend((!sources.contains(&report.source.as_str())).then_some(report.source.as_str()));
    }
    let leading: &[&str] =
        if label_key == "method" { &["method"] } else { &[label_key, "name", "method"] };
    let rows: Vec<Vec<Cell>> = entrants
        .iter()
        .map(|entrant| {
            let report = entrant.outcome.as_ref().ok();
            let names = [
                Some(entrant.label.as_str()),
                report.map(|r| r.name.as_str()),
                report.map(|r| r.method.as_str()),
            ];
            let value = |key: &str| {
                Some(report?.headline.iter().find(|figure| figure.key == key)?.value.clone())
            };
            let values = figures.iter().map(|figure| value(&figure.key).unwrap_or_default());
            names.into_iter().take(leading.len()).map(Cell::from).chain(values).collect()
        })
        .collect();
    let table = |column: &dyn Fn(&Figure) -> Column| {
        let columns = leading
            .iter()
            .map(|&key| Column::keyed(key))
            .chain(figures.iter().map(|figure| column(figure)));
        Table::of_rows(columns.collect(), rows.clone())
    };
    let mut report = Report { source: sources.join("; "), ..Report::default() };
    report
        .section("Side by side")
        .table(table(&|figure| Column::new(&figure.label, figure.unit())));
    report.data = Some(Data { table: table(&|figure| Column::keyed(&figure.key)), json_key: None });
    for entrant in entrants {
        let label = &entrant.label;
        let criteria = entrant.outcome.iter().flat_map(|own| &own.criteria);
        report.criteria.extend(criteria.map(|one| one.of(label)));
        match &entrant.outcome {
            Ok(one) => one.notes.weighed().for_each(|(weight, note)| {
                let is_shared =
                    || reports().all(|other| other.notes().iter().any(|own| own == note));
                match weight == Weight::OnSource || is_shared() {
                    true => report.notes.add_as(weight, note),
                    false => report.notes.add_as(weight, format!("{label}: {note}")),
                }
            }),
            Err(error) => {
                error.faults().iter().take(3).for_each(|fault| {
                    report.notes.warn(format!("{label} gives no result: {fault}"))
                })
            }
        }
    }
    report
}
