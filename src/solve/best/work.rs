//! Counted effort. Counting work rather than time makes the same input give the same plan.

/// One unit is about one evaluation of an item's profit.
#[derive(Clone, Debug)]
pub(crate) struct Work {
    done: u64,
    allowed: u64,
}

impl Work {
    pub fn new(allowed: u64) -> Self {
        Self { done: 0, allowed }
    }

    pub fn add(&mut self, units: usize) {
        self.done += units as u64;
    }

    pub fn allow_in_all(&mut self, allowed: u64) {
        self.allowed = allowed;
    }

    pub fn done(&self) -> u64 {
        self.done
    }

    pub fn left(&self) -> u64 {
        self.allowed.saturating_sub(self.done)
    }

    pub fn is_spent(&self) -> bool {
        self.left() == 0
    }
}
