//! A report as plain text. The answer comes last, where a terminal leaves it in view.

use textwrap::core::display_width;

use super::worksheet::Step;
use super::{Block, Cell, Report, Section, Table, VERSION, criterion};
use crate::base::words::printable;
use crate::text::toml;

pub const USUAL_WIDTH: usize = 80;
/// What is left of that under two headings, and beside a scroll bar.
const INNER_WIDTH: usize = 74;
/// A report with more lines of inputs and working than this has its verdict at the top too.
const SCREENFUL: usize = 20;

pub fn render(report: &Report, width: usize) -> String {
    let body = join(vec![inputs(report), working(report)]);
    let opening = if body.lines().count() > SCREENFUL {
        verdict(report, width)
    } else {
        overview(report, width)
    };
    join(vec![header(report, width), opening, body, answer(report, width), notes(report, width)])
}

/// Sets parts one under the other, with an empty line between.
pub fn join(mut parts: Vec<String>) -> String {
    parts.retain(|part| !part.is_empty());
    parts.join("\n")
}

pub fn header(report: &Report, width: usize) -> String {
    let method = format!("flashover {VERSION}, method {}: {}", report.method, report.source);
    let signed = report.title_block.as_object().into_iter().flatten();
    let signed = signed.map(|(key, value)| {
        wrapped(&format!("{}: {}", key.replace('_', " "), Cell::from(value)), width, "")
    });
    wrapped(&report.heading(), width, "")
        + &signed.collect::<String>()
        + &wrapped(&method, width, "")
}

/// The answer in brief, for one who reads from the top.
fn verdict(report: &Report, width: usize) -> String {
    let stamp = report.passes().map_or("", |passes| if passes { "PASS: " } else { "FAIL: " });
    let (said, checks) = (wrapped(&report.verdict, width, stamp), indented(&criteria(report)));
    join(vec![said, checks, overview(report, width), warnings(report, width)])
}

fn criteria(report: &Report) -> String {
    report.passes().map_or_else(String::new, |_| table(&criterion::table(&report.criteria)))
}

/// Each sentence hangs beside its name.
pub fn overview(report: &Report, width: usize) -> String {
    let Some(table) = &report.overview else { return String::new() };
    let rows: Vec<Vec<String>> =
        table.rows().map(|row| row.iter().map(Cell::to_string).collect()).collect();
    let widest = rows.iter().map(|row| display_width(&row[0])).max().unwrap_or_default();
    let set = |row: &Vec<String>| {
        wrapped(&row[1..].join(" "), width.saturating_sub(2), &format!("{:widest$}  ", row[0]))
    };
    format!("VERDICTS\n{}", indented(&rows.iter().map(set).collect::<String>()))
}

pub fn inputs(report: &Report) -> String {
    let sheet = report.whole_input_sheet();
    let text = if sheet.is_empty() { toml::write(&report.inputs) } else { sections(&sheet) };
    if text.is_empty() { text } else { format!("INPUTS AS USED\n{}", indented(text.trim_start())) }
}

pub fn working(report: &Report) -> String {
    sections(&report.sections)
}

fn sections(sections: &[Section]) -> String {
    let section = |section: &Section| {
        let blocks = section.blocks.iter().map(|block| match block {
            Block::Figures(rows) => figures(rows),
            Block::Table(rows) => table(rows),
            Block::Screen(text) => text.clone(),
            Block::Steps { givens, steps } => formulas(givens, steps),
        });
        match (&*section.heading, join(blocks.collect())) {
            ("", body) => body,
            (heading, body) => format!("{}\n{}", printable(heading), indented(&body)),
        }
    };
    join(sections.iter().map(section).collect())
}

fn formulas(givens: &str, steps: &[Step]) -> String {
    let step = |step: &Step| {
        let clause =
            if step.clause.is_empty() { String::new() } else { format!(" ({})", step.clause) };
        let worked = format!("{} = {}", step.with_numbers, step.result);
        format!("{}{clause}\n", step.label)
            + &wrapped(&step.formula, INNER_WIDTH, "  ")
            + &wrapped(&worked, INNER_WIDTH, "    = ")
    };
    wrapped(&format!("{givens}."), INNER_WIDTH, "Given: ")
        + &steps.iter().map(step).collect::<String>()
}

pub fn answer(report: &Report, width: usize) -> String {
    if let Some(screen) = &report.final_screen {
        return format!("FINAL RESULTS\n{}", indented(screen));
    }
    let rows = report
        .headline
        .iter()
        .map(|figure| (figure.label.clone(), figure.value.clone(), figure.unit()));
    let parts = vec![
        figures(&rows.collect::<Vec<_>>()),
        wrapped(&report.verdict, width.saturating_sub(2), ""),
        criteria(report),
    ];
    format!("RESULTS\n{}", indented(&join(parts)))
}

