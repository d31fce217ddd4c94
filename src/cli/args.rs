//! The command line's grammar.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use crate::dta::Layouts;
use crate::report::Format;
use crate::studies::route;
use crate::text::table::Choices;
use crate::tools::explore::Axis;

/// Lightning performance of overhead lines, and insulation coordination.
///
/// With no command, opens the terminal UI.
#[derive(Parser)]
#[command(
    name = "flashover",
    version,
    args_conflicts_with_subcommands = true,
    max_term_width = 100
)]
#[command(after_help = "Example:\n  flashover new line > line.toml && flashover run line.toml")]
pub struct Arguments {
    /// A .DTA or study file to open in the terminal UI
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub input: InputOptions,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run .DTA or TOML study files; several give one summary table
    #[command(
        after_help = "Example:\n  flashover run BASE.DTA --method flash16 --set tower.height_m=42"
    )]
    Run {
        /// The files, folders or patterns; - reads standard input
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Exit 1 where a criterion fails or there is a warning; the result is still written
        #[arg(long)]
        strict: bool,
        #[command(flatten)]
        input: InputOptions,
        #[command(flatten)]
        output: OutputOptions,
    },
    /// Print a study's commented example, which runs as it is
    #[command(after_help = "Example:\n  flashover new line > line.toml")]
    New {
        /// The study
        #[arg(value_parser = study_names(), ignore_case = true)]
        study: String,
        /// Write to this file
        #[arg(long, short, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Turn a .DTA file into TOML, or back
    #[command(after_help = "Example:\n  flashover convert BASE.DTA base.toml")]
    Convert {
        /// The file to read; - reads standard input
        #[arg(value_name = "IN")]
        from: PathBuf,
        /// The file to write, ending in .toml or .dta; - prints the other form
        #[arg(value_name = "OUT")]
        to: PathBuf,
        #[command(flatten)]
        input: InputOptions,
    },
    /// Show each value of a .DTA file beside the field that it was read as
    #[command(after_help = "Example:\n  flashover inspect BASE.DTA")]
    Inspect {
        /// The .DTA file; - reads standard input
        file: PathBuf,
        #[command(flatten)]
        layout: LayoutOption,
        #[command(flatten)]
        output: OutputOptions,
    },
    /// Work out the field order of .DTA files, and print it as a file for --layout
    #[command(
        after_help = "Example:\n  flashover layout diskette/ > old.toml && flashover run diskette/LINE.DTA --layout old.toml"
    )]
    Layout {
        /// .DTA files in one order, or folders of them; more files settle more
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Write to this file; as flashover-layout.toml it serves its whole folder
        #[arg(long, short, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Vary one or two inputs, for a table or a plot
    #[command(
        after_help = "Example:\n  flashover sweep BASE.DTA --vary span_m=200:600:25 --plot span.svg"
    )]
    Sweep {
        /// The .DTA or study file
        file: PathBuf,
        /// An input and its values; give it twice for a grid
        #[arg(long, required = true, value_name = "KEY=FROM:TO:STEP")]
        vary: Vec<Axis>,
        /// Show this number of the JSON result in place of the headline figures
        #[arg(long, value_name = "KEY")]
        result: Vec<String>,
        #[command(flatten)]
        input: InputOptions,
        #[command(flatten)]
        output: OutputOptions,
    },
    /// Find the input that meets a target
    #[command(
        after_help = "Example:\n  flashover solve BASE.DTA --vary footing_ohm=5:100 --target total_per_100km_yr=1.5"
    )]
    Solve {
        /// The .DTA or study file
        file: PathBuf,
        /// The input, and the range to search
        #[arg(long, value_name = "KEY=FROM:TO")]
        vary: String,
        /// A number of the JSON result, and the value that it should have
        #[arg(long, value_name = "RESULT=VALUE")]
        target: String,
        #[command(flatten)]
        input: InputOptions,
        #[command(flatten)]
        output: OutputOptions,
    },
    /// Run a line tower by tower
    #[command(
        after_help = "Example:\n  flashover route BASE.DTA towers.csv --improve-to-ohm 20 --target-per-100km-yr 2"
    )]
    Route {
        /// The line's .DTA or TOML file
        line: PathBuf,
        /// A table (CSV, .xlsx, .xls or .ods) with the columns tower and footing_ohm, and optionally
        /// span_m, ahead_span_m, back_span_m, height_m, sag_m, mean_height_m, elevation_m, slope_deg,
        /// flash_density_per_km2_yr, insulation_m, soil_resistivity_ohm_m, latitude and longitude
        towers: PathBuf,
        #[command(flatten)]
        route: RouteOptions,
        #[command(flatten)]
        input: InputOptions,
        #[command(flatten)]
        output: OutputOptions,
    },
    /// Compute every published case, and set it beside its source
    #[command(after_help = "Example:\n  flashover verify --output verification.html")]
    Verify {
        #[command(flatten)]
        output: OutputOptions,
    },
    /// List a study's inputs with their defaults, ranges and meanings
    #[command(after_help = "Example:\n  flashover fields station")]
    Fields {
        /// The study [default: all]
        #[arg(value_parser = study_names(), ignore_case = true)]
        study: Option<String>,
    },
    /// Print a JSON Schema of study files, for an editor to check them by
    #[command(after_help = "Example:\n  flashover schema > flashover.schema.json")]
    Schema {
        /// The study [default: all]
        #[arg(value_parser = study_names(), ignore_case = true)]
        study: Option<String>,
    },
    /// Print the completions for a shell
    #[command(
        after_help = "Example:\n  flashover completions bash > ~/.local/share/bash-completion/completions/flashover"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn study_names() -> clap::builder::PossibleValuesParser {
    let names = crate::studies::with_project().map(|kind| kind.about);
    names.map(|about| clap::builder::PossibleValue::new(about.name).help(about.title)).into()
}

