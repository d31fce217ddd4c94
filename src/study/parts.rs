//! The studies of one project, as they reach each other: by a name in brackets where a file's
//! name could stand.

use std::any::Any;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::Study;

type Shared = Arc<dyn Any + Send + Sync>;

/// How an input names the part of this study.
pub fn reference(study: &str) -> String {
    format!("[{study}]")
}

/// The study of the part that a name stands for; `None` for the name of a file.
pub fn part_named(name: &str) -> Option<&str> {
    name.trim().strip_prefix('[')?.strip_suffix(']').filter(|study| !study.contains(['.', '/']))
}

#[derive(Debug)]
pub struct Parts {
    studies: Vec<Study>,
    /// By study, so that a part that several need is computed once.
    solved: Mutex<HashMap<&'static str, Shared>>,
}

impl Parts {
    pub fn new(studies: Vec<Study>) -> Arc<Self> {
        Arc::new(Self { studies, solved: Mutex::default() })
    }

    pub fn names(&self) -> Vec<&'static str> {
        self.studies.iter().map(|study| study.kind.about.name).collect()
    }

    /// A part, which can be run by itself.
    pub fn study(self: &Arc<Self>, name: &str) -> Option<Study> {
        let mut study = self.studies.iter().find(|study| study.kind.about.name == name)?.clone();
        study.origin.parts = Some(Arc::clone(self));
        Some(study)
    }

    fn solved(&self) -> MutexGuard<'_, HashMap<&'static str, Shared>> {
        self.solved.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn keep(&self, study: &'static str, solved: Shared) {
        self.solved().insert(study, solved);
    }

    pub fn kept<T: Any + Send + Sync>(&self, study: &str) -> Option<Arc<T>> {
        Arc::clone(self.solved().get(study)?).downcast().ok()
    }

    /// For the part's own report, once those that need it have run.
    pub fn take<T: Any + Send + Sync>(&self, study: &str) -> Option<T> {
        Arc::into_inner(self.solved().remove(study)?.downcast().ok()?)
    }
}
