//! A clean stop on Ctrl-C, and when the system asks for one.

use std::time::Duration;

use crate::base::progress::Progress;
use crate::text::writing;

/// How long work may take to notice; a read from a terminal never does.
const GRACE: Duration = Duration::from_secs(2);

fn stop(progress: &Progress) {
    progress.cancel();
    std::thread::sleep(GRACE);
    writing::abandon(i32::from(super::INTERRUPTED));
}

/// Without the handlers a signal still ends the program, only less politely.
pub fn stop_on_signals(progress: &Progress) {
    let on_ctrl_c = progress.clone();
    let _ = ctrlc::set_handler(move || stop(&on_ctrl_c));
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGHUP, SIGTERM};
        let wanted = [SIGTERM].into_iter().chain((!ignores_hangup()).then_some(SIGHUP));
        if let Ok(mut signals) = signal_hook::iterator::Signals::new(wanted) {
            let progress = progress.clone();
            std::thread::spawn(move || signals.forever().for_each(|_| stop(&progress)));
        }
    }
}

/// Under `nohup` the work must go on. Where the system does not tell, output that goes to no
/// terminal is the sign.
#[cfg(unix)]
fn ignores_hangup() -> bool {
    use std::io::IsTerminal;
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status
        .lines()
        .find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    ignored.map_or(!std::io::stdout().is_terminal(), |mask| mask & 1 == 1)
}
