//! The one decoder behind every reader: bytes in, text with `\n` line ends out.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use yore::code_pages::CP437;

use crate::base::error::{Error, Result};
use crate::base::notes::Notes;

/// DOS ends a file here, whatever follows.
const CTRL_Z: u8 = 0x1a;
/// From this many bytes past ASCII on, a detector's guess is better than ours.
const BYTES_TO_DETECT: usize = 16;

/// The code page to take where a file's letters fit both. Only a DOS file ends at a Ctrl-Z:
/// elsewhere one is left over from joining files, and what follows it counts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CodePage {
    Dos437,
    Windows1252,
}

/// Decodes Unicode or a code page. Refuses what is empty or is not text.
pub fn decode(bytes: &[u8], likelier: CodePage) -> Result<String> {
    decode_noting(bytes, likelier, &mut Notes::default())
}

/// As [`decode`], with a note where the code page is a guess.
pub fn decode_noting(bytes: &[u8], likelier: CodePage, notes: &mut Notes) -> Result<String> {
    if let Some(what) = known_binary(bytes) {
        return Err(Error::new(what));
    }
    let not_text = || Error::new("this is a binary file, not text");
    let text = match unicode_form(bytes) {
        Some((encoding, mark_length)) if encoding != UTF_8 => {
            let body = &bytes[mark_length..];
            encoding
                .decode_without_bom_handling_and_without_replacement(body)
                .ok_or_else(not_text)?
        }
        form => {
            let body = &bytes[form.map_or(0, |(_, mark_length)| mark_length)..];
            eight_bit(body, likelier, notes).ok_or_else(not_text)?
        }
    };
    let text: Cow<'_, str> = match text.find(char::from(CTRL_Z)) {
        Some(end) if likelier == CodePage::Dos437 => text[..end].to_owned().into(),
        Some(_) => text.replace(char::from(CTRL_Z), "\n").into(),
        None => text,
    };
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\0');
    let controls = text.chars().filter(|c| c.is_control() && !c.is_whitespace()).count();
    if text.contains('\0') || controls * 12 > text.len() {
        return Err(not_text());
    }
    if text.trim().is_empty() {
        return Err(Error::new("the file is empty"));
    }
    Ok(with_plain_line_ends(text))
}

/// In one pass, as a table may be large. CR CR LF is what a text mode makes of CR LF.
fn with_plain_line_ends(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for (index, line) in text.split('\n').enumerate() {
        plain.extend((index > 0).then_some('\n'));
        match line.trim_end_matches('\r') {
            line if line.contains('\r') => plain += &line.replace('\r', "\n"),
            line => plain += line,
        }
    }
    plain
}

/// Files that people mistake for ours, by their first bytes.
fn known_binary(bytes: &[u8]) -> Option<&'static str> {
    const STATA: &str =
        "this is a Stata data set, which shares the ending .dta; it is not a FLASH line file";
    match bytes {
        [102..=115, 1 | 2, 1, ..] => Some(STATA),
        _ if bytes.starts_with(b"<stata_dta>") => Some(STATA),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            Some("this is UTF-32 text; save it as UTF-8")
        }
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => None,
        [0xff | 0xfe, _, ..] => Some("this is a tokenised BASIC program, not a data file"),
        _ if bytes.starts_with(b"PK\x03\x04") => {
            Some("this is a zip archive or an office document, not text")
        }
        _ if bytes.starts_with(b"%PDF") => Some("this is a PDF document, not a data file"),
        _ => None,
    }
}

/// The encoding that a byte-order mark states, with the mark's length. UTF-16 without a mark
/// shows by the zero half of each ASCII letter.
fn unicode_form(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    let (units, _) = bytes[..bytes.len().min(200)].as_chunks::<2>();
    let mostly_ascii = |zero_at: usize| {
        let ascii = units.iter().filter(|unit| unit[zero_at] == 0 && unit[1 - zero_at] != 0);
        ascii.count() * 4 > units.len() * 3
    };
    Encoding::for_bom(bytes)
        .or_else(|| mostly_ascii(1).then_some((UTF_16LE, 0)))
        .or_else(|| mostly_ascii(0).then_some((UTF_16BE, 0)))
}

