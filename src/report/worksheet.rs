//! Working that can be checked by hand: each step's formula, with its numbers put in.
//!
//! A sheet works its formulas out as they are printed, and is held against the study's own figures.
//! So a page never shows a formula that does not give the number beside it.

use super::{Block, Report};
use crate::base::arithmetic::{is_in_word, work_out};
use crate::base::words::short;

/// A sheet and the study agree within this part; searches and iterations end nearer than that.
const AGREEMENT: f64 = 1e-5;

#[derive(Clone, Debug)]
pub struct Step {
    pub label: String,
    pub formula: String,
    pub with_numbers: String,
    /// With its unit.
    pub result: String,
    pub clause: &'static str,
}

/// Symbols keep their values from one part of the working to the next.
#[derive(Debug, Default)]
pub struct Worksheet {
    symbols: Vec<(String, f64)>,
    givens: Vec<String>,
    steps: Vec<Step>,
    departs: bool,
}

impl Worksheet {
    /// Each of these is a label, a symbol, its value and its unit.
    pub fn given<const N: usize>(&mut self, givens: [(&str, &str, f64, &str); N]) -> &mut Self {
        for (label, symbol, value, unit) in givens {
            self.givens.push(format!("{label}, {symbol} = {}", with_unit(value, unit)));
            self.symbols.push((symbol.to_owned(), value));
        }
        self
    }

    /// One on each line: `label | symbol = formula | unit | clause`.
    pub fn steps(&mut self, lines: &'static str) -> &mut Self {
        for line in lines.lines().filter(|line| !line.trim().is_empty()) {
            self.departs |= self.step(line).is_none();
        }
        self
    }

    fn step(&mut self, line: &'static str) -> Option<()> {
        let cells: Vec<&str> = line.split('|').map(str::trim).collect();
        let [label, formula, unit, clause] = cells.try_into().ok()?;
        let (symbol, right) = formula.split_once(" = ")?;
        let value = work_out(right, &self.symbols).filter(|value| value.is_finite())?;
        self.steps.push(Step {
            label: label.to_owned(),
            formula: formula.to_owned(),
            with_numbers: self.with_numbers(right),
            result: with_unit(value, unit),
            clause,
        });
        self.symbols.push((symbol.to_owned(), value));
        Some(())
    }

    fn with_numbers(&self, formula: &str) -> String {
        let put_in = |piece: &str| {
            let word = piece.trim_end_matches(|letter| !is_in_word(letter));
            match self.symbols.iter().rfind(|(symbol, _)| symbol == word) {
                Some((_, value)) if *value < 0.0 => {
                    format!("(−{}){}", short(-value), &piece[word.len()..])
                }
                Some((_, value)) => short(*value) + &piece[word.len()..],
                None => piece.to_owned(),
            }
        };
        formula.split_inclusive(|letter| !is_in_word(letter)).map(put_in).collect()
    }

    /// Holds the last step against the figure that the study found.
    pub fn gives(&mut self, found: f64) -> &mut Self {
        let own = self.symbols.last().map_or(f64::NAN, |last| last.1);
        let agrees = (own - found).abs() <= AGREEMENT * found.abs() + 1e-12;
        self.departs |= !agrees;
        self
    }

    /// Moves the steps so far into a section of the report.
    pub fn add_to(&mut self, report: &mut Report, heading: &str) {
        let givens = std::mem::take(&mut self.givens).join("; ");
        let steps = std::mem::take(&mut self.steps);
        if std::mem::take(&mut self.departs) {
            report.notes.add(format!(
                "\"{heading}\" is not worked by hand, as the method is at a limit here that its formulas do not show."
            ));
        } else if !steps.is_empty() {
            let heading = format!("By hand: {heading}");
            report.section(heading).blocks.push(Block::Steps { givens, steps });
        }
    }
}

fn with_unit(value: f64, unit: &str) -> String {
    format!("{} {unit}", short(value)).trim_end().to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sheet_that_gives(found: f64) -> Report {
        let (mut sheet, mut report) = (Worksheet::default(), Report::default());
        sheet.given([("a side", "a", -3.0, "m"), ("the other", "ab", 4.0, "m")]);
        sheet.steps("Diagonal | c = √(a^2 + ab^2) | m | I.47").gives(found);
        sheet.add_to(&mut report, "a triangle");
        report
    }

    #[test]
    fn a_step_shows_its_numbers() {
        let report = sheet_that_gives(5.0);
        let Block::Steps { steps, .. } = &report.sections[0].blocks[0] else { unreachable!() };
        assert_eq!([&*steps[0].with_numbers, &steps[0].result], ["√((−3)^2 + 4^2)", "5 m"]);
    }

    #[test]
    fn working_that_misses_the_result_is_not_shown() {
        let report = sheet_that_gives(5.01);
        assert!(report.sections.is_empty() && report.notes()[0].contains("a triangle"));
    }
}
