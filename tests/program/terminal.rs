//! The real program in a pseudo-terminal.

use std::io::{Read, Write};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, native_pty_system};

use crate::desk::{Desk, assert_has};

/// Only a test that has failed waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

struct Terminal {
    master: Box<dyn MasterPty + Send>,
    child: Box<dyn Child + Send + Sync>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    parser: vt100::Parser,
    modes_before: String,
}

impl Terminal {
    fn start(desk: &Desk, arguments: &[&str]) -> Self {
        let pair = native_pty_system().openpty(Default::default()).unwrap();
        let modes_before = format!("{:?}", pair.master.get_termios().unwrap().local_flags);
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_flashover"));
        command.args(arguments);
        command.cwd(desk.path(""));
        command.env("NO_COLOR", "1");
        let child = pair.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, output)) = (pair.master.try_clone_reader().unwrap(), channel());
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut bytes)
                && sender.send(bytes[..count].to_vec()).is_ok()
            {}
        });
        Self {
            keys: pair.master.take_writer().unwrap(),
            master: pair.master,
            child,
            output,
            parser: vt100::Parser::default(),
            modes_before,
        }
    }

    /// Types, and waits until the screen shows some text.
    #[track_caller]
    fn step(&mut self, keys: &str, shown: &str) -> String {
        self.keys.write_all(keys.as_bytes()).unwrap();
        while !self.parser.screen().contents().contains(shown) {
            let bytes = self.output.recv_timeout(PATIENCE);
            self.parser.process(&bytes.unwrap_or_else(|_| {
                panic!("no {shown:?} in:\n{}", self.parser.screen().contents())
            }));
        }
        self.parser.screen().contents()
    }

    /// Types the last keys, and checks that the terminal is left as it was found.
    fn end(mut self, keys: &str) -> u32 {
        self.keys.write_all(keys.as_bytes()).unwrap();
        while let Ok(bytes) = self.output.recv_timeout(PATIENCE) {
            self.parser.process(&bytes);
        }
        assert!(!self.parser.screen().bracketed_paste());
        assert!(!self.parser.screen().alternate_screen() && !self.parser.screen().hide_cursor());
        assert_eq!(
            format!("{:?}", self.master.get_termios().unwrap().local_flags),
            self.modes_before
        );
        self.child.wait().unwrap().exit_code()
    }
}

#[test]
fn a_typed_line_runs_saves_and_gives_the_same_figures_again() {
    let desk = Desk::new();
    let mut terminal = Terminal::start(&desk, &[]);
    terminal.step("", "Do You Wish To:");
    terminal.step("1\rTyped 138 kV\r\r1\r55\r0\r24\r", "#2");
    terminal.step(
        "-2.5\r19\r1.4\r138\r\r\r2.5\r17\r1.4\r138\r\r\r-2.7\r15\r1.4\r138\r\r\r",
        "CONDUCTOR LOCATIONS",
    );
    terminal.step("\r\r\r\r\r\r", "#4");
    terminal.step("1\r0\r22\r9\r210\r0\r0\r1\r24\r5\r5\r8\r12\r\r\r\r\r\r\r\r", "Do You Wish To:");
    terminal.step("5yTYPED\r", "Saved TYPED.DTA");
    let screen = terminal.step("\r\r\rs", "MAIN MENU");
    let is_coloured = |row: u16| {
        (0..80).any(|column| {
            terminal.parser.screen().cell(row, column).unwrap().fgcolor() != vt100::Color::Default
        })
    };
    assert!(!(0..24).any(is_coloured));
    assert_eq!(terminal.end("\r6"), 0);

    assert!(
        desk.read("TYPED.DTA")
            .contains("\"Typed 138 kV\"\r\n3,1\r\n55\r\n0,24\r\n-2.5,19,1.4,138,0,\"AC\"")
    );
    let printed = desk.ok("run TYPED.DTA");
    let rates: Vec<&str> =
        printed.lines().filter(|line| line.contains("FLASHOVERS/100")).map(str::trim).collect();
    assert!(
        rates.len() == 6 && rates.iter().all(|rate| screen.contains(rate)),
        "{screen}\n{rates:#?}"
    );
}

/// Keys as a terminal sends them.
const DOWN: &str = "\x1b[B";
const DELETE: &str = "\x1b[3~";
const ESCAPE: &str = "\x1b";
const MENU: &str = "Do You Wish To:";

fn pasted(text: &str) -> String {
    format!("\x1b[200~{text}\x1b[201~")
}

