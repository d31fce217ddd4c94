//! Which figures were typed, and which came from another study.

use serde_json::{Value, json};

use super::{Report, Table, row};
use crate::base::units::unit_of;
use crate::base::words::short;

/// A typed figure within this part of a linked one is that figure, rounded.
const SAME_FIGURE: f64 = 0.01;

/// An input that a linked file, a part or a project offers.
#[derive(Clone, Debug)]
pub struct Carried {
    pub key: String,
    pub source: String,
    pub linked: f64,
    /// It is used in place of the linked one.
    pub typed: Option<f64>,
}

impl Carried {
    /// The warning that a typed figure hides another.
    pub fn warning(&self) -> Option<String> {
        let Self { key, source, linked, .. } = self;
        let typed =
            self.typed.filter(|typed| (typed - linked).abs() > SAME_FIGURE * linked.abs())?;
        let (typed, linked) = (short(typed), short(*linked));
        Some(format!("The typed {key} of {typed} is used in place of the {linked} from {source}."))
    }

    fn used(&self) -> &'static str {
        if self.typed.is_some() { "typed" } else { "linked" }
    }

    pub(super) fn to_json(&self) -> Value {
        json!({
            "key": self.key, "used": self.used(), "typed": self.typed, "linked": self.linked,
            "from": self.source,
        })
    }
}

impl Report {
    /// Opens the working with the table of these figures.
    pub(crate) fn describe_carried(&mut self, label_of: impl Fn(&str) -> String) {
        if self.carried.is_empty() {
            return;
        }
        let rows = self.carried.iter().map(|at| {
            row![label_of(&at.key), at.used(), at.typed, at.linked, unit_of(&at.key), &*at.source]
        });
        let columns = ["Input", "Used", "Typed", "Linked", "Unit", "From"].map(|name| (name, ""));
        let table = Table::new(&columns, rows);
        self.section("Typed and linked figures").table(table);
        self.sections.rotate_right(1);
    }
}
