//! Results to standard output or a file, messages to standard error.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use super::args::OutputOptions;
use crate::base::error::{Error, Result};
use crate::base::notes::{Notes, Weight};
use crate::base::progress::Progress;
use crate::base::words::printable;
use crate::report::{Format, Report};
use crate::study::context::Context;
use crate::text::files;
use crate::text::writing::{self, Old};

/// One line on standard error. Unlike `eprintln!`, it does not panic where that is closed.
pub fn tell(message: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(message));
}

pub fn tell_notes(notes: &Notes) {
    for (weight, note) in notes.weighed() {
        tell(&format!("{}: {note}", if weight == Weight::Warning { "warning" } else { "note" }));
    }
}

/// Fails once the work is cancelled, so that a long write stops too.
struct Stoppable<'a>(&'a mut dyn Write, &'a Progress);

impl Write for Stoppable<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.1.is_cancelled() { Err(io::Error::other("stopped")) } else { self.0.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Writes to the file, or with none or `-` to standard output, where a closed pipe is no error.
pub fn send(
    file: Option<&Path>,
    old: Old,
    context: &Context,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    if let Some(file) = file.filter(|file| !writing::is_standard_output(file)) {
        context.protect_inputs(file)?;
        let kept = writing::write(file, old, |out| fill(&mut Stoppable(out, &context.progress)))?;
        kept.inspect(|kept| {
            tell(&format!("note: the earlier {} is kept as {}", file.display(), kept.display()))
        });
        return Ok(());
    }
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match fill(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write the result: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn send_text(file: Option<&Path>, context: &Context, text: &str) -> Result<()> {
    send(file, Old::Kept, context, |out| out.write_all(text.as_bytes()))
}

impl OutputOptions {
    /// Each file to be written, with its format; the result itself last.
    fn targets<'a>(&'a self, map: Option<&'a Path>) -> Result<Vec<(Option<&'a Path>, Format)>> {
        let format = self.format().map_err(|mut error| {
            error
                .faults
                .iter_mut()
                .for_each(|fault| fault.message += ", or name a form with --format");
            error
        })?;
        if let Some(plot) = &self.plot
            && ![Format::Svg, Format::Text].contains(&Format::for_file(plot)?)
        {
            return Err(
                Error::new("--plot writes SVG; end the name in .svg").in_file(plot.display())
            );
        }
        let extras = [(map, Format::GeoJson), (self.plot.as_deref(), Format::Svg)];
        let extras = extras.into_iter().filter(|(file, _)| file.is_some());
        Ok(extras.chain([(self.output.as_deref(), format)]).collect())
    }

    /// Refuses, before any work, files that cannot be written or would overwrite an input or each other.
    pub fn check(&self, inputs: &[&Path], map: Option<&Path>, context: &Context) -> Result<()> {
        inputs.iter().for_each(|input| context.note_input(input));
        let named: Vec<&Path> =
            [map, self.plot.as_deref(), self.output.as_deref()].into_iter().flatten().collect();
        for (index, file) in named.iter().enumerate() {
            context.protect_inputs(file)?;
            writing::check_writable(file)?;
            if named[..index].iter().any(|other| files::same_file(other, file)) {
                return Err(Error::new("named for two outputs; give each its own file")
                    .in_file(file.display()));
            }
        }
        let shows_workbook = |&(file, format): &(Option<&Path>, Format)| {
            format == Format::Xlsx && file.is_none_or(writing::is_standard_output)
        };
        match self.targets(map)?.iter().any(shows_workbook) && io::stdout().is_terminal() {
            true => Err(Error::new("a workbook cannot be shown here; give --output FILE.xlsx")),
            false => Ok(()),
        }
    }

    /// `map` is a file for GeoJSON beside the result.
    pub fn send(&self, report: &Report, map: Option<&Path>, context: &Context) -> Result<()> {
        context.progress.advance(0)?;
        let targets = self.targets(map)?;
        for &(file, format) in &targets {
            file.map_or(Ok(()), |file| context.protect_inputs(file))?;
            report.check_format(format).map_err(Error::new)?;
        }
        for (file, format) in targets {
            if format == Format::Csv && report.data.is_some() {
                // A plain table has no place for them.
                tell_notes(&report.notes);
            }
            send(file, format.treatment_of_old(), context, |out| {
                report.write_naming_none_of(&context.folders(), format, out)
            })?;
        }
        Ok(())
    }
}
