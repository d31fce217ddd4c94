//! Knows a column by its heading, however its name and unit are spelt.

/// Something that a column can hold.
#[derive(Clone, Copy, Debug)]
pub struct Quantity {
    /// Its heading as we write it.
    pub key: &'static str,
    pub names: &'static [&'static str],
    /// The units that it may come in, each with its size in the key's unit, which comes first.
    pub units: &'static [(&'static str, f64)],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Recognised {
    /// With the size of the heading's unit in the key's.
    In(f64),
    WithoutUnit,
    InOtherUnit,
}

/// Each unit, and the other ways in which it is spelt.
const SPELLINGS: &[(&str, &[&str])] = &[
    ("ohm", &["ohms", "ω", "ê"]),
    ("ohm m", &["ωm", "ohmm"]),
    ("m", &["metre", "metres", "meter", "meters"]),
    ("ft", &["feet", "foot"]),
    ("deg", &["degree", "degrees", "°"]),
    ("km2", &["km²"]),
    ("yr", &["year", "y", "a"]),
    ("percent", &["%", "pct"]),
    ("inch", &["inches"]),
    ("mi", &["mile", "miles"]),
    ("yd", &["yard", "yards"]),
];
const OTHER_UNITS: &[&str] =
    &["km", "cm", "mm", "in", "mi2", "kohm", "kω", "rad", "kv", "v", "pu", "per", "flashes"];

/// A heading's words in lower case, with units in one spelling.
fn words(heading: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut before = ' ';
    for character in heading.chars().take(200) {
        if before.is_ascii_lowercase() && character.is_ascii_uppercase() && before != 'k' {
            spaced.push(' ');
        }
        spaced.push(character);
        before = character;
    }
    let spaced = spaced.to_lowercase().replace('°', " ° ").replace('%', " % ").replace('^', "");
    let parts = spaced
        .split(|c: char| !c.is_alphanumeric() && c != '°' && c != '%')
        .filter(|word| !word.is_empty());
    let plain = parts.map(|word| {
        SPELLINGS.iter().find(|(_, others)| others.contains(&word)).map_or(word, |(unit, _)| unit)
    });
    plain.flat_map(|word| word.split(' ')).map(str::to_owned).collect()
}

fn is_unit_word(word: &str) -> bool {
    OTHER_UNITS.contains(&word) || SPELLINGS.iter().any(|(unit, _)| *unit == word)
}

/// Whether a cell holds nothing but a unit.
pub fn is_unit(cell: &str) -> bool {
    words(cell).iter().all(|word| is_unit_word(word))
}

impl Quantity {
    pub fn recognise(&self, heading: &str) -> Option<Recognised> {
        let heading = words(heading).join(" ");
        let rests = self.names.iter().filter_map(|name| heading.strip_prefix(name));
        let rest = rests
            .filter(|rest| rest.is_empty() || rest.starts_with(' '))
            .find(|rest| rest.split_whitespace().all(is_unit_word))?;
        // "span in m", "per km2 per yr" and "span_m (m)" say no more than their unit.
        let rest = rest.strip_prefix(" in ").unwrap_or(rest);
        let mut unit: Vec<&str> = Vec::new();
        for word in rest.split_whitespace().filter(|word| !["per", "flashes"].contains(word)) {
            unit.extend((!unit.contains(&word)).then_some(word));
        }
        Some(match self.units.iter().find(|(known, _)| *known == unit.join(" ")) {
            Some(&(_, size)) => Recognised::In(size),
            None if unit.is_empty() => Recognised::WithoutUnit,
            None => Recognised::InOtherUnit,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Recognised::*;
    use super::*;

    #[test]
    fn headings_give_their_units() {
        let span =
            Quantity { key: "span_m", names: &["span"], units: &[("m", 1.0), ("ft", 0.3048)] };
        let cases = [
            ("SPAN_M", Some(In(1.0))),
            ("Span (feet)", Some(In(0.3048))),
            ("spanFt", Some(In(0.3048))),
            ("span_m [m]", Some(In(1.0))),
            ("Span in metres", Some(In(1.0))),
            ("span", Some(WithoutUnit)),
            ("span_m (ft)", Some(InOtherUnit)),
            ("span (yards)", Some(InOtherUnit)),
            ("span type", None),
            ("spanner", None),
        ];
        for (heading, expected) in cases {
            assert_eq!(span.recognise(heading), expected, "{heading}");
        }
    }
}
