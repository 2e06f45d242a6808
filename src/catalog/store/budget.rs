//! Admitting builds by the memory they need.
//!
//! A compressed file does not tell its size, so a build learns its need by reading it. One build at a time has the
//! turn: it reads within what the others leave, waits until its need is free, and reserves that. As only the holder of
//! the turn ever waits for memory, builds cannot deadlock, and small ones cannot starve a large one.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::lock;
use crate::Control;
use crate::error::Result;

pub(super) struct Budget {
    pub(super) total: u64,
    ledger: Mutex<Ledger>,
    changed: Condvar,
}

#[derive(Default)]
struct Ledger {
    reserved: u64,
    turn_taken: bool,
}

pub(super) struct Turn<'a>(&'a Budget);

pub(super) struct Reservation<'a> {
    budget: &'a Budget,
    bytes: u64,
}

impl Budget {
    pub(super) fn new(total: u64) -> Self {
        Self { total, ledger: Mutex::default(), changed: Condvar::new() }
    }

    pub(super) fn reserved(&self) -> u64 {
        lock(&self.ledger).reserved
    }

    fn wait(&self, control: &Control, ready: impl Fn(&Ledger) -> bool) -> Result<MutexGuard<'_, Ledger>> {
        let mut ledger = lock(&self.ledger);
        while !ready(&ledger) {
            control.check()?;
            let woken = self.changed.wait_timeout(ledger, Duration::from_millis(100));
            ledger = woken.unwrap_or_else(PoisonError::into_inner).0;
        }
        Ok(ledger)
    }

    pub(super) fn turn(&self, control: &Control) -> Result<Turn<'_>> {
        self.wait(control, |ledger| !ledger.turn_taken)?.turn_taken = true;
        Ok(Turn(self))
    }
}

impl<'a> Turn<'a> {
    /// Waits until `bytes`, at most the total, are free, and returns all that is. It only grows during a turn.
    pub(super) fn wait_for(&self, bytes: u64, control: &Control) -> Result<u64> {
        let total = self.0.total;
        Ok(total - self.0.wait(control, |ledger| total - ledger.reserved >= bytes)?.reserved)
    }

    /// Waits until `bytes`, at most the total, are free, takes them, and passes the turn on.
    pub(super) fn reserve(self, bytes: u64, control: &Control) -> Result<Reservation<'a>> {
        self.wait_for(bytes, control)?;
        lock(&self.0.ledger).reserved += bytes;
        Ok(Reservation { budget: self.0, bytes })
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        lock(&self.0.ledger).turn_taken = false;
        self.0.changed.notify_all();
    }
}

impl Drop for Reservation<'_> {
    fn drop(&mut self) {
        lock(&self.budget.ledger).reserved -= self.bytes;
        self.budget.changed.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU64, Ordering::SeqCst};

    use super::*;
    use crate::Code;

    #[test]
    fn all_are_admitted_and_never_past_the_total() {
        let (budget, held) = (Budget::new(100), AtomicU64::new(0));
        std::thread::scope(|scope| {
            for need in [10, 30, 60, 60, 100] {
                let (budget, held, control) = (&budget, &held, Control::default());
                scope.spawn(move || {
                    for _ in 0..200 {
                        let _reservation = budget.turn(&control).unwrap().reserve(need, &control).unwrap();
                        assert!(held.fetch_add(need, SeqCst) + need <= 100);
                        std::thread::yield_now();
                        held.fetch_sub(need, SeqCst);
                    }
                });
            }
        });
        assert_eq!(budget.reserved(), 0);
    }

    #[test]
    fn a_canceled_wait_gives_up_its_turn() {
        let (budget, control) = (Budget::new(100), Control::default());
        let _first = budget.turn(&control).unwrap().reserve(60, &control).unwrap();
        control.cancel();
        assert_eq!(budget.turn(&control).unwrap().reserve(60, &control).err().unwrap().code(), Code::Canceled);
        budget.turn(&control).unwrap().reserve(40, &control).unwrap();
    }
}
