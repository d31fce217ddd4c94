//! A study that another names, and takes its figures from.

use crate::base::error::{Error, Result};
use crate::base::notes::Notes;
use crate::study::Study;
use crate::study::context::Context;
use crate::study::kind::Definition;

impl Context {
    /// The input and the result of the study in the file that the input `field` names. Its notes
    /// join the caller's.
    pub fn solved<D: Definition>(
        &self,
        field: &str,
        name: &str,
        notes: &mut Notes,
    ) -> Result<(D::Input, D::Output)> {
        let solved = Study::open(&self.path_of(name), self).and_then(|study| {
            let (mut input, mut own_notes) = (study.input::<D>()?, Notes::default());
            let mut context = self.inner();
            context.folder.clone_from(&study.origin.folder);
            let output = D::compute(&mut input, &context, &mut own_notes)
                .map_err(|error| study.locate(error))?;
            own_notes.extend(&study.origin.notes);
            notes.add_about(name, &own_notes);
            Ok((input, output))
        });
        solved.map_err(|error| named_in(field, error))
    }
}

/// Adds to the faults of another file the input that names it.
pub fn named_in(field: &str, mut error: Error) -> Error {
    error.faults.extend(Error::at(field, "names a file that cannot be used").faults);
    error
}
