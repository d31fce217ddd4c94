//! Results to standard output or a file, messages to standard error.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::args::OutputOptions;
use crate::error::{Error, Result};
use crate::report::{Format, Report};
use crate::study::context::Context;
use crate::text::files;
use crate::words::printable;

/// One line on standard error. Unlike `eprintln!`, it does not panic where that is closed.
pub fn tell(message: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(message));
}

/// Writes to the file, or with none or `-` to standard output, where a closed pipe is no error.
pub fn send(
    file: Option<&Path>,
    context: &Context,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    if let Some(file) = file.filter(|file| !files::is_stream(file)) {
        context.protect_inputs(file)?;
        return files::write(file, fill);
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
    send(file, context, |out| out.write_all(text.as_bytes()))
}

/// Refuses, before anything is written, files that would overwrite an input or each other.
pub fn check_targets(targets: &[Option<&Path>], context: &Context) -> Result<()> {
    let targets: Vec<&Path> = targets.iter().flatten().copied().collect();
    for (index, target) in targets.iter().enumerate() {
        context.protect_inputs(target)?;
        if targets[..index].iter().any(|other| files::same_file(other, target)) {
            return Err(Error::new("named for two outputs; give each its own file")
                .in_file(target.display()));
        }
    }
    Ok(())
}

pub fn send_report(report: &Report, options: &OutputOptions, context: &Context) -> Result<()> {
    let (file, plot, format) =
        (options.output.as_deref(), options.plot.as_deref(), options.format());
    context.progress.advance(0)?;
    check_targets(&[file, plot], context)?;
    if let Some(plot) = plot {
        if report.charts.is_empty() {
            return Err(Error::new("this result has no chart for --plot"));
        }
        send(Some(plot), context, |out| report.write(Format::Svg, out))?;
    }
    if format == Format::Csv && report.data.is_some() {
        // A plain table has no place for them.
        report.notes().iter().for_each(|note| tell(&format!("note: {note}")));
    }
    send(file, context, |out| report.write(format, out))
}
