//! Sharing a scan out among threads.

use std::collections::VecDeque;
use std::sync::Mutex;
use std::thread;

use crate::error::Result;
use crate::index::{Index, Node};

/// Enough pieces to keep many cores level, and a bound for a tree that is one long chain.
const PIECES: u64 = 256;
const MOST_SPLITS: usize = 2000;

/// Each thread ranks on its own, so this bounds the memory.
const MOST_THREADS: usize = 16;
/// Below this many letters, starting a thread costs more than it saves.
const FEW_LETTERS: u64 = 1 << 12;

/// How many threads should work on `index`. It follows the rayon pool, which a caller can size.
pub(super) fn threads(index: &Index) -> usize {
    if index.root().count() < FEW_LETTERS { 1 } else { rayon::current_num_threads().min(MOST_THREADS) }
}

/// Runs `work` on every task, with one thread for each of `workers`.
///
/// The threads are not those of a pool: they inherit the caller's priority, and one scan never queues behind another.
pub(super) fn share<W: Send, T>(
    workers: &mut [W],
    tasks: impl Iterator<Item = T> + Send,
    work: impl Fn(&mut W, T) -> Result<()> + Sync,
) -> Result<()> {
    let tasks = Mutex::new(tasks);
    let next = || tasks.lock().ok()?.next();
    let run = |worker: &mut W| std::iter::from_fn(next).try_for_each(|task| work(worker, task));
    let Some((own, others)) = workers.split_first_mut() else { return Ok(()) };
    thread::scope(|scope| {
        // A thread that cannot start leaves its tasks to the others.
        let start = |worker| thread::Builder::new().name("scan".into()).spawn_scoped(scope, || run(worker)).ok();
        let threads: Vec<_> = others.iter_mut().filter_map(start).collect();
        let results = threads.into_iter().map(|thread| thread.join().unwrap_or_else(|p| std::panic::resume_unwind(p)));
        results.fold(run(own), Result::and)
    })
}

/// A node, with or without the nodes below it.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    node: Node<'a>,
    above: usize,
    whole: bool,
}

/// Cuts the tree into pieces that hold every internal node once.
pub(super) fn pieces(index: &Index) -> Vec<Piece<'_>> {
    let small = (index.root().count() / PIECES).max(16);
    let (mut pieces, mut splits) = (Vec::new(), 0);
    let mut queue = VecDeque::from([(index.root(), 0)]);
    while let Some((node, above)) = queue.pop_front() {
        let whole = node.count() <= small || splits == MOST_SPLITS;
        if !whole {
            splits += 1;
            queue.extend(node.branches().map(|(_, child)| (child, node.length() as usize)));
        }
        pieces.push(Piece { node, above, whole });
    }
    pieces
}

impl<'a> Piece<'a> {
    /// Visits nodes depth first, each with its parent's length. `visit` pushes the children that are worth a visit,
    /// in the order of `branches`, which reads the file sequentially.
    pub(super) fn walk(self, mut visit: impl FnMut(Node<'a>, usize, &mut Vec<Node<'a>>) -> Result<()>) -> Result<()> {
        let (mut pending, mut children) = (vec![(self.node, self.above)], Vec::new());
        while let Some((node, above)) = pending.pop() {
            visit(node, above, &mut children)?;
            if self.whole {
                let length = node.length() as usize;
                pending.extend(children.drain(..).rev().map(|child| (child, length)));
            }
        }
        Ok(())
    }
}
