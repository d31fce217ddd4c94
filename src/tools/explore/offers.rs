//! What a front end can offer for a sweep or a search: inputs, results and ranges.

use std::collections::HashSet;

use serde_json::Value;

use super::{Probe, Reading, number_form};
use crate::base::units::{round_step, unit_of};
use crate::base::words::{short, significant, tidy};
use crate::report::Report;
use crate::studies::project::FACTS;
use crate::study::Study;
use crate::study::context::Context;
use crate::study::fields::Form;
use crate::study::kind::Detail;
use crate::text::keys::{flatten, item_index, join, without_items};

/// No list is read further than this.
const MOST_RESULTS: usize = 3000;
/// Each doubles a range at both ends.
const WIDENINGS: i32 = 10;

/// An input or a result, with its present value.
#[derive(Clone, Debug)]
pub struct Offer {
    /// An input's is in the user's unit.
    pub key: String,
    pub label: String,
    value: Option<f64>,
    /// An input's key in its field's own unit, and the size of the user's.
    own_key: String,
    size: f64,
}

impl Offer {
    fn result(key: &str, label: &str, value: Option<f64>) -> Self {
        Self {
            key: key.to_owned(),
            label: label.to_owned(),
            value,
            own_key: key.to_owned(),
            size: 1.0,
        }
    }

    pub fn rounded(&self) -> f64 {
        significant(self.value.unwrap_or_default(), 2).parse().unwrap_or_default()
    }

    pub fn value_text(&self) -> String {
        let text =
            |value: f64| format!("{} {}", short(value), unit_of(&self.key)).trim_end().to_owned();
        self.value.map_or("none".to_owned(), text)
    }
}

/// The numbers that a study has. Of a list, all items at once come before each by itself.
pub fn inputs(study: &Study) -> Vec<Offer> {
    let mut offers = Vec::new();
    gather(study, study.kind.form(), "", "", &study.values, &mut offers);
    let mut seen = HashSet::new();
    offers.retain(|offer| seen.insert(offer.key.clone()));
    offers.sort_by_cached_key(|offer| offer.key != without_items(&offer.key));
    offers
}

fn gather(
    study: &Study,
    form: &Form,
    key: &str,
    label: &str,
    value: &Value,
    offers: &mut Vec<Offer>,
) {
    match (form, value) {
        (Form::Number { .. }, Value::Number(number)) => {
            let (spelled, size) = study.origin.units.spelling(key);
            let value = number.as_f64().map(|number| number / size);
            offers.push(Offer { key: spelled, size, ..Offer::result(key, label, value) });
        }
        // The points of a curve have no unit in common.
        (Form::List { item, .. }, Value::Array(items)) if !matches!(**item, Form::List { .. }) => {
            let all = if items.len() > 1 { format!("{label} (all)") } else { label.to_owned() };
            // The middle item's value stands for all.
            for one in items.get(items.len() / 2).into_iter().chain(items) {
                gather(study, item, key, &all, one, offers);
            }
            for (one, number) in items.iter().zip(1_usize..).filter(|_| items.len() > 1) {
                gather(study, item, &join(key, number), &format!("{label} {number}"), one, offers);
            }
        }
        (Form::Table(fields), Value::Object(table)) => {
            for field in fields.iter().filter(|field| field.numbers_items_of.is_empty()) {
                let Some(own) = table.get(&field.key).or(field.default.as_ref()) else { continue };
                let label = if label.is_empty() {
                    field.label.clone()
                } else {
                    format!("{label}: {}", field.label)
                };
                gather(study, &field.form, &join(key, &field.key), &label, own, offers);
            }
        }
        _ => {}
    }
}

/// The input with this key, for all items at once where it is one's; or else the first that is
/// not a fact of a project.
pub fn first_input<'a>(inputs: &'a [Offer], wanted: Option<&str>) -> Option<&'a Offer> {
    let wanted = wanted.map(without_items);
    inputs
        .iter()
        .find(|offer| Some(&offer.own_key) == wanted.as_ref())
        .or_else(|| inputs.iter().find(|offer| !FACTS.contains(&&*offer.own_key)))
        .or(inputs.first())
}

/// The headline figures, the main one first, and then every other number of a result.
pub fn results(report: &Report) -> Vec<Offer> {
    let headline = report.headline.iter().rev().filter(|figure| figure.exact().is_some());
    let mut offers: Vec<Offer> =
        headline.map(|figure| Offer::result(&figure.key, &figure.label, figure.exact())).collect();
    let is_result = |key: &str| {
        !key.split('.').any(|part| part == "linked")
            && report.headline.iter().all(|figure| figure.key != key)
    };
    let mut others: Vec<(String, &Value)> = flatten(&report.results);
    others.retain(|(key, value)| value.is_number() && is_result(key));
    others.sort_by_cached_key(|(key, _)| key.split('.').filter_map(item_index).count());
    let label = |key: &str| key.trim_start_matches("studies.").to_owned();
    offers.extend(
        others
            .iter()
            .take(MOST_RESULTS)
            .map(|(key, value)| Offer::result(key, &label(key), value.as_f64())),
    );
    offers
}

/// The least and the most that an input allows, and whether it is whole.
fn limits(study: &Study, input: &Offer) -> (f64, f64, bool) {
    match number_form(study, &input.key) {
        Some(&Form::Number { least, most, whole }) => {
            (least / input.size, most / input.size, whole)
        }
        _ => (f64::MIN, f64::MAX, false),
    }
}

/// From, to and step: round numbers from about half of an input's value to half as much again.
pub fn round_range(study: &Study, input: &Offer) -> [f64; 3] {
    let ((least, most, whole), value) = (limits(study, input), input.value.unwrap_or_default());
    let half = if value == 0.0 { round_step(most / 5.0) } else { value.abs() / 2.0 };
    let step = round_step(half / 8.0).max(if whole { 1.0 } else { 0.0 });
    let from = ((value - half) / step).floor().max((least / step).ceil());
    let to = ((value + half) / step).ceil().min((most / step).floor());
    [from * step, to * step, step].map(|number| tidy(number) + 0.0)
}

/// A round range between whose ends the result passes the target. Where none is found, the widest
/// that was tried and ran.
pub fn range_holding(
    study: &Study,
    input: &Offer,
    result: &str,
    target: f64,
    context: &Context,
) -> [f64; 3] {
    let [from, to, step] = round_range(study, input);
    let Ok(probe) = Probe::new(study, vec![&input.key], context) else { return [from, to, step] };
    let reading = Reading { key: result.to_owned(), label: String::new(), detail: Detail::Results };
    let at = |value: f64| reading.from(&probe.at(&[value], reading.detail).ok()?);
    let (least, most, whole) = limits(study, input);
    let (mut range, mut seen) = ([from, to], Vec::from_iter(input.value.and_then(at)));
    for doubling in (0..=WIDENINGS).map(|count| 2_f64.powi(count)) {
        let lower = if from > 0.0 { from / doubling } else { from * doubling };
        let upper = if to > 0.0 { to * doubling } else { to / doubling };
        for (end, value) in range.iter_mut().zip([lower, upper]) {
            let value: f64 = significant(value, 3).parse().unwrap_or(value);
            let value = if whole { value.round() } else { value }.clamp(least, most);
            if let Some(found) = at(value) {
                *end = value;
                seen.push(found);
            }
        }
        if seen.iter().any(|&found| found <= target) && seen.iter().any(|&found| found >= target) {
            break;
        }
    }
    [range[0], range[1], step]
}
