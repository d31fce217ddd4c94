//! What each command does.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use clap::CommandFactory;

use super::args::{Arguments, Command, InputOptions, OutputOptions, RouteOptions};
use super::input::studies_among;
use super::output::{send, send_text, tell, tell_notes};
use super::signals::stop_on_signals;
use super::watch::watched;
use super::{Failure, usage};
use crate::base::error::{Error, Fault};
use crate::base::progress::Progress;
use crate::base::words::{nearest, quoted};
use crate::report::Report;
use crate::studies;
use crate::studies::open::read_text;
use crate::studies::route;
use crate::study::context::Context;
use crate::study::kind::{Detail, Kind};
use crate::study::{Study, schema};
use crate::text::files::{has_ending, label};
use crate::text::writing::{self, Old};
use crate::tools::compare::{self, Entrant};
use crate::tools::explore;
use crate::tools::inspect;
use crate::tools::layout_search;
use crate::tools::verify;
use crate::tui;

type Outcome = Result<(), Failure>;

pub fn dispatch(arguments: Arguments, progress: &Progress) -> Outcome {
    let plain = Context::new(progress.clone(), arguments.input.layout.layouts());
    stop_on_signals(progress);
    let Some(command) = arguments.command else {
        return terminal_ui(arguments.file.as_deref(), &arguments.input, &plain);
    };
    let context_for = |input: &InputOptions| Context::new(progress.clone(), input.layout.layouts());
    match command {
        Command::Run { files, strict, input, output } => {
            run(&studies_among(&files)?, strict, &input, &output, &context_for(&input))
        }
        Command::New { study, output } => {
            Ok(send_text(output.as_deref(), &plain, studies::named(&study)?.about.example)?)
        }
        Command::Convert { from, to, input } => convert(&from, &to, &input, &context_for(&input)),
        Command::Inspect { file, layout, output } => {
            let context = Context::new(progress.clone(), layout.layouts());
            output.check(&[&file], None, &context)?;
            let (report, faults) = inspect::inspect(&file, &context)?;
            output.send(&report, None, &context)?;
            Ok(faults.map_or(Ok(()), Err)?)
        }
        Command::Layout { files, output } => {
            output.as_deref().map_or(Ok(()), writing::check_writable)?;
            let proposal = layout_search::propose(&layout_search::read_all(&files, &plain)?)?;
            proposal.remarks.iter().for_each(|remark| tell(&format!("check: {remark}")));
            Ok(send_text(output.as_deref(), &plain, &proposal.layout.to_toml(&proposal.remarks))?)
        }
        Command::Sweep { vary, .. } if vary.len() > 2 => {
            Err(usage("--vary can be given once or twice"))
        }
        Command::Sweep { file, vary, result, input, output } => {
            let context = context_for(&input);
            output.check(&[&file], None, &context)?;
            let report = on_study(&file, &input, &context, |study| {
                explore::sweep(study, &vary, &result, &context)
            })?;
            Ok(output.send(&report, None, &context)?)
        }
        Command::Solve { file, vary, target, input, output } => {
            let (goal, context) =
                (explore::Goal::new(&vary, &target).map_err(usage)?, context_for(&input));
            output.check(&[&file], None, &context)?;
            let report =
                on_study(&file, &input, &context, |study| explore::solve(study, &goal, &context))?;
            Ok(output.send(&report, None, &context)?)
        }
        Command::Route { line, towers, route, input, output } => {
            run_route(&line, &towers, &route, &input, &output, &context_for(&input))
        }
        Command::Fields { study } => {
            Ok(send_text(None, &plain, &schema::field_tables(&chosen_kinds(study)?))?)
        }
        Command::Schema { study } => Ok(send_text(
            None,
            &plain,
            &format!("{:#}\n", schema::json_schema(&chosen_kinds(study)?)),
        )?),
        Command::Completions { shell } => {
            // Written to memory first, as the generator panics on a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "flashover", &mut script);
            Ok(send(None, Old::Kept, &plain, |out| out.write_all(&script))?)
        }
        Command::Verify { output } => {
            output.check(&[], None, &plain)?;
            let (report, mismatches) = verify::verify()?;
            output.send(&report, None, &plain)?;
            if mismatches == 0 { Ok(()) } else { Err(Error::new(report.verdict).into()) }
        }
    }
}

fn chosen_kinds(study: Option<String>) -> Result<Vec<&'static Kind>, Error> {
    study.map_or(Ok(studies::with_project().collect()), |name| Ok(vec![studies::named(&name)?]))
}

