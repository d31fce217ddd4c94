//! Numbers as people write them: with a decimal point or comma, grouped thousands, minutes or inches.

use crate::base::words::quoted;

/// What people write for a value that they do not have.
#[rustfmt::skip]
const MISSING: &[&str] = &[
    "", "-", "--", "---", "–", "—", "?", "n/a", "#n/a", "na", "n.a.", "n/m", "nm", "n/d", "nd", "none", "null", "nan",
    "tbd", "unknown", "not measured", "no data",
];

pub fn is_missing(cell: &str) -> bool {
    !cell.starts_with(|c: char| c.is_ascii_digit())
        && MISSING.iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}

/// Whether a cell is a number in some country's writing, with a short unit or without.
pub fn looks_numeric(cell: &str) -> bool {
    let (number, unit) = split_unit(cell);
    number.contains(|c: char| c.is_ascii_digit()) && unit.chars().count() <= 4
}

/// A cell's leading number, and what follows it.
pub fn split_unit(cell: &str) -> (&str, &str) {
    let in_number = |c: char| c.is_ascii_digit() || c.is_whitespace() || ".,'’+-−".contains(c);
    let (number, unit) = cell.split_at(cell.find(|c| !in_number(c)).unwrap_or(cell.len()));
    (number.trim_end(), unit)
}

/// `45'`, `45' 6"` or `45 ft 6 in`, in feet.
pub fn feet_and_inches(cell: &str) -> Option<f64> {
    let (feet, inches) = cell.split_once(['\'', '’', '′']).or_else(|| cell.split_once("ft"))?;
    let inches = match inches.trim_start_matches([' ', '-']) {
        "" => 0.0,
        rest => {
            rest.strip_suffix(['"', '”', '″']).or(rest.strip_suffix("in"))?.trim().parse().ok()?
        }
    };
    Some(feet.trim().parse::<f64>().ok().filter(|feet| *feet >= 0.0)? + inches / 12.0)
}

/// `46°48'43"N`, `W 71 12.3` or `-71:12:18`, in degrees north or east.
pub fn degrees(cell: &str) -> Option<f64> {
    let text = cell.trim_matches(['N', 'S', 'E', 'W', 'n', 's', 'e', 'w', ' ']);
    let side = cell.replacen(text, "", 1).trim().to_ascii_uppercase();
    let unsigned = text.trim_start_matches(['-', '−', '+']);
    let is_negative = text.starts_with(['-', '−']) || ["S", "W"].contains(&side.as_str());
    let parts = unsigned.split(|c: char| c.is_whitespace() || "°º'’′\"”″:".contains(c));
    let parts =
        parts.filter(|part| !part.is_empty()).map(|part| part.replace(',', ".").parse().ok());
    let parts: Vec<f64> = parts.collect::<Option<_>>()?;
    let is_sound = side.len() <= 1
        && (1..=3).contains(&parts.len())
        && parts[1..].iter().all(|part| (0.0..60.0).contains(part));
    let size = parts.iter().rev().fold(0.0, |smaller, part| part + smaller / 60.0);
    is_sound.then_some(if is_negative { -size } else { size })
}

/// What the rest of a table says about `1,250` and `1.250`.
#[derive(Clone, Copy, Debug, Default)]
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
    pub const POINT: Self = Self { sure: Some('.') };

    /// The `witnesses` show the mark. Where they do not, it is the point, unless semicolons part the
    /// cells or any number has a comma: the point may then group thousands.
    pub fn of<'a>(
        witnesses: impl Iterator<Item = &'a str>,
        mut all: impl Iterator<Item = &'a str>,
        semicolons: bool,
    ) -> Self {
        let shown = |cell: &str| evident_mark(split_unit(cell).0).filter(|_| looks_numeric(cell));
        let (mut points, mut commas) = (false, false);
        for mark in witnesses.filter(|cell| cell.contains(['.', ','])).filter_map(shown) {
            *(if mark == '.' { &mut points } else { &mut commas }) = true;
        }
        let mut hints_at_commas =
            || all.any(|cell| cell.contains(',') && looks_numeric(cell) && !cell.contains(' '));
        let sure = match (points, commas) {
            (false, true) => Some(','),
            (true, false) => Some('.'),
            (false, false) => (!semicolons && !hints_at_commas()).then_some('.'),
            (true, true) => None,
        };
        Self { sure }
    }

    /// The number, or what to tell the user. Of two readings, one that is not allowed drops out.
    pub fn parse(self, cell: &str, is_allowed: impl Fn(f64) -> bool) -> Result<f64, String> {
        let text = if cell.is_ascii() {
            cell.into()
        } else {
            std::borrow::Cow::from(cell.replace('−', "-"))
        };
        let mark = match ['.', ','].into_iter().find(|&mark| is_ambiguous(&text, mark)) {
            Some(mark) if self.sure == Some(mark) => Some(mark),
            Some(mark) => {
                let (thousands, fraction) = (text.replace(mark, ""), text.replace(mark, "."));
                let allowed =
                    |reading: &str| reading.parse().ok().filter(|&number| is_allowed(number));
                return allowed(&thousands).xor(allowed(&fraction)).ok_or_else(|| format!(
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
        let cells = || others.iter().copied().chain([cell]);
        Decimals::of(cells(), cells(), semicolons).parse(cell, |_| true).ok()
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
    fn degrees_and_feet_may_come_in_parts() {
        let angles = ["46°48'45\"N", "S 46 48.75", "-46:48:45", "46,8125° W"].map(degrees);
        assert_eq!(angles, [46.8125, -46.8125, -46.8125, -46.8125].map(Some));
        assert_eq!(["46°61'", "NW", "46 N 12", "NE 4"].map(degrees), [None; 4]);
        assert_eq!(
            ["45'", "45' 6\"", "45 ft 6 in", "1'250"].map(feet_and_inches),
            [Some(45.0), Some(45.5), Some(45.5), None]
        );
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