#[test]
fn a_job_goes_from_a_line_in_feet_to_the_final_bil_and_is_reopened() {
    let desk = Desk::new();
    desk.write("OAK.DTA", include_str!("lines/OAK.DTA"));
    let mut terminal = Terminal::start(&desk, &[]);
    terminal.step("", MENU);
    assert!(terminal.parser.screen().bracketed_paste());
    terminal.step(&pasted("quality"), "Nothing here takes a paste");
    terminal.step("2oak\r", "Read OAK.DTA");
    terminal.step("e", "from [line]");
    // The MTBF, the lines and the elevation; then no equipment and no contingency.
    terminal
        .step(&format!("{DOWN}\r\r150\r\r900\r\r\x04\x04\x04{DOWN}{DOWN}\x04"), "Incoming line");
    let curve = pasted("620\t5\r650\t10\r715\t20\r");
    terminal.step(&format!("\t\t\t\t\t\t15\r{curve}"), "715");
    terminal.step(&format!("{DOWN}{DOWN}\t\t20\r3\r\t\t{DELETE}\r"), "Transformer");
    terminal.step(ESCAPE, MENU);
    terminal.step(&format!("g{DOWN}{DOWN}362\r0.03\r"), "0.03");
    terminal.step(ESCAPE, MENU);
    terminal.step(&format!("j{DOWN}{DOWN}650\r540\r"), "(362)");
    terminal.step(ESCAPE, MENU);
    terminal.step("h", "from [station]");
    let first = terminal.step("\r", "(lightning)");
    terminal.step("\r\x13job\r", "Saved job.toml");
    terminal.step(ESCAPE, MENU);
    assert_eq!(terminal.end("q"), 0);

    let job = desk.json("run job.toml");
    assert_eq!(job["warnings"].to_string(), "[]");
    assert_has(
        &first,
        &[job["studies"]["station-insulation"]["verdict"]
            .as_str()
            .unwrap()
            .split_once("To ground")
            .unwrap()
            .0],
    );
    let text = desk.read("job.toml");
    assert_has(&text, &["file = \"OAK.DTA\"", "elevation_ft = 900", "lead_ft = 15"]);
    assert_eq!(
        [" = 362", " = 900", " = 345"].map(|figure| text.matches(figure).count()),
        [1, 1, 0]
    );

    let mut terminal = Terminal::start(&desk, &["job.toml"]);
    terminal.step("", "Project: job.toml");
    terminal.step(&format!("a{}", DOWN.repeat(7)), "footing_ohm:");
    terminal.step("\x7f\x7f200\r\x13\r", "Saved job.toml");
    terminal.step(ESCAPE, MENU);
    let second = terminal.step("r", "station-insulation");
    terminal.step("\r", MENU);
    assert_eq!(terminal.end("q"), 0);

    let changed = desk.json("run job.toml");
    desk.write("first.toml", text);
    let expected = desk.json("run first.toml --set line.footing_ohm.10=200");
    let rate =
        |job: &serde_json::Value| job["studies"]["line"]["total_per_100km_yr"].as_f64().unwrap();
    assert!(
        rate(&changed) > rate(&job) && second.contains(&rate(&changed).to_string()),
        "{second}"
    );
    for part in ["line", "station", "station-insulation"] {
        assert_eq!(changed["studies"][part]["verdict"], expected["studies"][part]["verdict"]);
    }
    assert_has(&desk.read("job.toml"), &["span_ft = 1000"]);
    assert_eq!(desk.read("OAK.DTA"), include_str!("lines/OAK.DTA"));
}

#[test]
fn ctrl_c_restores_the_terminal() {
    let desk = Desk::new();
    let mut terminal = Terminal::start(&desk, &["BASE.DTA"]);
    terminal.step("", "File: BASE.DTA");
    terminal.step("41\r\x03", "unsaved changes");
    assert_eq!(terminal.end("\x03"), 0);
}

#[test]
fn a_long_run_shows_progress_and_stops_cleanly() {
    let desk = Desk::new();
    desk.example("risk");
    let mut terminal = Terminal::start(
        &desk,
        &[
            "run",
            "risk.toml",
            "--method=random",
            "--set=length_km=0.3",
            "--set=cases=10000000",
            "--output=out.json",
        ],
    );
    terminal.step("", "/10,000,000");
    terminal.step("\x03", "stopped; nothing was written");
    assert_eq!((terminal.end(""), desk.path("out.json").exists()), (130, false));
}
