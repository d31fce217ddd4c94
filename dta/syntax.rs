//! The values of a BASIC sequential file, as `WRITE #` or `PRINT #` wrote them.

use nom::branch::alt;
use nom::bytes::complete::{take_till, take_till1, take_while};
use nom::character::complete::{char, digit0, digit1, one_of};
use nom::combinator::{all_consuming, opt, recognize, success};
use nom::sequence::delimited;
use nom::{IResult, Offset, Parser};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Token<'a> {
    /// Without its quotes. Empty between two commas.
    pub text: &'a str,
    /// As `INPUT #` reads it into a string: unquoted text runs on to a comma or the line's end.
    pub as_text: &'a str,
    pub number: Option<f64>,
    pub is_quoted: bool,
    pub line: usize,
    pub starts_line: bool,
    /// Whether a comma or the line's end follows.
    pub ends_text: bool,
}

/// Splits decoded text into values. Blank lines, and lines that begin with `!` or `/`, hold none.
pub fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut found = Vec::new();
    for (source, line) in text.lines().zip(1..) {
        // A spreadsheet pads short rows with commas.
        let mut rest =
            source.trim_start().trim_end_matches(|c: char| c == ',' || c.is_whitespace());
        if rest.starts_with(['!', '/']) {
            continue;
        }
        let (whole, first) = (rest, found.len());
        while !rest.is_empty() {
            let Ok((after, ((text, is_quoted), comma))) = (value, separator).parse(rest) else {
                break;
            };
            let number = if is_quoted { None } else { number(text) };
            let (starts_line, ends_text) =
                (found.len() == first, is_quoted || comma || after.is_empty());
            found.push(Token {
                text,
                as_text: text,
                number,
                is_quoted,
                line,
                starts_line,
                ends_text,
            });
            rest = after;
        }
        let mut end = whole.len();
        for token in found[first..].iter_mut().rev().filter(|token| !token.is_quoted) {
            let start = whole.offset(token.text);
            end = if token.ends_text { start + token.text.len() } else { end };
            token.as_text = &whole[start..end];
        }
    }
    found
}

/// A value, and whether it was quoted. An open quote ends with its line, as in BASIC.
fn value(input: &str) -> IResult<&str, (&str, bool)> {
    let quoted = delimited(char('"'), take_till(|c| c == '"'), opt(char('"')));
    let bare = take_till1(|c: char| c == ',' || c.is_whitespace());
    alt((
        quoted.map(|text| (text, true)),
        bare.or(recognize(success(()))).map(|text| (text, false)),
    ))
    .parse(input)
}

/// What parts two values, and whether it holds a comma.
fn separator(input: &str) -> IResult<&str, bool> {
    let spaces = || take_while(char::is_whitespace);
    delimited(spaces(), opt(char(',')), spaces()).map(|comma| comma.is_some()).parse(input)
}

/// A BASIC number, such as `.5`, `1E+03` or `1.5D-02`. nom's `double` would take `nan`, and stop
/// at the `D`.
fn number(text: &str) -> Option<f64> {
    let sign = || opt(one_of("+-"));
    let digits =
        alt((recognize((digit1, opt((char('.'), digit0)))), recognize((char('.'), digit1))));
    let exponent = opt((one_of("EeDd"), sign(), digit1));
    let parsed: IResult<&str, _> = all_consuming((sign(), digits, exponent)).parse(text);
    parsed.ok()?;
    text.replace(['D', 'd'], "e").parse().ok().filter(|number: &f64| number.is_finite())
}

/// How many tokens the text that begins with the first of these takes up.
pub fn text_length(tokens: &[Token<'_>]) -> usize {
    tokens.iter().position(|token| token.ends_text).map_or(tokens.len(), |last| last + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_basic_numbers() {
        let good = [".5", "-.5", "5.", "+2", "1E+03", "1.5D-02"].map(number);
        assert_eq!(good, [0.5, -0.5, 5.0, 2.0, 1000.0, 0.015].map(Some));
        for bad in ["nan", "inf", "1e999", "", ".", "1e", "4O", "1.2.3", "0x10"] {
            assert_eq!(number(bad), None, "{bad}");
        }
    }

    #[test]
    fn unquoted_text_runs_to_a_comma() {
        let found = tokens("! comment\n 500 kV  line , 3\n\"a, b\",,4");
        let texts: Vec<&str> = found.iter().map(|token| token.text).collect();
        assert_eq!(texts, ["500", "kV", "line", "3", "a, b", "", "4"]);
        assert_eq!((found[0].as_text, text_length(&found), found[0].line), ("500 kV  line", 3, 2));
    }
}