/// The warnings, and under them the other notes.
pub fn notes(report: &Report, width: usize) -> String {
    join(vec![warnings(report, width), remarks(report, width)])
}

pub fn warnings(report: &Report, width: usize) -> String {
    list("WARNINGS", report.warnings(), width)
}

pub fn remarks(report: &Report, width: usize) -> String {
    list("NOTES", report.notes.remarks(), width)
}

fn list(heading: &str, notes: &[String], width: usize) -> String {
    let items: String =
        notes.iter().map(|note| wrapped(note, width.saturating_sub(2), "- ")).collect();
    if items.is_empty() { items } else { format!("{heading}\n{}", indented(&items)) }
}

/// A paragraph broken into lines, hanging under its bullet.
pub fn wrapped(text: &str, width: usize, bullet: &str) -> String {
    let hanging = " ".repeat(display_width(bullet));
    let options = textwrap::Options::new(width.max(10))
        .word_splitter(textwrap::WordSplitter::NoHyphenation)
        .initial_indent(bullet)
        .subsequent_indent(&hanging);
    if text.is_empty() { String::new() } else { textwrap::fill(&printable(text), options) + "\n" }
}

fn indented(text: &str) -> String {
    text.lines().map(|line| format!("{}\n", format!("  {line}").trim_end())).collect()
}

fn figures(rows: &[(String, Cell, String)]) -> String {
    let lines = rows.iter().map(|(label, value, unit)| {
        let unit = if *value == Cell::Empty { String::new() } else { unit.clone() };
        vec![printable(label).into_owned(), format!("{value} {unit}")]
    });
    aligned(&lines.collect::<Vec<_>>(), &[true, true])
}

pub fn table(table: &Table) -> String {
    let (rows, remark) = table.shown_rows();
    let cells: Vec<Vec<String>> =
        rows.iter().map(|row| row.iter().map(Cell::to_string).collect()).collect();
    let mut lines = headings(table, &cells);
    if table.columns.iter().any(|column| !column.unit.is_empty()) {
        lines.push(table.columns.iter().map(|column| column.unit.clone()).collect());
    }
    lines.extend(cells);
    aligned(&lines, &table.wordy_columns(&rows))
        + &remark.map_or_else(String::new, |remark| remark + "\n")
}

/// In one line, or where the table would then be too wide, broken between their words.
fn headings(table: &Table, cells: &[Vec<String>]) -> Vec<Vec<String>> {
    let texts: Vec<_> = table.columns.iter().map(|column| printable(&column.heading)).collect();
    let widest = |at: usize| {
        let own = cells.iter().filter_map(|row| row.get(at)).chain([&table.columns[at].unit]);
        own.map(|cell| display_width(cell)).max().unwrap_or_default()
    };
    let whole = texts.iter().enumerate().map(|(at, text)| 2 + widest(at).max(display_width(text)));
    let fits = whole.sum::<usize>() <= USUAL_WIDTH;
    let broken = texts.iter().enumerate().map(|(at, text)| {
        let longest_word = text.split(' ').map(display_width).max().unwrap_or_default();
        textwrap::wrap(text, if fits { USUAL_WIDTH } else { widest(at).max(longest_word) })
    });
    let broken: Vec<_> = broken.collect();
    let line = |at: usize| {
        broken.iter().map(move |own| own.get(at).map_or_else(String::new, |line| line.to_string()))
    };
    (0..broken.iter().map(Vec::len).max().unwrap_or_default())
        .map(|at| line(at).collect())
        .collect()
}

fn aligned(lines: &[Vec<String>], to_left: &[bool]) -> String {
    let widest = |at: usize| {
        lines.iter().filter_map(|line| line.get(at)).map(|cell| display_width(cell)).max()
    };
    let widths: Vec<usize> = (0..to_left.len()).map(|at| widest(at).unwrap_or_default()).collect();
    let set = |line: &Vec<String>| {
        let cells = line.iter().zip(&widths).zip(to_left).map(|((cell, width), &left)| {
            let gap = " ".repeat(width - display_width(cell));
            if left { format!("{cell}{gap}") } else { format!("{gap}{cell}") }
        });
        format!("{}\n", cells.collect::<Vec<_>>().join("  ").trim_end())
    };
    lines.iter().map(set).collect()
}
