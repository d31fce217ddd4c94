//! Times the real program, and reads its peak memory where Linux tells it.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// Runs `flashover` in a folder, with arguments parted by spaces; gives its time and memory as text.
pub fn measure(folder: &Path, arguments: &str) -> Outcome<String> {
    let (start, mut peak_mb) = (Instant::now(), None);
    let mut child = Command::new(env!("CARGO_BIN_EXE_flashover"))
        .args(arguments.split(' '))
        .current_dir(folder)
        .stderr(Stdio::null())
        .spawn()?;
    while child.try_wait()?.is_none() {
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let peak_kib = status.lines().find_map(|line| {
            line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok()
        });
        peak_mb = peak_kib.map(|kib| kib * 1024.0 / 1e6).or(peak_mb);
        std::thread::sleep(Duration::from_millis(5));
    }
    if !child.wait()?.success() {
        return Err(format!("flashover {arguments} failed").into());
    }
    Ok(format!(
        "{:>6.2} s {:>4} MB",
        start.elapsed().as_secs_f64(),
        peak_mb.map_or("?".to_owned(), |mb| format!("{mb:.0}"))
    ))
}
