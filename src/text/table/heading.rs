//! Knows a column by its heading, however its name and unit are spelt.

use super::row::letters;
use crate::base::words::quoted;

/// A unit's spelling, and its size in the unit of its quantity's key.
pub type Unit = (&'static str, f64);

/// Something that a column can hold.
#[derive(Clone, Copy, Debug)]
pub struct Quantity {
    /// Its heading as we write it.
    pub key: &'static str,
    pub role: Role,
    /// Names that can mean nothing else.
    pub names: &'static [&'static str],
    /// Names that count where no column has one of those, the likeliest first.
    pub synonyms: &'static [&'static str],
    /// Words that may stand beside a name, as a year always may.
    pub qualifiers: &'static [&'static str],
    /// The units that it may come in; the key's own is the first.
    pub units: &'static [Unit],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// Text that tells the rows apart.
    Name,
    Number,
    /// Degrees, with or without minutes and seconds.
    Coordinate,
    /// A number that may have a column for each phase.
    PerPhase,
}

/// How surely a heading means a quantity, the surest first.
#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub enum Fit {
    Name,
    /// By its place in the list.
    Synonym(usize),
    Qualified(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stated {
    In(Unit),
    WithoutUnit,
    InOtherUnit,
}

/// Each unit, and the other ways in which it is spelt.
const SPELLINGS: &[(&str, &[&str])] = &[
    ("ohm", &["ohms", "ω", "ê"]),
    ("kohm", &["kohms", "kω"]),
    ("ohm m", &["ωm", "ohmm"]),
    ("m", &["metre", "metres", "meter", "meters"]),
    ("ft", &["feet", "foot"]),
    ("deg", &["degree", "degrees", "°", "º"]),
    ("km2", &["km²"]),
    ("mi2", &["mi²"]),
    ("yr", &["year"]),
    ("percent", &["%", "pct"]),
    ("in", &["inch", "inches"]),
    ("mi", &["mile", "miles"]),
    ("yd", &["yard", "yards"]),
];
const OTHER_UNITS: &[&str] = &["km", "cm", "mm", "rad", "kv", "v", "pu", "per", "flashes"];
const ANY_QUALIFIERS: &[&str] = &["measured", "surveyed", "actual", "value"];

/// A heading's words in lower case, with its unit set apart in one spelling.
#[derive(Clone, Debug, Default)]
pub struct Words {
    pub name: Vec<String>,
    unit: String,
}

impl Words {
    pub fn of(heading: &str) -> Self {
        let (mut name, mut units): (Vec<String>, Vec<&str>) = Default::default();
        let spaced = spaced(heading);
        let parts = spaced.split(|c: char| !c.is_alphanumeric() && !"°%".contains(c));
        for word in parts.filter(|word| !word.is_empty()) {
            let spelt =
                SPELLINGS.iter().find(|(unit, others)| *unit == word || others.contains(&word));
            match spelt.map(|(unit, _)| *unit) {
                Some(unit) => units.extend(unit.split(' ')),
                None if OTHER_UNITS.contains(&word) => units.push(word),
                None if ["a", "y"].contains(&word) && units.contains(&"km2") => units.push("yr"),
                None => name.push(word.to_owned()),
            }
        }
        // "span in m", "per km2 per yr" and "span_m (m)" say no more than their unit.
        let mut unit: Vec<&str> = Vec::new();
        for (index, &word) in units.iter().enumerate() {
            let is_filler = ["per", "flashes"].contains(&word)
                || (word == "in" && index == 0 && units.len() > 1);
            unit.extend((!is_filler && !unit.contains(&word)).then_some(word));
        }
        Self { name, unit: unit.join(" ") }
    }

    pub fn is_unit(&self) -> bool {
        self.name.is_empty()
    }
}

/// In lower case, with a space wherever a word ends: in `spanFt`, `Rg2019` and `35%`.
fn spaced(heading: &str) -> String {
    let letters: Vec<char> = heading.chars().take(200).collect();
    let mut spaced = String::new();
    for (index, &letter) in letters.iter().enumerate() {
        let before = index.checked_sub(1).map_or(' ', |before| letters[before]);
        let starts_year = letters[index..].iter().take_while(|c| c.is_ascii_digit()).count() == 4;
        if (before.is_ascii_lowercase() && before != 'k' && letter.is_ascii_uppercase())
            || (before.is_alphabetic() && starts_year)
        {
            spaced.push(' ');
        }
        spaced.push(letter);
    }
    let plain = spaced.to_lowercase().replace("p.u", "pu").replace("per cent", "%");
    plain.replace('°', " ° ").replace('%', " % ").replace('^', "")
}

#[derive(Clone, Debug, Default)]
pub struct Heading {
    /// Its rows joined; empty for a filled column that has none.
    pub text: String,
    /// In the file, counted from 0.
    pub column: usize,
    pub words: Words,
    /// Its rows apart, from the top.
    pub parts: Vec<String>,
}

impl Heading {
    pub fn new(column: usize, parts: Vec<String>) -> Self {
        let text = parts.join(" ");
        Self { words: Words::of(&text), text, column, parts }
    }

    /// What tells it from a twin, or names it where it has no text.
    pub fn by_letter(&self) -> String {
        format!("column {}", letters(self.column))
    }

    pub fn label(&self) -> String {
        if self.text.is_empty() { self.by_letter() } else { quoted(&self.text) }
    }
}

impl Quantity {
    pub const NUMBER: Self = Self {
        key: "",
        role: Role::Number,
        names: &[],
        synonyms: &[],
        qualifiers: &[],
        units: &[],
    };

    pub fn fit(&self, words: &Words) -> Option<Fit> {
        let is_whole = |name: &&str| name.split(' ').eq(words.name.iter().map(String::as_str));
        if self.names.iter().any(is_whole) {
            return Some(Fit::Name);
        }
        let qualifies = |word: &String| {
            word.bytes().all(|byte| byte.is_ascii_digit())
                || ANY_QUALIFIERS.iter().chain(self.qualifiers).any(|known| known == word)
        };
        let is_qualified = |name: &&str| {
            let length = name.split(' ').count();
            words.name.windows(length).enumerate().any(|(start, window)| {
                name.split(' ').eq(window.iter().map(String::as_str))
                    && words.name[..start]
                        .iter()
                        .chain(&words.name[start + length..])
                        .all(qualifies)
            })
        };
        let synonym = self.synonyms.iter().position(is_whole).map(Fit::Synonym);
        synonym.or_else(|| {
            self.names.iter().chain(self.synonyms).position(is_qualified).map(Fit::Qualified)
        })
    }

    pub fn unit_in(&self, words: &Words) -> Stated {
        match self.units.iter().find(|(known, _)| *known == words.unit) {
            Some(&unit) => Stated::In(unit),
            None if words.unit.is_empty() => Stated::WithoutUnit,
            None => Stated::InOtherUnit,
        }
    }
}

/// A number in the unit of its quantity's key. A slope in per cent is its angle's tangent.
pub fn converted(number: f64, (spelling, size): Unit) -> f64 {
    if spelling == "percent" { (number * size).atan().to_degrees() } else { number * size }
}

#[cfg(test)]
mod tests {
    use super::Stated::*;
    use super::*;

    #[test]
    fn headings_give_their_units() {
        let (metres, feet, inches) = (("m", 1.0), ("ft", 0.3048), ("in", 0.0254));
        let span = Quantity {
            names: &["span"],
            units: &[("m", 1.0), ("ft", 0.3048), ("in", 0.0254)],
            ..Quantity::NUMBER
        };
        let cases = [
            ("SPAN_M", Some(In(metres))),
            ("Span (feet)", Some(In(feet))),
            ("spanFt", Some(In(feet))),
            ("span_m [m]", Some(In(metres))),
            ("Span in metres", Some(In(metres))),
            ("Span (in)", Some(In(inches))),
            ("Span in inches", Some(In(inches))),
            ("Span2019 (m)", Some(In(metres))),
            ("span", Some(WithoutUnit)),
            ("span_m (ft)", Some(InOtherUnit)),
            ("span (yards)", Some(InOtherUnit)),
            ("span type", None),
            ("spanner", None),
        ];
        for (heading, expected) in cases {
            let words = Words::of(heading);
            assert_eq!(span.fit(&words).map(|_| span.unit_in(&words)), expected, "{heading}");
        }
    }
}
