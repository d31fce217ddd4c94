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
    ("ns", "ns"), ("us", "µs"), ("s", "s"), ("h", "h"), ("yr", "yr"),
    ("kv", "kV"), ("ka", "kA"), ("a", "A"), ("ohm", "Ω"), ("nf", "nF"), ("uh", "µH"),
    ("kj", "kJ"), ("kw", "kW"), ("mwh", "MWh"), ("mg", "mg"), ("kg", "kg"),
    ("deg", "deg"), ("percent", "%"), ("pu", "pu"), ("operation", "operation"), ("per", "/"),
];

/// The unit of a dotted key: that of its last part that has one. Empty for a pure number.
pub fn unit_of(key: &str) -> String {
    key.rsplit('.').map(unit_of_name).find(|unit| !unit.is_empty()).unwrap_or_default()
}

fn unit_of_name(name: &str) -> String {
    if name.ends_with("_kv_ka") {
        return "kV, kA".to_owned();
    }
    let symbol = |word: &str| SYMBOLS.iter().find(|(key, _)| *key == word).map(|(_, text)| *text);
    // The first word is the name itself, even where it spells a unit.
    let words: Vec<&str> = name.split('_').skip(1).collect();
    let mut symbols: Vec<&str> = words.into_iter().rev().map_while(symbol).collect();
    symbols.reverse();
    let unit = symbols.join("·").replace("·/·", "/");
    unit.strip_prefix("/·").map_or_else(|| unit.clone(), |rest| format!("per {rest}"))
}

/// The key's English twin and the metric size of its unit, where the key is a plain length.
pub fn english_twin(key: &str) -> Option<(String, f64)> {
    let unit = unit_of_name(key);
    let (metric, english, size) = ENGLISH_ENDINGS.iter().find(|(end, ..)| end[1..] == unit)?;
    Some((format!("{}{english}", key.strip_suffix(metric)?), *size))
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
    fn only_lengths_have_english_twins() {
        assert_eq!(english_twin("span_m"), Some(("span_ft".to_owned(), 0.3048)));
        assert_eq!(english_twin("diameter_mm"), Some(("diameter_in".to_owned(), 25.4)));
        assert_eq!(english_twin("soil_resistivity_ohm_m"), None);
        assert_eq!(english_twin("gradient_kv_per_m"), None);
    }
}
