//! What a result must meet to pass.

use serde_json::{Value, json};

use super::table::{Cell, Table, row};

/// A figure within this part of its limit meets it, as one that was solved for does.
const ROUNDING: f64 = 1e-9;

#[derive(Clone, Debug)]
pub struct Criterion {
    pub what: String,
    found: f64,
    limit: f64,
    is_ceiling: bool,
    unit: &'static str,
}

impl Criterion {
    pub fn at_most(what: impl Into<String>, found: f64, limit: f64, unit: &'static str) -> Self {
        Self { what: what.into(), found, limit, is_ceiling: true, unit }
    }

    pub fn at_least(what: impl Into<String>, found: f64, limit: f64, unit: &'static str) -> Self {
        Self { is_ceiling: false, ..Self::at_most(what, found, limit, unit) }
    }

    pub fn passes(&self) -> bool {
        let excess =
            if self.is_ceiling { self.found - self.limit } else { self.limit - self.found };
        excess <= ROUNDING * self.limit.abs()
    }

    /// The same, as one of a part or a file.
    pub fn of(&self, whose: &str) -> Self {
        Self { what: format!("{whose}: {}", self.what), ..self.clone() }
    }

    pub(super) fn to_json(&self) -> Value {
        let bound = if self.is_ceiling { "at_most" } else { "at_least" };
        json!({ "what": self.what, "found": self.found, bound: self.limit, "unit": self.unit, "passes": self.passes() })
    }
}

pub fn table(criteria: &[Criterion]) -> Table {
    let rows = criteria.iter().map(|one| {
        let limit = format!("{} {}", if one.is_ceiling { "≤" } else { "≥" }, Cell::from(one.limit));
        row![
            if one.passes() { "PASS" } else { "FAIL" },
            one.what.as_str(),
            one.found,
            limit,
            one.unit
        ]
    });
    Table::new(
        &[("Check", ""), ("Criterion", ""), ("Found", ""), ("Limit", ""), ("Unit", "")],
        rows,
    )
}
