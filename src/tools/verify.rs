//! The published cases, computed afresh and set beside their sources.

use include_dir::{Dir, include_dir};
use rayon::prelude::*;
use serde::Deserialize;
use serde_json::json;

use crate::base::error::{Error, Result};
use crate::dta::ChosenLayout;
use crate::report::{Cell, Column, Data, Figure, Report, Table, row};
use crate::study::Study;
use crate::study::context::Context;
use crate::study::kind::Detail;
use crate::text::{CodePage, decode};

/// Study files, and CSV tables of the figures that they must give.
static PUBLISHED: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/tests/published");

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    /// Empty for a figure whose inputs the source does not give.
    file: String,
    /// `KEY=VALUE` changes to that file, parted by `;`.
    set: String,
    key: String,
    printed: Option<f64>,
    /// By another program, or from the source's equations apart from this code.
    recomputed: Option<f64>,
    tolerance: f64,
    status: Status,
    source: String,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "kebab-case")]
enum Status {
    /// We must give the printed figure.
    Printed,
    /// Nothing is printed; we must give the recomputed figure.
    Independent,
    /// The printed figure is a misprint.
    Erratum,
    /// The printed figure does not follow from the source's own equations and inputs.
    NotReproduced,
}

const MISMATCH: &str = "MISMATCH";

impl Case {
    fn verdict(&self, computed: Option<f64>) -> &'static str {
        let expected = if self.status == Status::Printed { self.printed } else { self.recomputed };
        let agrees = expected
            .zip(computed)
            .is_some_and(|(expected, computed)| (computed - expected).abs() <= self.tolerance);
        match self.status {
            Status::NotReproduced if agrees || self.file.is_empty() => "not reproduced",
            _ if !agrees => MISMATCH,
            Status::Erratum => "erratum",
            _ => "pass",
        }
    }

    fn run(&self) -> Result<Report> {
        let file = PUBLISHED
            .get_file(&self.file)
            .ok_or_else(|| Error::new("not among the published cases"))?;
        let text = decode(file.contents(), CodePage::Dos437)?;
        let mut study = match self.file.ends_with(".toml") {
            true => Study::from_toml(&text)?,
            false => {
                Study::from_dta(&text, &ChosenLayout { layout: Default::default(), file: None })?
            }
        };
        for (key, value) in self.set.split(';').filter_map(|change| change.split_once('=')) {
            study.set(key, value)?;
        }
        study.report(&Context::default(), Detail::Results)
    }
}

fn cases() -> Result<Vec<Case>> {
    let tables =
        PUBLISHED.files().filter(|file| crate::text::files::has_ending(file.path(), "csv"));
    let rows =
        tables.flat_map(|table| csv::Reader::from_reader(table.contents()).into_deserialize());
    rows.map(|row| row.map_err(|error| Error::new(error.to_string()))).collect()
}

/// The record, and how many of its figures are mismatches.
pub fn verify() -> Result<(Report, usize)> {
    Ok(record(&cases()?))
}

