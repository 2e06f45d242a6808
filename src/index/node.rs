//! A node of the tree, and the way to its children.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Range;

use super::Index;
use super::format::{Annotation, SLOT, Section, StoredNode};

/// The slot of a leaf, which has none.
const LEAF: u64 = u64::MAX;

/// An internal node or a leaf.
#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    index: &'a Index,
    /// The rank after its last leaf.
    end: u64,
    count: u64,
    /// The length of its word; for a leaf, not known.
    depth: u64,
    slot: u64,
    /// The slots of the nodes below it are `floor..top`.
    floor: u64,
    top: u64,
}

impl Index {
    pub(crate) fn root(&self) -> Node<'_> {
        self.node_at(self.header.span(Section::Nodes).length / SLOT as u64 - 1, self.leaves)
    }

    /// The internal node with its head in `slot` and its last leaf before rank `end`.
    #[inline]
    pub(super) fn node_at(&self, slot: u64, end: u64) -> Node<'_> {
        self.checked(self.stored(slot), slot, end, 0, 0..self.leaves).unwrap_or_else(|| self.leaf(0))
    }

    #[inline]
    pub(super) fn leaf(&self, rank: u64) -> Node<'_> {
        Node { index: self, end: rank + 1, count: 1, depth: 0, slot: LEAF, floor: 0, top: 0 }
    }

    #[inline(always)]
    fn stored(&self, slot: u64) -> StoredNode {
        let nodes = self.header.span(Section::Nodes);
        let head = u32::from_le_bytes(self.mapping.array(nodes, slot * SLOT as u64));
        self.slots.decode(head, |extra| {
            self.mapping.slice(nodes, slot.wrapping_sub(extra).wrapping_mul(SLOT as u64), extra * SLOT as u64)
        })
    }

    /// A node, if it has no slot below `floor` and no leaf outside `ranks`. That makes every walk end, on any bytes.
    #[inline(always)]
    fn checked(&self, stored: StoredNode, slot: u64, end: u64, floor: u64, ranks: Range<u64>) -> Option<Node<'_>> {
        let StoredNode { extent, extra, .. } = stored;
        let fits = (extent.span.saturating_add(extra) <= slot - floor)
            & (end <= ranks.end)
            & (extent.count.wrapping_sub(1) < end.saturating_sub(ranks.start))
            & (extent.depth <= self.leaves);
        if !fits {
            self.mapping.contradict();
            return None;
        }
        let top = slot - extra;
        Some(Node { index: self, end, count: extent.count, depth: extent.depth, slot, floor: top - extent.span, top })
    }
}

impl<'a> Node<'a> {
    #[inline]
    pub(crate) fn is_leaf(self) -> bool {
        self.slot == LEAF
    }

    /// The length of its word. A leaf's word runs to its segment's end, which costs a binary search.
    #[inline]
    pub(crate) fn length(self) -> u64 {
        if self.is_leaf() { self.index.place(self.start()).remaining } else { self.depth }
    }

    #[inline]
    pub(crate) fn count(self) -> u64 {
        self.count
    }

    /// The ranks of the suffixes below it: first those that end here, then by next letter.
    #[inline]
    pub(crate) fn ranks(self) -> Range<u64> {
        self.end - self.count..self.end
    }

    /// Where one of its occurrences starts in the text.
    #[inline]
    pub(crate) fn start(self) -> u64 {
        self.index.suffix(self.end - 1)
    }

    /// What an internal node stores.
    #[inline]
    pub(crate) fn annotation(self) -> Option<Annotation> {
        let nodes = self.index.header.span(Section::Nodes);
        (!self.is_leaf()).then(|| Annotation::decode(&self.index.mapping.array::<SLOT>(nodes, self.slot * SLOT as u64)))
    }

