//! Numbers with a decimal point or a decimal comma, and with or without grouped thousands.

use crate::words::quoted;

/// What the rest of a table says about `1,250` and `1.250`.
#[derive(Clone, Copy, Debug)]
pub struct Decimals {
    /// The mark that is surely the decimal one, if any is.
    sure: Option<char>,
}

/// Whether a mark could as well group thousands as set off decimals.
fn is_ambiguous(text: &str, mark: char) -> bool {
    text.trim_start_matches(['-', '+'])
        .split_once(mark)
        .is_some_and(|(whole, rest)| is_grouped(&[whole, rest]))
}

fn is_grouped(groups: &[&str]) -> bool {
    let digits = |group: &&str| group.bytes().all(|byte| byte.is_ascii_digit());
    let leads = |first: &&str| (1..=3).contains(&first.len()) && !first.starts_with('0');
    groups.iter().all(digits)
        && groups.first().is_some_and(leads)
        && groups[1..].iter().all(|group| group.len() == 3)
}

/// The mark that this number alone shows to be its decimal one.
fn evident_mark(text: &str) -> Option<char> {
    let mark = text.chars().rev().find(|c| ['.', ','].contains(c))?;
    (text.matches(mark).count() == 1 && !is_ambiguous(text, mark)).then_some(mark)
}

impl Decimals {
    /// Semicolons between cells are the custom where the point groups thousands.
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>, semicolons: bool) -> Self {
        let (mut points, mut commas) = (false, false);
        for mark in cells.filter_map(evident_mark) {
            *(if mark == '.' { &mut points } else { &mut commas }) = true;
        }
        let sure = match (points, commas) {
            (false, true) => Some(','),
            (true, false) => Some('.'),
            (false, false) => (!semicolons).then_some('.'),
            (true, true) => None,
        };
        Self { sure }
    }

    /// The number, or what to tell the user.
    pub fn parse(self, cell: &str) -> Result<f64, String> {
        let text = if cell.is_ascii() {
            cell.into()
        } else {
            std::borrow::Cow::from(cell.replace('−', "-"))
        };
        let mark = match ['.', ','].into_iter().find(|&mark| is_ambiguous(&text, mark)) {
            Some(mark) if self.sure == Some(mark) => Some(mark),
            Some(mark) => {
                let (thousands, fraction) = (text.replace(mark, ""), text.replace(mark, "."));
                return Err(format!(
                    "{} is ambiguous: the {} may be a thousands separator or a decimal mark; write {thousands} or {fraction}0",
                    quoted(cell),
                    if mark == ',' { "comma" } else { "point" }
                ));
            }
            None => None,
        };
        let plain = || {
            let (whole, decimals) = mark
                .or_else(|| evident_mark(&text))
                .and_then(|mark| text.split_once(mark))
                .unwrap_or((&text, ""));
            let (sign, whole) = whole.strip_prefix('-').map_or(("", whole), |rest| ("-", rest));
            let groups: Vec<&str> =
                whole.split(|c: char| c.is_whitespace() || ",.'’".contains(c)).collect();
            (groups.len() == 1 || is_grouped(&groups))
                .then(|| format!("{sign}{}.{decimals}", groups.concat()).parse().ok())?
        };
        text.parse()
            .ok()
            .or_else(plain)
            .filter(|number: &f64| number.is_finite())
            .ok_or_else(|| format!("found {}; must be a number", quoted(cell)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(cell: &str, others: &[&str], semicolons: bool) -> Option<f64> {
        Decimals::of(others.iter().copied().chain([cell]), semicolons).parse(cell).ok()
    }

    #[test]
    fn plain_cases_need_no_other_evidence() {
        let cases = [
            ("12,5", 12.5),
            ("0,125", 0.125),
            ("1 250", 1250.0),
            ("1.250,5", 1250.5),
            ("1,250.5", 1250.5),
            ("1,250,000", 1.25e6),
            ("−3", -3.0),
            ("1,5E+03", 1500.0),
            ("1.250", 1.25),
        ];
        for (cell, number) in cases {
            assert_eq!(read(cell, &[], false), Some(number), "{cell}");
        }
        for cell in ["1,250", "nan", "12 5", "1,2,3", "25 ohm", "-", ""] {
            assert_eq!(read(cell, &[], false), None, "{cell}");
        }
    }

    #[test]
    fn only_the_tables_own_decimal_mark_settles_three_digits() {
        assert_eq!(read("1,250", &["12,5"], true), Some(1.25));
        assert_eq!(read("1.250", &["12.5"], true), Some(1.25));
        assert_eq!(
            [
                read("1,250", &["12.5"], false),
                read("1.250", &["12,5"], true),
                read("1.250", &[], true)
            ],
            [None; 3]
        );
    }
}