#[derive(Args)]
pub struct InputOptions {
    /// The method, such as flash16, flash17, ieee1243, cigre or cigre-full; `run` also takes `all`
    #[arg(long, short, value_name = "NAME")]
    pub method: Option<String>,
    /// Change an input: tower.height_m=45, phases.2.x_m=1, or for every item phases.insulation_m=3.2
    #[arg(long, value_name = "KEY=VALUE", value_parser = key_and_value)]
    pub set: Vec<(String, String)>,
    #[command(flatten)]
    pub layout: LayoutOption,
}

#[derive(Args)]
pub struct RouteOptions {
    /// Read an input from the column with this heading: "footing_ohm=All legs", span_ft=Dist
    #[arg(long, value_name = "KEY=HEADING", value_parser = key_and_value)]
    column: Vec<(String, String)>,
    /// The workbook's sheet, by name or number [default: the first in view with the header]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The resistance of footings that were not measured
    #[arg(long, value_name = "OHM", value_parser = not_negative)]
    missing_footing_ohm: Option<f64>,
    /// The resistance to which footings can be improved
    #[arg(long, value_name = "OHM", requires = "target_per_100km_yr", value_parser = not_negative)]
    improve_to_ohm: Option<f64>,
    /// Find the fewest towers whose improved footings bring the route to this rate
    #[arg(long, value_name = "RATE", requires = "improve_to_ohm", value_parser = not_negative)]
    target_per_100km_yr: Option<f64>,
    /// A rogue tower has more than this times the route's rate
    #[arg(long, value_name = "FACTOR", default_value_t = route::USUAL_ROGUE_FACTOR, value_parser = not_negative)]
    rogue_factor: f64,
    /// Also write the towers, with their rates, as GeoJSON
    #[arg(long, value_name = "FILE")]
    pub geojson: Option<PathBuf>,
}

impl RouteOptions {
    pub fn options(&self) -> route::Options {
        let plan = self.improve_to_ohm.zip(self.target_per_100km_yr);
        let plan = plan.map(|(footing_ohm, target_per_100km_yr)| route::Plan {
            footing_ohm,
            target_per_100km_yr,
        });
        let choices = Choices { columns: self.column.clone(), sheet: self.sheet.clone() };
        route::Options {
            choices,
            missing_footing_ohm: self.missing_footing_ohm,
            rogue_factor: self.rogue_factor,
            plan,
        }
    }
}

fn not_negative(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|number: &f64| number.is_finite() && *number >= 0.0)
        .ok_or("must be a number, 0 or more")
}

#[derive(Args)]
pub struct LayoutOption {
    /// The field order of .DTA files: a layout file, or `default` to pass over a folder's own
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    layout: Option<PathBuf>,
}

impl LayoutOption {
    pub fn layouts(&self) -> Layouts {
        match &self.layout {
            None => Layouts::ByFolder,
            Some(name) if name.as_os_str() == "default" => Layouts::DefaultOrder,
            Some(file) => Layouts::File(file.clone()),
        }
    }
}

#[derive(Args)]
pub struct OutputOptions {
    /// The form of the result [default: by the ending of --output, or text]
    #[arg(long, short, ignore_case = true)]
    format: Option<FormatName>,
    /// Write the result to this file
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Also draw the result's charts in this file
    #[arg(long, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Text,
    Json,
    Csv,
    Html,
    Xlsx,
    Geojson,
}

impl OutputOptions {
    pub fn format(&self) -> crate::base::error::Result<Format> {
        Ok(match self.format {
            None => return self.output.as_deref().map_or(Ok(Format::Text), Format::for_file),
            Some(FormatName::Text) => Format::Text,
            Some(FormatName::Json) => Format::Json,
            Some(FormatName::Csv) => Format::Csv,
            Some(FormatName::Html) => Format::Html,
            Some(FormatName::Xlsx) => Format::Xlsx,
            Some(FormatName::Geojson) => Format::GeoJson,
        })
    }
}

fn key_and_value(text: &str) -> Result<(String, String), String> {
    let (key, value) = text.split_once('=').ok_or("write it as KEY=VALUE")?;
    Ok((key.to_owned(), value.to_owned()))
}