    /// The internal children with their first letters, last letter first. The ranks between them are leaves.
    ///
    /// It reads neither suffixes nor text, and a depth-first walk in this order reads the file straight backwards.
    #[inline]
    pub(crate) fn branches(self) -> Branches<'a> {
        Branches { rest: self, letters: self.index.letters().size() as u8 }
    }

    /// All children that add a letter, leaves too, by letter. Occurrences that end a segment are in none of them.
    pub(crate) fn children(self) -> Vec<(u8, Node<'a>)> {
        let mut children = Vec::new();
        if self.is_leaf() {
            return children;
        }
        let size = self.index.letters().size();
        let leaves = |ranks: Range<u64>| {
            let letter = move |rank| self.code_after(rank).checked_sub(1).filter(|&letter| usize::from(letter) < size);
            ranks.rev().take(size).map_while(move |rank| Some((letter(rank)?, self.index.leaf(rank))))
        };
        let mut next = self.end;
        for (letter, child) in self.branches() {
            children.extend(leaves(child.end..next));
            children.push((letter, child));
            next = child.ranks().start;
        }
        children.extend(leaves(self.ranks().start..next));
        children.reverse();
        children
    }

    pub(crate) fn child(self, letter: u8) -> Option<Node<'a>> {
        match self.step(letter) {
            Step::Branch(child) => Some(child),
            Step::Leaves(ranks) => self.find_leaf(ranks, letter),
        }
    }

    /// Follows `letter` as far as the nodes alone can tell.
    #[inline(always)]
    pub(super) fn step(self, letter: u8) -> Step<'a> {
        let size = self.index.letters().size() as u8;
        if self.is_leaf() || letter >= size {
            return Step::Leaves(0..0);
        }
        let (mut gap, mut above) = (self.ranks(), size);
        for (other, child) in self.branches() {
            match other.cmp(&letter) {
                Ordering::Equal => return Step::Branch(child),
                Ordering::Greater => (gap.end, above) = (child.ranks().start, other),
                Ordering::Less => {
                    gap.start = child.end;
                    break;
                }
            }
        }
        // Each leaf after the one sought has its own letter, between `letter` and `above`.
        Step::Leaves(gap.start.max(gap.end.saturating_sub(u64::from(above - letter)))..gap.end)
    }

    /// The leaf among `ranks`, all children of this node, that adds `letter`.
    #[inline]
    pub(super) fn find_leaf(self, mut ranks: Range<u64>, letter: u8) -> Option<Node<'a>> {
        for rank in ranks.clone().take(4) {
            self.index.mapping.prefetch(self.index.header.span(Section::Text), self.index.suffix(rank) + self.depth);
        }
        while !ranks.is_empty() {
            let middle = ranks.start.midpoint(ranks.end);
            match self.code_after(middle).cmp(&(letter + 1)) {
                Ordering::Equal => return Some(self.index.leaf(middle)),
                Ordering::Less => ranks.start = middle + 1,
                Ordering::Greater => ranks.end = middle,
            }
        }
        None
    }

    /// The byte of the text that follows this node's word in the suffix of `rank`.
    #[inline]
    fn code_after(self, rank: u64) -> u8 {
        let [code] =
            self.index.mapping.array(self.index.header.span(Section::Text), self.index.suffix(rank) + self.depth);
        code
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Node").field("length", &self.length()).field("ranks", &self.ranks()).finish_non_exhaustive()
    }
}

/// Where a letter leads from a node.
pub(super) enum Step<'a> {
    Branch(Node<'a>),
    /// To one of these leaves, or nowhere.
    Leaves(Range<u64>),
}

/// See [`Node::branches`].
#[derive(Clone, Debug)]
pub(crate) struct Branches<'a> {
    /// The parent, less the slots and leaves already passed.
    rest: Node<'a>,
    /// The letters from here on are passed.
    letters: u8,
}

impl<'a> Iterator for Branches<'a> {
    type Item = (u8, Node<'a>);

    #[inline(always)]
    fn next(&mut self) -> Option<(u8, Node<'a>)> {
        let rest = &mut self.rest;
        if rest.top <= rest.floor {
            return None;
        }
        let (index, slot) = (rest.index, rest.top - 1);
        let stored = index.stored(slot);
        let end = rest.end.wrapping_sub(index.slots.gap(stored, rest.end));
        let child = index.checked(stored, slot, end, rest.floor, rest.ranks())?;
        if (stored.letter >= self.letters) | (child.depth <= rest.depth) | (child.count < 2) {
            index.mapping.contradict();
            return None;
        }
        rest.count -= rest.end - child.ranks().start;
        (rest.end, rest.top, self.letters) = (child.ranks().start, child.floor, stored.letter);
        Some((stored.letter, child))
    }
}