fn eight_bit<'a>(bytes: &'a [u8], likelier: CodePage, notes: &mut Notes) -> Option<Cow<'a, str>> {
    let is_dos = likelier == CodePage::Dos437;
    let body = bytes.split(|&byte| is_dos && byte == CTRL_Z).next().unwrap_or_default();
    // Binary data holds a Ctrl-Z by chance, early on; a text file holds some text before it.
    if body.len() < 32 && bytes.len() > body.len() + 128 {
        return None;
    }
    if let Ok(text) = std::str::from_utf8(body) {
        return Some(Cow::Borrowed(text));
    }
    if is_dos && body.iter().filter(|byte| !byte.is_ascii()).count() * 3 > body.len() {
        return None;
    }
    let (text, name) = match guess(body, likelier) {
        Some(encoding) => (encoding.decode_without_bom_handling(body).0, encoding.name()),
        None => (CP437.decode(body), "CP437"),
    };
    notes.add(format!("The file is not Unicode, and its encoding is guessed to be {name}. If names look wrong, save it as UTF-8."));
    Some(text)
}

/// `None` for CP437, which the detector does not know.
fn guess(body: &[u8], likelier: CodePage) -> Option<&'static Encoding> {
    let first = body.iter().position(|byte| !byte.is_ascii()).unwrap_or_default();
    let sample = &body[first.saturating_sub(100)..body.len().min(first + (1 << 20))];
    let foreign = sample.iter().filter(|byte| !byte.is_ascii()).count();
    let dos = likeness_to_words(&CP437.decode(sample));
    let windows = likeness_to_words(&WINDOWS_1252.decode_without_bom_handling(sample).0);
    let is_dos = likelier == CodePage::Dos437;
    let explains = |score: i64| is_dos || 2 * score >= 3 * foreign as i64;
    if (dos > windows || (dos == windows && is_dos)) && explains(dos) {
        return None;
    } else if is_dos || (explains(windows) && foreign < BYTES_TO_DETECT) {
        return Some(WINDOWS_1252);
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, sample.len() < 1 << 20);
    Some(detector.guess(None, Utf8Detection::Deny))
}

/// Read in the wrong code page, accented letters turn into symbols, Greek and box corners.
fn likeness_to_words(text: &str) -> i64 {
    let mut characters = text.chars().peekable();
    let (mut score, mut before) = (0, ' ');
    while let Some(character) = characters.next() {
        let after = characters.peek().copied().unwrap_or(' ');
        let in_word = before.is_ascii_alphabetic() || after.is_ascii_alphabetic();
        score += match character {
            '°' | '²' | 'µ' => 2,
            '–' | '—' if !in_word => 2,
            '’' if before.is_ascii_alphabetic() && after == 's' => 3,
            'Ω' if !in_word => 2,
            'À'..='Þ' if before.is_ascii_lowercase() => 0,
            'À'..='ÿ' if in_word => 2,
            '\u{2500}'..='\u{259f}' | '\u{80}'..='\u{9f}' => -1,
            _ => 0,
        };
        before = character;
    }
    score
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letters_decide_the_code_page() {
        for name in ["Québec–Lévis line", "Zürich Süd", "São João line", "angle in °"] {
            assert_eq!(decode(&WINDOWS_1252.encode(name).0, CodePage::Dos437).unwrap(), name);
        }
        for name in ["Québec line", "Zürich Süd", "footing in Ω", "angle in °"] {
            assert_eq!(decode(&CP437.encode(name).unwrap(), CodePage::Windows1252).unwrap(), name);
        }
    }

    #[test]
    fn other_code_pages_are_detected_and_named() {
        use encoding_rs::{GBK, SHIFT_JIS, WINDOWS_1251};
        for (encoding, text) in [
            (GBK, "tower,备注\nN1,山顶"),
            (WINDOWS_1251, "Опора 12, скальный грунт"),
            (SHIFT_JIS, "鉄塔の接地抵抗"),
        ] {
            let mut notes = Notes::default();
            assert_eq!(
                decode_noting(&encoding.encode(text).0, CodePage::Windows1252, &mut notes).unwrap(),
                text
            );
            assert!(notes.as_slice()[0].contains(encoding.name()));
        }
    }
}
