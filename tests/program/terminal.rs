//! The real program in a pseudo-terminal.

use std::io::{Read, Write};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, native_pty_system};

use crate::desk::Desk;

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
