//! Slow work, off the thread that draws.

use std::thread::JoinHandle;

use super::screen::Step;
use super::workspace::Workspace;
use crate::progress::Progress;
use crate::study::context::Context;

/// What to do with finished work, back on the UI's thread.
type Sequel = Box<dyn FnOnce(&mut Workspace) -> Step + Send>;

pub struct Work {
    label: &'static str,
    run: Box<dyn FnOnce(&Context) -> Sequel + Send>,
}

impl Work {
    pub fn step<T: Send + 'static>(
        label: &'static str,
        run: impl FnOnce(&Context) -> T + Send + 'static,
        then: impl FnOnce(T, &mut Workspace) -> Step + Send + 'static,
    ) -> Step {
        let run = Box::new(|context: &Context| -> Sequel {
            let (outcome, context) = (run(context), context.clone());
            Box::new(|workspace| {
                workspace.last_work = context;
                then(outcome, workspace)
            })
        });
        Step::Work(Self { label, run })
    }

    pub fn start(self, context: Context) -> Job {
        Job {
            label: self.label,
            progress: context.progress.clone(),
            thread: std::thread::spawn(move || (self.run)(&context)),
        }
    }
}

pub struct Job {
    pub label: &'static str,
    pub progress: Progress,
    thread: JoinHandle<Sequel>,
}

impl Job {
    pub fn is_finished(&self) -> bool {
        self.thread.is_finished()
    }

    /// Waits for the work. A panic in it has restored the terminal, so it must end the program too.
    pub fn finish(self, workspace: &mut Workspace) -> Step {
        self.thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))(workspace)
    }
}