fn terminal_ui(file: Option<&Path>, input: &InputOptions, context: &Context) -> Outcome {
    // A mistyped command would otherwise pass for a file's name.
    if let Some(name) = file.filter(|file| !file.exists() && file.extension().is_none()).map(label)
    {
        let commands = Arguments::command();
        let like = nearest(&name, commands.get_subcommands().map(clap::Command::get_name))
            .unwrap_or_default();
        return Err(usage(format!(
            "{} is neither a file nor a command; the nearest command is {like}",
            quoted(&name)
        )));
    }
    if !std::io::stdin().is_terminal() || !std::io::stdout().is_terminal() {
        return Ok(send_text(None, context, &Arguments::command().render_help().to_string())?);
    }
    input.check_method()?;
    let mut app = tui::App::new(PathBuf::from("."), context.layouts.clone())?;
    app.open(file, |study| input.adjust(study))?;
    tui::run(app, &context.progress)
        .map_err(|error| Error::new(format!("the terminal failed: {error}")))?;
    Ok(context.progress.advance(0)?)
}

/// What `--strict` holds against a file's result.
fn objections(file: &str, report: &Report) -> Vec<Fault> {
    let failed = report
        .criteria
        .iter()
        .filter(|one| !one.passes())
        .map(|one| format!("fails: {}", one.what));
    let warned = report.warnings().iter().map(|warning| format!("warns: {warning}"));
    Error { faults: failed.chain(warned).map(Fault::new).collect() }.in_file(file).faults
}

fn run(
    files: &[PathBuf],
    is_strict: bool,
    input: &InputOptions,
    output: &OutputOptions,
    context: &Context,
) -> Outcome {
    let all_methods = input.wants_all_methods();
    if !all_methods {
        input.check_method()?;
    }
    output.check(&files.iter().map(PathBuf::as_path).collect::<Vec<_>>(), None, context)?;
    if let [file] = files {
        let study = input.open(file, context)?;
        let report = watched(&context.progress, || match all_methods {
            true => compare::methods(&study, context),
            false => study.report(context, Detail::Whole),
        })?;
        output.send(&report, None, context)?;
        let faults = if is_strict { objections(&label(file), &report) } else { Vec::new() };
        return if faults.is_empty() { Ok(()) } else { Err(Error { faults }.into()) };
    }
    let (mut entrants, mut faults, mut spreads) = (Vec::new(), Vec::new(), Vec::new());
    for file in files {
        let outcomes = watched(&context.progress, || match input.open(file, context) {
            Ok(study) if all_methods && !study.kind.methods().is_empty() => {
                let each = compare::by_each_method(&study, context);
                spreads.extend(
                    compare::wide_spread(&study, &each)
                        .map(|why| format!("{}: {why}", label(file))),
                );
                each.into_iter().map(|entrant| entrant.outcome).collect()
            }
            opened => vec![opened.and_then(|study| study.report(context, Detail::Whole))],
        });
        if outcomes.iter().all(Result::is_err) {
            faults.extend(
                outcomes
                    .last()
                    .cloned()
                    .and_then(Result::err)
                    .into_iter()
                    .flat_map(|error| error.faults),
            );
        }
        entrants
            .extend(outcomes.into_iter().map(|outcome| Entrant { label: label(file), outcome }));
    }
    // A failed run leaves an existing file as it was, but the screen may show what did run.
    if faults.is_empty() || output.output.is_none() {
        let mut summary = compare::files(&entrants);
        spreads.into_iter().for_each(|spread| summary.notes.warn(spread));
        output.send(&summary, None, context)?;
    }
    for entrant in entrants.iter().filter(|_| is_strict) {
        faults.extend(entrant.outcome.iter().flat_map(|report| objections(&entrant.label, report)));
    }
    if faults.is_empty() { Ok(()) } else { Err(Error { faults }.into()) }
}

/// Opens a study and does long work on it, with its progress shown.
fn on_study(
    file: &Path,
    input: &InputOptions,
    context: &Context,
    work: impl FnOnce(&Study) -> Result<Report, Error>,
) -> Result<Report, Failure> {
    input.check_method()?;
    let study = input.open(file, context)?;
    Ok(watched(&context.progress, || work(&study))?)
}

fn run_route(
    line: &Path,
    towers: &Path,
    options: &RouteOptions,
    input: &InputOptions,
    output: &OutputOptions,
    context: &Context,
) -> Outcome {
    if input.method.as_ref().is_some_and(|method| method.eq_ignore_ascii_case("simulation")) {
        return Err(usage(
            "--method simulation needs a route study; `flashover new route` prints one, with line_file and towers_file to name",
        ));
    }
    let map = options.geojson.as_deref();
    output.check(&[line, towers], map, context)?;
    let report = on_study(line, input, context, |study| {
        route::route(study, towers, options.options(), context)
    })?;
    Ok(output.send(&report, map, context)?)
}

fn convert(from: &Path, to: &Path, input: &InputOptions, context: &Context) -> Outcome {
    input.check_method()?;
    let study = input.open(from, context)?;
    study.check()?;
    // Where the name does not say which form is wanted, it is the other one.
    let as_toml = has_ending(to, "toml") || (!has_ending(to, "dta") && read_text(from, context)?.1);
    let bytes = match as_toml {
        true => study.to_file(to),
        false => study.to_dta(&context.layout_for(to)?.layout)?,
    };
    send(Some(to), Old::Kept, context, |out| out.write_all(&bytes))?;
    tell_notes(&study.origin.notes);
    Ok(())
}
