//! Progress on standard error.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::output::tell;
use crate::base::progress::Progress;

const TICK: Duration = Duration::from_millis(200);
/// A log gets a line this often, in place of a bar.
const LOG_EVERY: Duration = Duration::from_secs(2);

/// Does the work, and shows its progress where it takes long enough to be worth it.
pub fn watched<T>(progress: &Progress, work: impl FnOnce() -> T) -> T {
    let (running, finished) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || show(progress, &finished));
        let outcome = work();
        drop(running);
        outcome
    })
}

fn show(progress: &Progress, finished: &mpsc::Receiver<()>) {
    let style = ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len}, {eta} left");
    let bar =
        ProgressBar::no_length().with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let mut logged = Instant::now();
    while finished.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
        let (done, total @ 1..) = progress.position() else { continue };
        if std::io::stderr().is_terminal() {
            bar.set_length(total);
            bar.set_position(done);
        } else if logged.elapsed() >= LOG_EVERY {
            tell(&format!("progress: {done} of {total}"));
            logged = Instant::now();
        }
    }
    bar.finish_and_clear();
}
