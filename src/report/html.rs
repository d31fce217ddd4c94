//! A report as one self-contained page, in the order in which a checker reads it.

use std::io;

use serde_json::Value;

use super::markup::{escape, figures, formulas, list, screen, table};
use super::{Block, Cell, Column, Report, Section, Table, VERSION, criterion, svg};
use crate::base::units::unit_of;
use crate::text::keys::join;

const STYLE: &str = include_str!("page.css");
const TITLE_BLOCK: [(&str, &str); 5] = [
    ("client", "Client"),
    ("author", "By"),
    ("checked_by", "Checked by"),
    ("date", "Date"),
    ("revision", "Revision"),
];

pub fn render(report: &Report) -> io::Result<String> {
    let mut page = format!(
        "<!DOCTYPE html>\n<!-- Written by flashover. -->\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n",
        escape(&report.heading())
    );
    page += &opening(report, "");
    page += &match report.parts.is_empty() {
        true => details(report, "")?,
        false => parts(report)?,
    };
    Ok(page + &format!("<footer>Computed by flashover {VERSION}.</footer>\n</body>\n</html>\n"))
}

/// The title block, the verdict and the warnings. `id` begins the anchors of a project's part.
fn opening(report: &Report, id: &str) -> String {
    let signed = TITLE_BLOCK.iter().filter_map(|(key, label)| {
        Some(format!(
            "<div><small>{label}</small>{}</div>",
            escape(report.title_block[key].as_str()?)
        ))
    });
    let mut html = format!(
        "<header>\n<h1>{}</h1>\n<div class=\"signed\">{}</div>\n<p>Method: {}. Source: {}.</p>\n</header>\n",
        escape(&report.heading()),
        signed.collect::<String>(),
        escape(&report.method),
        escape(&report.source)
    );
    let stamp = match report.passes() {
        Some(true) => "<b class=\"stamp\">PASS</b> ",
        Some(false) => "<b class=\"stamp fail\">FAIL</b> ",
        None => "",
    };
    html += &format!("<p class=\"verdict\">{stamp}{}</p>\n", escape(&report.verdict));
    html.extend(report.overview.iter().map(contents));
    html.extend(report.passes().map(|_| table(&criterion::table(&report.criteria))));
    if !report.warnings().is_empty() {
        html += &format!(
            "<div class=\"warnings\"><b>Warnings</b>\n{}</div>\n",
            list(report.warnings())
        );
    }
    let headline = report
        .headline
        .iter()
        .map(|figure| (figure.label.clone(), figure.value.clone(), figure.unit()));
    html += &figures(&headline.collect::<Vec<_>>());
    html.extend(report.other_methods.iter().map(table));
    if !report.notes.remarks().is_empty() && report.parts.is_empty() {
        html += &format!(
            "<p>Read the <a href=\"#{id}notes\">notes</a> before relying on these figures.</p>\n"
        );
    }
    html
}

/// Each part's name leads to it.
fn contents(overview: &Table) -> String {
    let rows = overview.rows().zip(1_usize..).map(|(row, number)| {
        let [name, verdict] = [0, 1].map(|at| escape(&row[at].to_string()));
        format!("<tr><th><a href=\"#{name}\">{number}. {name}</a></th><td>{verdict}</td></tr>\n")
    });
    format!("<table class=\"figures contents\">\n{}</table>\n", rows.collect::<String>())
}

fn chapter(id: &str, title: &str, body: &str) -> String {
    if body.is_empty() {
        String::new()
    } else {
        format!("<h2 id=\"{id}{}\">{title}</h2>\n{body}", title.to_lowercase())
    }
}

/// What the parts share, and then each on a page of its own.
fn parts(project: &Report) -> io::Result<String> {
    let is_own = |note: &&String| {
        project.parts.iter().flat_map(Report::notes).all(|told| !note.ends_with(told))
    };
    let notes: Vec<String> = project.notes.remarks().iter().filter(is_own).cloned().collect();
    let mut html = chapter("", "Inputs", &sections(&project.input_sheet));
    html.extend(notes.first().map(|_| chapter("", "Remarks", &list(&notes))));
    for part in &project.parts {
        let id = format!("{}-", part.study);
        html += &format!(
            "<section id=\"{}\">\n{}{}</section>\n",
            part.study,
            opening(part, &id),
            details(part, &id)?
        );
    }
    Ok(html)
}

