//! One study run at many values of its inputs: sweeps, and the search for a target.

pub mod offers;
mod solve;
mod sweep;

pub use solve::{Goal, solve};
pub use sweep::{Axis, sweep};

use serde_json::Value;

use crate::base::error::{Error, Result};
use crate::base::units::{measure, unit_of};
use crate::base::words::{nearest, significant, tidy};
use crate::report::{Figure, Report};
use crate::study::Study;
use crate::study::context::Context;
use crate::study::edit::plain_key;
use crate::study::fields::{Form, TITLE};
use crate::study::kind::Detail;
use crate::text::keys::{flatten, get, prune};

/// Numbers parted by colons, after `KEY=`.
fn key_and_numbers<const N: usize>(
    text: &str,
    form: &str,
) -> std::result::Result<(String, [f64; N]), String> {
    let parsed = text.split_once('=').and_then(|(key, numbers)| {
        let key = plain_key(key);
        let number = |text: &str| {
            let bare = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
            bare.or_else(|| Some(tidy(measure(text, &key)?.value)))
        };
        let numbers: Vec<f64> = numbers.split(':').map(number).collect::<Option<_>>()?;
        Some((key, numbers.try_into().ok()?))
    });
    parsed.ok_or_else(|| format!("write it as {form}"))
}

/// A study, ready to be run with some inputs changed and some results read.
struct Probe<'a> {
    study: Study,
    context: Context,
    inputs: Vec<&'a str>,
    /// The inputs in words.
    labels: Vec<String>,
}

impl<'a> Probe<'a> {
    fn new(study: &Study, inputs: Vec<&'a str>, context: &Context) -> Result<Self> {
        let (mut study, mut labels) = (study.clone(), Vec::new());
        for key in &inputs {
            (study.kind.before_edit)(&mut study, key).map_err(|error| study.locate(error))?;
            study.origin.units.note(study.kind.form(), key, &Value::Null);
            let mut varied = study.clone();
            varied.put(key, Some(Value::from(1.0))).map_err(|error| study.locate(error))?;
            if number_form(&study, key).is_none() {
                return Err(Error::at(*key, "is not a number, so it cannot be varied"));
            }
            let offer = offers::inputs(&varied).into_iter().find(|offer| offer.key == *key);
            labels.push(offer.map_or_else(|| (*key).to_owned(), |offer| offer.label));
        }
        Ok(Self { study, context: context.inner(), inputs, labels })
    }

    fn at(&self, values: &[f64], detail: Detail) -> Result<Report> {
        let mut study = self.study.clone();
        for (key, &value) in self.inputs.iter().zip(values) {
            study.put(key, Some(Value::from(value)))?;
        }
        study.report(&self.context, detail)
    }

    fn place(&self, values: &[f64]) -> String {
        let each = self
            .inputs
            .iter()
            .zip(values)
            .map(|(key, &value)| format!("{key} = {}", significant(value, 7)));
        each.collect::<Vec<_>>().join(", ")
    }

    /// The heading of a report on many runs, from the whole report of one of them.
    fn report_like(&self, sample: &Report, title: &str) -> Report {
        let (mut inputs, _) = self.study.completed();
        prune(&mut inputs);
        for key in ["name", TITLE] {
            inputs.as_object_mut().map(|inputs| inputs.shift_remove(key));
        }
        let (name, method, source) =
            (sample.name.clone(), sample.method.clone(), sample.source.clone());
        Report {
            study: sample.study,
            title: format!("{title} of {}", uncapitalised(&sample.title)),
            name,
            method,
            source,
            inputs,
            input_sheet: sample.whole_input_sheet(),
            title_block: sample.title_block.clone(),
            is_exploration: true,
            ..Report::default()
        }
    }
}

/// With small letters, but for words such as BIL.
fn uncapitalised(title: &str) -> String {
    let word = |word: &str| {
        if word == word.to_uppercase() { word.to_owned() } else { word.to_lowercase() }
    };
    title.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

/// The form of an input that is a number or a list of them.
fn number_form<'a>(study: &'a Study, key: &str) -> Option<&'a Form> {
    match study.kind.form().find(key)?.1 {
        Form::List { item, .. } => Some(&**item),
        single => Some(single),
    }
    .filter(|form| matches!(form, Form::Number { .. }))
}

/// A figure of a result: a headline figure, uncut, or any number of the JSON result.
#[derive(Clone, Debug)]
struct Reading {
    key: String,
    label: String,
    detail: Detail,
}

impl Reading {
    fn of_figure(figure: &Figure) -> Self {
        Self { key: figure.key.clone(), label: figure.label.clone(), detail: Detail::Headline }
    }

    fn named(typed: &str, sample: &Report) -> Result<Self> {
        let key = plain_key(typed);
        if let Some(figure) = sample.headline.iter().find(|figure| figure.key == key) {
            return Ok(Self::of_figure(figure));
        }
        if get(&sample.results, &key).is_some_and(|value| value.is_number() || value.is_null()) {
            return Ok(Self { label: key.clone(), key, detail: Detail::Results });
        }
        let numbers: Vec<String> = flatten(&sample.results)
            .into_iter()
            .filter(|(_, value)| value.is_number())
            .map(|(key, _)| key)
            .collect();
        let like = nearest(&key, numbers.iter().map(String::as_str)).unwrap_or_default();
        Err(Error::at(&key, format!("no number of the result has this key; did you mean {like}?")))
    }

    fn from(&self, report: &Report) -> Option<f64> {
        match report.headline.iter().find(|figure| figure.key == self.key) {
            Some(figure) => figure.exact(),
            None => report.number(&self.key),
        }
    }
}

/// A name with the unit of this key, for an axis.
fn with_unit(name: &str, key: &str) -> String {
    match unit_of(key) {
        unit if unit.is_empty() => name.to_owned(),
        unit => format!("{name} ({unit})"),
    }
}

fn failure_note(error: &Error) -> String {
    let fault = error
        .faults()
        .first()
        .map(|fault| format!("{}: {}", fault.field().unwrap_or("input"), fault.message()));
    format!("No result. {}.", fault.unwrap_or_default())
}
