//! Numbers and names as they appear in messages and notes.

use std::borrow::Cow;

/// Text with its control codes replaced, so that a terminal shows it and does not obey it.
pub fn printable(text: &str) -> Cow<'_, str> {
    // XML allows neither of the last two.
    let is_unfit = |c: char| c.is_control() || c == '\u{fffe}' || c == '\u{ffff}';
    if !text.contains(is_unfit) {
        return Cow::Borrowed(text);
    }
    let replace = |c: char| match c {
        '\t' | '\n' | '\r' => ' ',
        _ if is_unfit(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    Cow::Owned(text.chars().map(replace).collect())
}

/// Users' text in quotes, cut short where it would swamp a message.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("\"{}…\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// A number to four significant digits, or to the unit where it is larger.
pub fn short(value: f64) -> String {
    significant(value, 4)
}

/// A number to so many significant digits, without trailing zeros.
pub fn significant(value: f64, digits: usize) -> String {
    if value == 0.0 || !value.is_finite() {
        return value.abs().to_string();
    }
    let trim = |text: &str| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => text.to_owned(),
    };
    let exponent = value.abs().log10().floor() as i32;
    if (-4..9).contains(&exponent) {
        let decimals = (digits as i32 - 1 - exponent).max(0) as usize;
        return trim(&format!("{value:.decimals$}"));
    }
    let text = format!("{value:.*e}", digits.saturating_sub(1));
    text.split_once('e').map_or_else(String::new, |(front, power)| trim(front) + "e" + power)
}

/// A number rounded to so many significant digits, to the left of the point too.
pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits.saturating_sub(1)).parse().unwrap_or(value)
}

/// A number without the noise that arithmetic leaves in its last bits.
pub fn tidy(value: f64) -> f64 {
    format!("{value:.13e}").parse().unwrap_or(value)
}

/// "a, b or c", with the given last word.
pub fn listed<T: AsRef<str>>(items: &[T], last_word: &str) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, [])) => (*last).to_owned(),
        Some((last, rest)) => format!("{} {last_word} {last}", rest.join(", ")),
        None => String::new(),
    }
}

/// "a, b and c", or for a long list its start and the count of the rest.
pub fn first_few(mut items: impl Iterator<Item = String>) -> String {
    let mut shown: Vec<String> = items.by_ref().take(12).collect();
    shown.extend(Some(items.count()).filter(|&more| more > 0).map(|more| format!("{more} more")));
    listed(&shown, "and")
}

/// The known name that is most like a mistyped one.
pub fn nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed: String = typed.to_lowercase().chars().take(80).collect();
    let likeness = |name: &&str| strsim::jaro_winkler(&typed, name);
    known.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_keeps_four_digits() {
        let shown = [2.32649, 1560.4, 123456.7, 0.0118655, 1.5e-7, -0.0, 100.0].map(short);
        assert_eq!(shown, ["2.326", "1560", "123457", "0.01187", "1.5e-7", "0", "100"]);
    }

    #[test]
    fn control_codes_do_not_survive() {
        assert_eq!(printable("a\u{1b}[2J\u{9b}\nb"), "a\u{fffd}[2J\u{fffd} b");
    }
}
