//! Works out a formula as it is written for a reader. Angles are in degrees.

use nom::branch::alt;
use nom::bytes::complete::take_while1;
use nom::character::complete::{char, one_of, space0};
use nom::combinator::{all_consuming, opt};
use nom::multi::{many0, separated_list1};
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use crate::base::math::normal_cdf;

type Parsed<'a> = IResult<&'a str, f64>;

/// Whether a letter belongs to a number, a symbol or a function's name.
pub fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '.' || letter == '√'
}

/// `None` for a formula that cannot be read, or that has an unknown name.
pub fn work_out(formula: &str, symbols: &[(String, f64)]) -> Option<f64> {
    let reader = Reader { symbols };
    all_consuming(|text| reader.sum(text)).parse(formula).ok().map(|(_, value)| value)
}

struct Reader<'s> {
    symbols: &'s [(String, f64)],
}

impl Reader<'_> {
    fn sum<'a>(&self, text: &'a str) -> Parsed<'a> {
        let term = |text| self.product(text);
        let (rest, (first, others)) = (term, many0((one_of("+−"), term))).parse(text)?;
        let add =
            |sum: f64, (sign, term): (char, f64)| sum + if sign == '+' { term } else { -term };
        Ok((rest, others.into_iter().fold(first, add)))
    }

    fn product<'a>(&self, text: &'a str) -> Parsed<'a> {
        let factor = |text| self.power(text);
        let (rest, (first, others)) = (factor, many0((one_of("×/"), factor))).parse(text)?;
        let multiply = |product: f64, (sign, factor): (char, f64)| match sign {
            '×' => product * factor,
            _ => product / factor,
        };
        Ok((rest, others.into_iter().fold(first, multiply)))
    }

    fn power<'a>(&self, text: &'a str) -> Parsed<'a> {
        let atom = |text| self.atom(text);
        let signed = (space0, opt(char('−')), atom, opt(preceded(char('^'), atom)));
        let (rest, (_, minus, base, exponent)) = terminated(signed, space0).parse(text)?;
        let size = exponent.map_or(base, |exponent| base.powf(exponent));
        Ok((rest, if minus.is_some() { -size } else { size }))
    }

    fn atom<'a>(&self, text: &'a str) -> Parsed<'a> {
        let sum = |text| self.sum(text);
        let arguments = delimited(char('('), separated_list1(char(','), sum), char(')'));
        let named =
            (take_while1(is_in_word), opt(arguments)).map_opt(
                |(word, arguments)| match arguments {
                    Some(arguments) => call(word, &arguments),
                    None => self.value_of(word),
                },
            );
        alt((named, delimited(char('('), sum, char(')')))).parse(text)
    }

    fn value_of(&self, word: &str) -> Option<f64> {
        let known = self.symbols.iter().rfind(|(symbol, _)| symbol == word).map(|known| known.1);
        known.or((word == "π").then_some(std::f64::consts::PI)).or_else(|| word.parse().ok())
    }
}

fn call(function: &str, arguments: &[f64]) -> Option<f64> {
    Some(match (function, arguments) {
        ("min", _) => arguments.iter().copied().reduce(f64::min)?,
        ("max", _) => arguments.iter().copied().reduce(f64::max)?,
        ("√", [x]) => x.sqrt(),
        ("ln", [x]) => x.ln(),
        ("exp", [x]) => x.exp(),
        ("ceil", [x]) => (x * (1.0 - 1e-9)).ceil(),
        ("sin", [deg]) => deg.to_radians().sin(),
        ("tan", [deg]) => deg.to_radians().tan(),
        ("atan", [x]) => x.atan().to_degrees(),
        ("acos", [x]) => x.acos().to_degrees(),
        ("Φ", [x]) => normal_cdf(*x),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::work_out;

    #[test]
    fn it_keeps_the_order_of_operations() {
        let symbols = [("a".to_owned(), 3.0), ("β2".to_owned(), 4.0)];
        for (formula, expected) in [
            ("1 + 2 × a^2 − 8 / β2 / 2", Some(18.0)),
            ("−a^2 + √(a^2 + β2^2)", Some(-4.0)),
            ("max(0, 1 − a) + β2^(−0.5) + atan(1)", Some(45.5)),
            ("a + b", None),
            ("a +", None),
            ("cot(a)", None),
        ] {
            assert_eq!(work_out(formula, &symbols), expected, "{formula}");
        }
    }
}
