//! Text, lists and tables as HTML.

use super::table::{Cell, Table};
use super::worksheet::Step;
use crate::base::words::printable;

pub fn list(notes: &[String]) -> String {
    let items: String = notes.iter().map(|note| format!("<li>{}</li>\n", escape(note))).collect();
    if items.is_empty() { "<p>None.</p>\n".to_owned() } else { format!("<ol>\n{items}</ol>\n") }
}

pub fn escape(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// A long key may break after each underscore, so that a wide table fits the sheet.
fn breakable(text: &str) -> String {
    let is_long = text.split(' ').any(|word| word.len() > 24);
    if is_long { escape(text).replace('_', "_<wbr>") } else { escape(text) }
}

pub fn screen(text: &str) -> String {
    format!("<pre>{}</pre>\n", text.lines().map(escape).collect::<Vec<_>>().join("\n"))
}

pub fn figures(rows: &[(String, Cell, String)]) -> String {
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

pub fn table(table: &Table) -> String {
    let (rows, remark) = table.shown_rows();
    let classes: Vec<&str> = table
        .wordy_columns(&rows)
        .iter()
        .map(|&wordy| if wordy { " class=\"words\"" } else { "" })
        .collect();
    let headings = table.columns.iter().zip(&classes).map(|(column, class)| {
        let heading = breakable(&column.heading);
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
            .map(|(cell, class)| format!("<td{class}>{}</td>", breakable(&cell.to_string())));
        html += &format!("<tr>{}</tr>\n", cells.collect::<String>());
    }
    html + "</tbody>\n</table>\n"
        + &remark.map_or_else(String::new, |remark| format!("<p>{remark}</p>\n"))
}

pub fn formulas(givens: &str, steps: &[Step]) -> String {
    let rows = steps.iter().map(|step| {
        let [label, formula, numbers, result] =
            [&step.label, &step.formula, &step.with_numbers, &step.result].map(|text| escape(text));
        format!(
            "<tr><th>{label}<small>{}</small></th><td>{formula}<small>= {numbers}</small></td><td>{result}</td></tr>\n",
            step.clause
        )
    });
    let rows: String = rows.collect();
    format!(
        "<p class=\"givens\">Given: {}.</p>\n<table class=\"steps\">\n{rows}</table>\n",
        escape(givens).replace(" = ", "&nbsp;=&nbsp;")
    )
}