fn record(cases: &[Case]) -> (Report, usize) {
    let mut report = Report {
        study: "verify",
        title: "Verification record".to_owned(),
        method: "verify".to_owned(),
        source: "the published cases built into this program".to_owned(),
        ..Report::default()
    };
    let runs: Vec<&[Case]> =
        cases.chunk_by(|a, b| (&a.file, &a.set) == (&b.file, &b.set)).collect();
    let outcomes: Vec<Option<Result<Report>>> =
        runs.par_iter().map(|run| (!run[0].file.is_empty()).then(|| run[0].run())).collect();
    let mut checked: Vec<(&Case, Option<f64>)> = Vec::new();
    for (run, outcome) in runs.iter().zip(&outcomes) {
        let result = outcome.as_ref().and_then(|outcome| outcome.as_ref().ok());
        checked.extend(
            run.iter().map(|case| (case, result.and_then(|result| result.number(&case.key)))),
        );
        if let Some(Err(error)) = outcome {
            report.notes.warn(format!("{} did not run: {error}", run[0].file));
        }
    }
    add_tables(&checked, &mut report);
    let count = |verdict: &str| {
        checked.iter().filter(|(case, computed)| case.verdict(*computed) == verdict).count()
    };
    let counts = [
        ("passed", "Passed", count("pass")),
        ("errata", "Errata", count("erratum")),
        ("not_reproduced", "Not reproduced", count("not reproduced")),
        ("mismatches", "Mismatches", count(MISMATCH)),
    ];
    report.headline =
        counts.iter().map(|&(key, label, count)| Figure::new(key, label, count)).collect();
    report.results = counts.iter().map(|&(key, _, count)| (key.to_owned(), json!(count))).collect();
    let mismatches = count(MISMATCH);
    report.verdict = match mismatches {
        0 => "Every figure is as expected. Errata and figures that are not reproduced are no passes: they are held to their recomputed values only.".to_owned(),
        _ => format!("This program does not give {mismatches} of the expected figures. Do not rely on it."),
    };
    (report, mismatches)
}

fn add_tables(checked: &[(&Case, Option<f64>)], report: &mut Report) {
    let figures = |(case, computed): &(&Case, Option<f64>)| {
        let computed_cell = computed.map(|value| {
            Cell::Exact(crate::base::words::significant(value, 7).parse().unwrap_or(value))
        });
        row![
            case.key.as_str(),
            case.printed.map(Cell::Exact),
            case.recomputed.map(Cell::Exact),
            computed_cell,
            Cell::Exact(case.tolerance),
            case.verdict(*computed)
        ]
    };
    let keys = ["figure", "printed", "recomputed", "computed", "tolerance", "verdict"];
    for group in checked.chunk_by(|a, b| (&a.0.source, &a.0.file) == (&b.0.source, &b.0.file)) {
        let first = group[0].0;
        let heading = if first.file.is_empty() {
            first.source.clone()
        } else {
            format!("{} ({})", first.source, first.file)
        };
        let rows = group.iter().map(|one| [figures(one), row![one.0.set.as_str()]].concat());
        report.section(heading).table(Table::of_rows(
            keys.iter().chain(&["with"]).copied().map(Column::keyed).collect(),
            rows,
        ));
    }
    let columns = ["source", "file", "set"].into_iter().chain(keys).map(Column::keyed).collect();
    let rows = checked.iter().map(|one| {
        [row![one.0.source.as_str(), one.0.file.as_str(), one.0.set.as_str()], figures(one)]
            .concat()
    });
    report.data = Some(Data { table: Table::of_rows(columns, rows), json_key: Some("cases") });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_published_case_is_as_expected() {
        let (report, mismatches) = verify().unwrap();
        let text = crate::report::text::render(&report, 200);
        let wrong: Vec<&str> = text
            .lines()
            .filter(|line| line.contains(MISMATCH) || line.contains("did not run"))
            .collect();
        assert_eq!(mismatches, 0, "{wrong:#?}");
        assert!(report.number("passed").unwrap() > 40.0);
    }

    #[test]
    fn a_wrong_or_missing_figure_is_a_mismatch() {
        let good =
            cases().unwrap().into_iter().find(|case| case.status == Status::Printed).unwrap();
        let wrong = Case { printed: Some(-1.0), ..good.clone() };
        let missing = Case { key: "no_such_key".to_owned(), ..good.clone() };
        assert_eq!(record(&[good, wrong, missing]).1, 2);
    }

    #[test]
    fn no_reproducible_figure_is_filed_as_an_erratum() {
        for case in cases().unwrap().iter().filter(|case| case.status == Status::Erratum) {
            assert!(
                (case.printed.unwrap() - case.recomputed.unwrap()).abs() > case.tolerance,
                "{case:?}"
            );
        }
    }
}
