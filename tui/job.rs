//! Slow work, off the thread that draws.

use std::thread::JoinHandle;
use std::time::Instant;

use super::screen::{Sequel, Step, Work};
use super::workspace::Workspace;
use crate::base::progress::Progress;
use crate::study::context::Context;

pub struct Job {
    pub label: &'static str,
    pub progress: Progress,
    pub started: Instant,
    thread: JoinHandle<Sequel>,
}

impl Job {
    pub fn start(work: Work, context: Context) -> Self {
        Self {
            label: work.label,
            started: Instant::now(),
            progress: context.progress.clone(),
            thread: std::thread::spawn(move || (work.run)(&context)),
        }
    }

    pub fn is_finished(&self) -> bool {
        self.thread.is_finished()
    }

    /// Waits for the work. A panic in it has restored the terminal, so it must end the program too.
    pub fn finish(self, workspace: &mut Workspace) -> Step {
        self.thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))(workspace)
    }
}
