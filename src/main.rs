//! The `flashover` command.

fn main() -> std::process::ExitCode {
    flashover::command_line()
}
