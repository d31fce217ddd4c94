//! What is wrong with an input, and where.

use std::fmt;

use crate::base::words::printable;

/// How a fault begins where a choice leaves no use for an input, so that a form can set it aside.
pub const NOT_AN_INPUT: &str = "not an input here";

/// One thing that is wrong with an input.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub(crate) file: Option<String>,
    pub(crate) line: Option<usize>,
    pub(crate) field: Option<String>,
    pub(crate) message: String,
}

impl Fault {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { file: None, line: None, field: None, message: message.into() }
    }

    pub(crate) fn in_field(self, field: impl Into<String>) -> Self {
        Self { field: Some(field.into()), ..self }
    }

    pub(crate) fn on_line(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }

    /// The file that holds the fault, where the input came from one.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// The line of that file, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The dotted key at fault, such as `phases.2.height_m`. Items count from 1.
    pub fn field(&self) -> Option<&str> {
        self.field.as_deref()
    }

    /// What was found and what is allowed. The wording may change between releases.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.line.map(|line| format!("line {line}"));
        for place in [&self.file, &line, &self.field].into_iter().flatten() {
            write!(out, "{}: ", printable(place))?;
        }
        out.write_str(&printable(&self.message))
    }
}

/// Why a study could not be read or run: every fault that was found.
#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    pub(crate) faults: Vec<Fault>,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Fault::new(message).into()
    }

    /// One fault, in the input with this dotted key.
    pub(crate) fn at(field: impl Into<String>, message: impl Into<String>) -> Self {
        Fault::new(message).in_field(field).into()
    }

    /// Names the file in each fault that has none yet.
    pub(crate) fn in_file(mut self, file: impl fmt::Display) -> Self {
        for fault in &mut self.faults {
            fault.file.get_or_insert_with(|| file.to_string());
        }
        self
    }

    /// The faults. There is at least one.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Self { faults: vec![fault] }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.faults.iter().map(Fault::to_string).collect();
        out.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for Error {}

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Collects faults, so that a user sees all of them at once.
#[derive(Debug, Default)]
pub(crate) struct Faults(Vec<Fault>);

impl Faults {
    /// Records a fault in the input with this dotted key, unless that key has one already.
    pub fn add(&mut self, field: impl Into<String>, message: impl Into<String>) {
        let field = field.into();
        if !self.has(&field) {
            self.0.push(Fault::new(message).in_field(field));
        }
    }

    /// Records each fault, by key and message, whose condition holds.
    pub fn add_where<'a>(&mut self, rules: impl IntoIterator<Item = (bool, &'a str, &'a str)>) {
        rules
            .into_iter()
            .filter(|(broken, ..)| *broken)
            .for_each(|(_, key, message)| self.add(key, message));
    }

    pub fn push(&mut self, fault: Fault) {
        self.0.push(fault);
    }

    pub fn has(&self, field: &str) -> bool {
        self.0.iter().any(|fault| fault.field() == Some(field))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn finish(self) -> Result<()> {
        if self.is_empty() { Ok(()) } else { Err(Error { faults: self.0 }) }
    }
}
