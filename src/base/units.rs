//! The unit that a key ends in, and the English lengths.

pub const METRES_PER_FOOT: f64 = 0.3048;
pub const MILLIMETRES_PER_INCH: f64 = 25.4;

/// A metric key ending, its English twin, and the metric size of the English unit.
pub const ENGLISH_ENDINGS: [(&str, &str, f64); 2] =
    [("_m", "_ft", METRES_PER_FOOT), ("_mm", "_in", MILLIMETRES_PER_INCH)];

#[rustfmt::skip]
const SYMBOLS: &[(&str, &str)] = &[
    ("m", "m"), ("mm", "mm"), ("cm", "cm"), ("km", "km"), ("ft", "ft"), ("in", "in"),
    ("m2", "m²"), ("cm2", "cm²"), ("km2", "km²"), ("m3", "m³"),
    ("100km", "100 km"), ("100mi", "100 mi"),
    ("ns", "ns"), ("us", "µs"), ("ms", "ms"), ("s", "s"), ("h", "h"), ("yr", "yr"),
    ("kv", "kV"), ("ka", "kA"), ("a", "A"), ("ohm", "Ω"), ("nf", "nF"), ("uh", "µH"),
    ("kj", "kJ"), ("kw", "kW"), ("mwh", "MWh"), ("mvar", "Mvar"), ("mg", "mg"), ("kg", "kg"),
    ("hz", "Hz"), ("deg", "deg"), ("percent", "%"), ("pu", "pu"), ("operation", "operation"), ("per", "/"),
];

/// The unit of a dotted key: that of its last part that has one. Empty for a pure number.
pub fn unit_of(key: &str) -> String {
    key.rsplit('.').map(unit_of_name).find(|unit| !unit.is_empty()).unwrap_or_default()
}

fn symbol(word: &str) -> Option<&'static str> {
    SYMBOLS.iter().find(|(key, _)| *key == word).map(|(_, text)| *text)
}

/// The words of a name, and the symbols of the unit that ends it.
fn words_and_symbols(name: &str) -> (Vec<&str>, Vec<&'static str>) {
    let mut words: Vec<&str> = name.split('_').collect();
    // The first word is the name itself, even where it spells a unit.
    let mut symbols: Vec<&str> = words[1..].iter().rev().map_while(|word| symbol(word)).collect();
    symbols.reverse();
    words.truncate(words.len() - symbols.len());
    (words, symbols)
}

fn unit_of_name(name: &str) -> String {
    if name.ends_with("_kv_ka") {
        return "kV, kA".to_owned();
    }
    let unit = words_and_symbols(name).1.join("·").replace("·/·", "/");
    unit.strip_prefix("/·").map_or_else(|| unit.clone(), |rest| format!("per {rest}"))
}

/// A name in words, without its unit: `least_bil_kv` is "Least BIL".
pub fn in_words(name: &str) -> String {
    const CAPITALS: [&str; 11] =
        ["ac", "bil", "bsl", "cfo", "dc", "e2", "esdd", "iec", "ieee", "mtbf", "ssfor"];
    let word =
        |word: &str| if CAPITALS.contains(&word) { word.to_uppercase() } else { word.to_owned() };
    let text = words_and_symbols(name).0.into_iter().map(word).collect::<Vec<_>>().join(" ");
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// The ways to write a unit of length, its size in metres, and whether it is English.
const LENGTHS: [(&[&str], f64, bool); 7] = [
    (&["m"], 1.0, false),
    (&["mm"], 1e-3, false),
    (&["cm"], 1e-2, false),
    (&["km"], 1e3, false),
    (&["ft", "feet", "foot", "'"], METRES_PER_FOOT, true),
    (&["in", "inch", "inches", "\""], MILLIMETRES_PER_INCH / 1e3, true),
    (&["mi", "mile", "miles"], 5280.0 * METRES_PER_FOOT, true),
];

/// A quantity that was typed with its unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measure {
    /// In the unit of its key.
    pub value: f64,
    pub is_english: bool,
}

/// The number that a text begins with, and what follows it.
fn leading_number(text: &str) -> Option<(f64, &str)> {
    let end = text.find(|c: char| !c.is_ascii_digit() && !"+-.eE".contains(c))?;
    let number = text[..end].parse().ok().filter(|number: &f64| number.is_finite())?;
    Some((number, text[end..].trim()))
}

