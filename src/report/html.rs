//! A report as one self-contained page: verdict, inputs, working, plots, notes and version.

use std::io;

use serde_json::Value;

use super::{Block, Cell, Column, Report, Table, VERSION, svg};
use crate::base::units::unit_of;
use crate::base::words::printable;
use crate::text::keys::join;

const STYLE: &str = include_str!("page.css");

pub fn render(report: &Report) -> io::Result<String> {
    let heading = escape(&report.heading());
    let mut page = format!(
        "<!DOCTYPE html>\n<!-- Written by flashover. -->\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{heading}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n<h1>{heading}</h1>\n"
    );
    page.extend(report.overview.iter().map(table));
    page += &format!("<p class=\"verdict\">{}</p>\n", escape(&report.verdict));
    if !report.warnings().is_empty() {
        page += &format!(
            "<div class=\"warnings\"><b>Warnings</b>\n{}</div>\n",
            list(report.warnings())
        );
    }
    let headline = report
        .headline
        .iter()
        .map(|figure| (figure.label.clone(), figure.value.clone(), figure.unit()));
    page += &figures(&headline.collect::<Vec<_>>());
    page += &format!("<p>Method {}: {}.", escape(&report.method), escape(&report.source));
    page += match report.notes.remarks().is_empty() {
        true => "</p>\n",
        false => " Read the <a href=\"#notes\">notes</a> before relying on these figures.</p>\n",
    };
    let mut part = |title: &str, body: String| {
        if !body.is_empty() {
            page += &format!("<h2 id=\"{}\">{title}</h2>\n{body}", title.to_lowercase());
        }
    };
    part("Inputs", inputs(&report.inputs));
    part("Working", working(report));
    let plots = report
        .charts
        .chunks(1)
        .map(|chart| Ok(format!("<figure>{}</figure>\n", svg::render(chart, &[])?)));
    // Within HTML an SVG needs no namespace, and the page then names no address at all.
    part(
        "Plots",
        plots.collect::<io::Result<String>>()?.replace(" xmlns=\"http://www.w3.org/2000/svg\"", ""),
    );
    part("Notes", list(report.notes.remarks()));
    Ok(page + &format!("<footer>Computed by flashover {VERSION}.</footer>\n</body>\n</html>\n"))
}

fn list(notes: &[String]) -> String {
    let items: String = notes.iter().map(|note| format!("<li>{}</li>\n", escape(note))).collect();
    if items.is_empty() { "<p>None.</p>\n".to_owned() } else { format!("<ol>\n{items}</ol>\n") }
}

fn escape(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

fn working(report: &Report) -> String {
    let section = |section: &super::Section| {
        let blocks = section.blocks.iter().map(|block| match block {
            Block::Figures(rows) => figures(rows),
            Block::Table(rows) => table(rows),
            Block::Screen(text) => screen(text),
        });
        format!("<h3>{}</h3>\n{}", escape(&section.heading), blocks.collect::<String>())
    };
    let last =
        report.final_screen.iter().map(|text| format!("<h3>FINAL RESULTS</h3>\n{}", screen(text)));
    report.sections.iter().map(section).chain(last).collect()
}

fn screen(text: &str) -> String {
    format!("<pre>{}</pre>\n", text.lines().map(escape).collect::<Vec<_>>().join("\n"))
}

/// The single values in one table, then a table for each list of items.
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

fn figures(rows: &[(String, Cell, String)]) -> String {
    let row = |(label, value, unit): &(String, Cell, String)| {
        let unit = if *value == Cell::Empty { "" } else { unit };
        format!(
            "<tr><th>{}</th><td>{} {}</td></tr>\n",
            escape(label),
            escape(&value.to_string()),
            escape(unit)
        )
    };
    let body: String = rows.iter().map(row).collect();
    if rows.is_empty() { body } else { format!("<table class=\"figures\">\n{body}</table>\n") }
}

fn table(table: &Table) -> String {
    let (rows, remark) = table.shown_rows();
    let classes: Vec<&str> = table
        .wordy_columns(&rows)
        .iter()
        .map(|&wordy| if wordy { " class=\"words\"" } else { "" })
        .collect();
    let headings = table.columns.iter().zip(&classes).map(|(column, class)| {
        // A long key may break after each underscore, so that a wide table fits the sheet.
        let heading = escape(&column.heading).replace('_', "_<wbr>");
        format!("<th{class}>{heading}<small>{}</small></th>", escape(&column.unit))
    });
    let keeps_whole = if rows.len() <= 15 { " class=\"short\"" } else { "" };
    let mut html = format!(
        "<table{keeps_whole}>\n<thead><tr>{}</tr></thead>\n<tbody>\n",
        headings.collect::<String>()
    );
    for row in &rows {
        let cells = row
            .iter()
            .zip(&classes)
            .map(|(cell, class)| format!("<td{class}>{}</td>", escape(&cell.to_string())));
        html += &format!("<tr>{}</tr>\n", cells.collect::<String>());
    }
    html + "</tbody>\n</table>\n"
        + &remark.map_or_else(String::new, |remark| format!("<p>{remark}</p>\n"))
}