fn details(report: &Report, id: &str) -> io::Result<String> {
    let drawings = report.drawings.iter().map(|drawing| {
        format!(
            "<figure>{}<figcaption>{}</figcaption></figure>\n",
            drawing.svg(),
            escape(&drawing.title)
        )
    });
    let plots = report
        .charts
        .chunks(1)
        .map(|chart| Ok(format!("<figure>{}</figure>\n", svg::render(chart, &[])?)));
    // Within HTML an SVG needs no namespace, and the page then names no address at all.
    let plots =
        plots.collect::<io::Result<String>>()?.replace(" xmlns=\"http://www.w3.org/2000/svg\"", "");
    let is_screens =
        |section: &Section| section.blocks.iter().all(|block| matches!(block, Block::Screen(_)));
    let (screens, working): (Vec<_>, Vec<_>) =
        report.sections.iter().cloned().partition(is_screens);
    let last =
        report.final_screen.iter().map(|text| format!("<h3>FINAL RESULTS</h3>\n{}", screen(text)));
    let chapters = [
        ("Drawing", drawings.collect()),
        ("Plots", plots),
        (
            "Inputs",
            if report.input_sheet.is_empty() {
                inputs(&report.inputs)
            } else {
                sections(&report.input_sheet)
            },
        ),
        ("Working", sections(&report.page_working) + &sections(&working)),
        ("Appendix", sections(&screens) + &last.collect::<String>()),
        ("Notes", list(report.notes.remarks())),
    ];
    Ok(chapters.iter().map(|(title, body)| chapter(id, title, body)).collect())
}

fn sections(sections: &[Section]) -> String {
    let section = |section: &Section| {
        let blocks = section.blocks.iter().map(|block| match block {
            Block::Figures(rows) => figures(rows),
            Block::Table(rows) => table(rows),
            Block::Screen(text) => screen(text),
            Block::Steps { givens, steps } => formulas(givens, steps),
        });
        let heading = (!section.heading.is_empty())
            .then(|| format!("<h3>{}</h3>\n", escape(&section.heading)));
        heading.into_iter().chain(blocks).collect::<String>()
    };
    sections.iter().filter(|one| !one.blocks.is_empty()).map(section).collect()
}

/// By their keys, for a report that is no one study's: the single values in one table, then a table for each list of items.
fn inputs(root: &Value) -> String {
    fn gather(
        key: &str,
        value: &Value,
        singles: &mut Vec<(String, Cell, String)>,
        lists: &mut String,
    ) {
        match value {
            Value::Null => {}
            Value::Object(entries) => entries
                .iter()
                .for_each(|(name, item)| gather(&join(key, name), item, singles, lists)),
            Value::Array(items) if items.iter().any(Value::is_object) => {
                *lists += &format!("<h3>{}</h3>\n{}", escape(key), table(&list_table(items)));
            }
            _ => singles.push((key.to_owned(), Cell::from(value), unit_of(key))),
        }
    }
    let (mut singles, mut lists) = (Vec::new(), String::new());
    gather("", root, &mut singles, &mut lists);
    figures(&singles) + &lists
}

fn list_table(items: &[Value]) -> Table {
    let mut keys: Vec<&String> = Vec::new();
    for key in items.iter().filter_map(Value::as_object).flat_map(|item| item.keys()) {
        if !keys.contains(&key) {
            keys.push(key);
        }
    }
    let columns =
        std::iter::once("No.").chain(keys.iter().map(|key| key.as_str())).map(Column::keyed);
    let rows = items.iter().zip(1_usize..).map(|(item, number)| {
        std::iter::once(Cell::from(number))
            .chain(keys.iter().map(|&key| Cell::from(&item[key])))
            .collect()
    });
    Table::of_rows(columns.collect(), rows)
}
