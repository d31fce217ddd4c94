//! Runs the real program in a folder of its own.

use std::path::PathBuf;

use serde_json::Value;

pub const BASE: &str = include_str!("../../dta/samples/BASE.DTA");

pub struct Desk(tempfile::TempDir);

pub struct Outcome {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Desk {
    /// A folder that holds BASE.DTA.
    pub fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.write("BASE.DTA", BASE);
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Saves a study's example as `STUDY.toml`.
    pub fn example(&self, study: &str) -> String {
        let text = self.ok(&format!("new {study}"));
        self.write(&format!("{study}.toml"), &text);
        text
    }

    /// The arguments are parted by spaces, but for those within double quotes.
    pub fn run(&self, arguments: &str) -> Outcome {
        self.run_with_input(arguments, "")
    }

    pub fn run_with_input(&self, arguments: &str, input: &str) -> Outcome {
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_flashover"));
        let output = command
            .args(words(arguments))
            .current_dir(self.0.path())
            .write_stdin(input)
            .output()
            .unwrap();
        let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
        Outcome {
            status: output.status.code().unwrap(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    /// The output of a command that must succeed.
    pub fn ok(&self, arguments: &str) -> String {
        let outcome = self.run(arguments);
        assert_eq!(outcome.status, 0, "{arguments}: {}", outcome.err);
        outcome.out
    }

    /// The messages of a command that must exit 1 and print no result.
    pub fn refused(&self, arguments: &str) -> String {
        let outcome = self.run(arguments);
        assert_eq!((outcome.status, outcome.out.as_str()), (1, ""), "{arguments}: {}", outcome.err);
        outcome.err
    }

    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{arguments} --format json"))).unwrap()
    }

    /// The number at a JSON pointer of a command's result.
    pub fn number(&self, arguments: &str, pointer: &str) -> f64 {
        self.json(arguments).pointer(pointer).and_then(Value::as_f64).unwrap()
    }
}

fn words(arguments: &str) -> Vec<&str> {
    let parts = arguments.split('"').enumerate();
    parts
        .flat_map(
            |(index, part)| {
                if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }
            },
        )
        .collect()
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    // Notes are wrapped, so white space does not count.
    let plain = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    for part in parts {
        assert!(plain(text).contains(&plain(part)), "no {part:?} in:\n{text}");
    }
}

/// A text as editors save it, by the name of each form.
pub fn saved_forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let text = text.replace("\r\n", "\n");
    let marked = format!("\u{feff}{text}");
    vec![
        ("UTF-8 with a mark", marked.clone().into_bytes()),
        ("UTF-16 LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16 BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("UTF-16 without a mark", text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("CP437", text.chars().map(|c| if c == 'é' { 0x82 } else { c as u8 }).collect()),
        ("Windows-1252", text.chars().map(|c| c as u8).collect()),
        ("CR LF", text.replace('\n', "\r\n").into_bytes()),
        ("CR", text.replace('\n', "\r").into_bytes()),
        ("upper case", text.to_uppercase().into_bytes()),
        ("lower case", text.to_lowercase().into_bytes()),
        ("blank lines", format!("\n{}", text.replace('\n', " \n\n")).into_bytes()),
    ]
}
