//! The pictures or documents that were opened last, shared between connections.

use postil_model::Result;
use std::{
    collections::VecDeque,
    sync::{Arc, Mutex, PoisonError},
};

type Slot<T> = Arc<Mutex<Option<Arc<T>>>>;

pub struct RecentlyOpened<T: ?Sized> {
    most: usize,
    slots: Mutex<VecDeque<(String, Slot<T>)>>,
}

impl<T: ?Sized> RecentlyOpened<T> {
    pub fn new(most: usize) -> Self {
        Self { most, slots: Mutex::default() }
    }

    /// Callers that want the same key wait for one opening. Other keys are not held up.
    pub fn get_or_open(&self, identity: &str, open: impl FnOnce() -> Result<Arc<T>>) -> Result<Arc<T>> {
        let slot = self.slot(identity);
        let mut held = slot.lock().unwrap_or_else(PoisonError::into_inner);
        let opened = held.clone().map_or_else(open, Ok)?;
        Ok(held.insert(opened).clone())
    }

    fn slot(&self, identity: &str) -> Slot<T> {
        let mut slots = self.slots.lock().unwrap_or_else(PoisonError::into_inner);
        let known = slots.iter().position(|(known, _)| known == identity).and_then(|at| slots.remove(at));
        let (identity, slot) = known.unwrap_or_else(|| (identity.to_owned(), Slot::default()));
        slots.push_front((identity, slot.clone()));
        slots.truncate(self.most);
        slot
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use postil_model::Failure;

    #[test]
    fn what_was_used_last_stays_open_and_a_failure_is_tried_again() {
        let recent = RecentlyOpened::new(2);
        let get = |name, value| *recent.get_or_open(name, || Ok(Arc::new(value))).unwrap();
        assert!(recent.get_or_open("a", || Err(Failure::cancelled())).is_err());
        let asked = [("a", 1), ("b", 2), ("a", 3), ("c", 4), ("a", 5), ("b", 6)];
        assert_eq!(asked.map(|(name, value)| get(name, value)), [1, 2, 1, 4, 1, 6]);
    }
}
