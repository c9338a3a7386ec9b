//! Which files a program has written to and not yet closed. Only Linux's events tell, and only for
//! a local disk, so this can hold a file back but never vouches for one.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use notify::event::{AccessKind, AccessMode, ModifyKind};
use notify::{Event, EventKind};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    /// Perhaps only to be read.
    Opened,
    Written,
}

/// By path within the inbox.
#[derive(Clone, Default)]
pub(super) struct Writers(Arc<Mutex<HashMap<PathBuf, Use>>>);

impl Writers {
    fn uses(&self) -> MutexGuard<'_, HashMap<PathBuf, Use>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn note(&self, inbox: &Path, event: &Event) {
        let mut uses = self.uses();
        if event.need_rescan() {
            uses.clear();
        }
        for path in event.paths.iter().filter_map(|path| path.strip_prefix(inbox).ok()) {
            match (event.kind, uses.get(path)) {
                (EventKind::Access(AccessKind::Open(_)), None) => {
                    uses.insert(path.into(), Use::Opened)
                }
                (EventKind::Modify(ModifyKind::Data(_)), Some(_)) => {
                    uses.insert(path.into(), Use::Written)
                }
                (EventKind::Access(AccessKind::Close(_)), Some(Use::Opened))
                | (
                    EventKind::Access(AccessKind::Close(AccessMode::Write))
                    | EventKind::Modify(ModifyKind::Name(_))
                    | EventKind::Remove(_),
                    _,
                ) => uses.remove(path),
                _ => None,
            };
        }
    }

    /// For when events may have been missed.
    pub fn forget_all(&self) {
        self.uses().clear();
    }

    pub fn is_writing(&self, path: &Path) -> bool {
        self.uses().get(path) == Some(&Use::Written)
    }
}