/// Reads `1000 ft` or `5 ft 6 in` for a length, and for any key a number with that key's own unit.
pub fn measure(text: &str, key: &str) -> Option<Measure> {
    let length = |unit: &str| {
        LENGTHS.iter().find(|(names, ..)| names.contains(&&*unit.trim().to_lowercase()))
    };
    let (own, (number, rest)) = (unit_of(key), leading_number(text.trim())?);
    let Some(&(_, own_m, _)) = length(&own) else {
        let is_own = rest.eq_ignore_ascii_case(&own) || symbol(&rest.to_lowercase()) == Some(&own);
        return (is_own && !own.is_empty()).then_some(Measure { value: number, is_english: false });
    };
    let (unit, inches) =
        rest.split_at(rest.find(|c: char| c.is_ascii_digit()).unwrap_or(rest.len()));
    let &(names, size_m, is_english) = length(unit)?;
    let mut length_m = number * size_m;
    if !inches.is_empty() {
        let (count, unit) = leading_number(inches)?;
        let &(_, inch_m, _) =
            length(unit).filter(|small| small.0[0] == "in" && names[0] == "ft")?;
        length_m += (count * inch_m).copysign(number);
    }
    Some(Measure { value: length_m / own_m, is_english }).filter(|found| found.value.is_finite())
}

/// The key's English twin and the metric size of its unit, where the key is a plain length.
pub fn english_twin(key: &str) -> Option<(String, f64)> {
    let unit = unit_of_name(key);
    let (metric, english, size) = ENGLISH_ENDINGS.iter().find(|(end, ..)| end[1..] == unit)?;
    Some((format!("{}{english}", key.strip_suffix(metric)?), *size))
}

/// The least of 1, 2 and 5 times a power of ten that is at least this size.
pub fn round_step(size: f64) -> f64 {
    let power = 10_f64.powf(size.log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|digit| digit * power)
        .find(|&step| step >= size * (1.0 - 1e-9))
        .unwrap_or(10.0 * power)
}

/// A message with each of its lengths in metres turned into feet.
pub fn lengths_in_feet(message: &str) -> String {
    let mut words: Vec<String> = message.split(' ').map(str::to_owned).collect();
    for at in 1..words.len() {
        let after = words[at].strip_prefix('m').filter(|rest| ["", ",", ";", "."].contains(rest));
        if let (Ok(length_m), Some(after)) = (words[at - 1].parse::<f64>(), after) {
            words[at] = format!("ft{after}");
            words[at - 1] = crate::base::words::short(length_m / METRES_PER_FOOT);
        }
    }
    words.join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_give_their_units() {
        assert_eq!(unit_of("tower.height_m"), "m");
        assert_eq!(unit_of("steepness_kv_per_us"), "kV/µs");
        assert_eq!(unit_of("flashovers_per_100km_yr.high"), "per 100 km·yr");
        assert_eq!(unit_of("soil_resistivity_ohm_m"), "Ω·m");
        assert_eq!(unit_of("sigma_per_e2"), "");
    }

    #[test]
    fn a_typed_unit_is_converted_or_refused() {
        let read =
            |text, key| measure(text, key).map(|found| crate::base::words::tidy(found.value));
        assert_eq!(read("1000 ft", "span_m"), Some(304.8));
        assert_eq!(read("-5'6\"", "x_m"), Some(-1.6764));
        assert_eq!(read("1.2in", "diameter_mm"), Some(30.48));
        assert_eq!(read("10 mi", "length_km"), Some(16.09344));
        assert_eq!(read("345 KV", "voltage_kv"), Some(345.0));
        assert_eq!(read("20 ohm", "footing_ohm"), Some(20.0));
        for (text, key) in [
            ("3 ft", "cfo_kv"),
            ("3 kV", "span_m"),
            ("1,000 ft", "span_m"),
            ("5 m 6 in", "span_m"),
            ("3 m", "soil_ohm_m"),
        ] {
            assert_eq!(read(text, key), None, "{text}");
        }
    }

    #[test]
    fn only_lengths_have_english_twins() {
        assert_eq!(english_twin("span_m"), Some(("span_ft".to_owned(), 0.3048)));
        assert_eq!(english_twin("diameter_mm"), Some(("diameter_in".to_owned(), 25.4)));
        assert_eq!(english_twin("soil_resistivity_ohm_m"), None);
        assert_eq!(english_twin("gradient_kv_per_m"), None);
    }
}
