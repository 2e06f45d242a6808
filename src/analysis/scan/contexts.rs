//! Words aXb held against their own parts, with the hypergeometric law: model `max`, and order k at length k + 2.
//!
//! Such a word can deviate only where X is a node of the tree. The letters before and after X form a table, and each
//! cell is a word. A table of t items has no p-value below 2^−t, so the walk stays among the frequent nodes.

use std::ops::{Range, RangeInclusive};

use super::floors::{Cell, any_table, narrow_table};
use super::judge::{Judge, STEP};
use super::preceding::Preceding;
use super::ranking::Spelling;
use super::repeats::Repeats;
use super::workers::Piece;
use crate::analysis::Direction;
use crate::error::Result;
use crate::index::Node;

/// The occurrences of X that go on with one letter.
struct Column<'a> {
    ranks: Range<u64>,
    /// `None` for a leaf.
    node: Option<Node<'a>>,
}

/// The letters around one node. A row is a symbol of [`Preceding`], so row 0 is the starts of segments.
struct Table<'a> {
    /// Last letter first.
    columns: Vec<Column<'a>>,
    /// Column after column.
    cells: Vec<u64>,
    rows: Vec<u64>,
    /// N(+X+).
    middle: u64,
}

impl<'a> Table<'a> {
    fn new(letters: usize) -> Self {
        Self { columns: Vec::new(), cells: Vec::new(), rows: vec![0; letters + 1], middle: 0 }
    }

    fn fill(&mut self, node: Node<'a>, judge: &mut Judge, preceding: &Preceding) -> Result<()> {
        let (pass, ranks) = (judge.pass, node.ranks());
        let leaf = |rank| Column { ranks: rank..rank + 1, node: None };
        self.columns.clear();
        let mut end = ranks.end;
        for (_, child) in node.branches() {
            let ranks = child.ranks();
            self.columns.extend((ranks.end..end).rev().take(self.rows.len()).map(leaf));
            end = ranks.start;
            self.columns.push(Column { ranks, node: Some(child) });
        }
        // The suffixes that end at the node come before any leaf.
        let goes_on = |&rank: &u64| pass.text.get((pass.index.suffix(rank) + node.length()) as usize) > Some(&0);
        self.columns.extend((ranks.start..end).rev().take(self.rows.len()).take_while(goes_on).map(leaf));

        let width = self.rows.len();
        self.cells.resize(self.columns.len() * width, 0);
        self.rows.fill(0);
        for (column, cells) in self.columns.iter().zip(self.cells.chunks_mut(width)) {
            preceding.tally(column.ranks.clone(), cells);
            self.rows.iter_mut().zip(cells).for_each(|(row, cell)| *row += *cell);
        }
        self.middle = self.rows[1..].iter().sum();
        judge.spend(STEP * self.cells.len() as u64 / 2)
    }

    fn cell(&self, letter: u8, column: usize) -> Cell {
        let (row, cells) = (usize::from(letter) + 1, &self.cells[column * self.rows.len()..]);
        let ranks = &self.columns[column].ranks;
        let suffix = (ranks.end - ranks.start).saturating_sub(cells[0]);
        Cell { count: cells[row], prefix: self.rows[row], suffix, middle: self.middle }
    }

    /// The ranks of X followed by a letter.
    fn ranks(&self) -> Range<u64> {
        self.columns.last().zip(self.columns.first()).map_or(0..0, |(first, last)| first.ranks.start..last.ranks.end)
    }
}

pub(super) struct Contexts<'a> {
    preceding: &'a Preceding,
    lengths: RangeInclusive<usize>,
    /// Knows the longer words, where those have another law.
    longer: Option<Repeats<'a>>,
    spare: Table<'a>,
}

impl<'a> Contexts<'a> {
    /// Lists the words of these `lengths` whose middle is a node of `piece`.
    pub(super) fn scan(
        judge: &mut Judge,
        piece: Piece<'a>,
        preceding: &'a Preceding,
        lengths: RangeInclusive<usize>,
        longer: Option<Repeats<'a>>,
    ) -> Result<()> {
        let (plan, letters) = (judge.pass.plan, judge.pass.index.letters().size());
        let (shortest, longest) = (*lengths.start(), *lengths.end());
        let mut contexts = Contexts { preceding, lengths, longer, spare: Table::new(letters) };
        let mut table = Table::new(letters);
        let hopeful = |node: &Node| {
            let length = node.length() as usize + 2;
            length <= longest
                && node.count() >= plan.min_count
                && plan.could_pass(length.max(shortest), any_table(node.count()))
        };
        piece.walk(|node, _, children| {
            if !hopeful(&node) {
                return Ok(());
            }
            table.fill(node, judge, preceding)?;
            let length = node.length() as usize + 2;
            // No table below has more items outside its largest row than this one.
            let minority = table.middle - table.rows[1..].iter().max().unwrap_or(&0);
            let lopsided = minority < table.middle / 16;
            if minority == 0 || (lopsided && !plan.could_pass(length, narrow_table(table.middle, minority))) {
                return Ok(());
            }
            children.extend(table.columns.iter().filter_map(|column| column.node).filter(hopeful));
            if length >= shortest { contexts.list_cells(judge, &table, length) } else { Ok(()) }
        })
    }

    fn list_cells(&mut self, judge: &mut Judge, table: &Table<'a>, length: usize) -> Result<()> {
        let pass = judge.pass;
        let allowance = Cell::allowance(table.middle);
        for letter in (0..=u8::MAX).zip(&table.rows[1..]).filter_map(|(letter, &row)| (row > 0).then_some(letter)) {
            for (at, column) in table.columns.iter().enumerate() {
                let cell = table.cell(letter, at);
                if !pass.plan.could_pass(length, -cell.chi_square() - allowance) {
                    continue;
                }
                let Some(score) = judge.assess_cell(length, cell)? else { continue };
                let spell = || {
                    let start = pass.index.suffix(column.ranks.start) as usize;
                    Spelling { before: Some(letter), ..Spelling::in_text(start, length - 1) }
                };
                // A word with the count of one of its parts is never below its expectation, so only an excess can be
                // said again by another word.
                let repeated = score.direction == Some(Direction::Over)
                    && length < pass.plan.longest
                    && match &mut self.longer {
                        Some(longer) => longer.covers(judge, &spell().letters(pass.text).collect::<Vec<_>>())?,
                        None => {
                            self.starts_longer(judge, letter, column, cell)?
                                || self.ends_longer(judge, letter, table, column, length)?
                        }
                    };
                if !repeated {
                    judge.list(length, &score, spell);
                }
            }
        }
        Ok(())
    }

    /// Whether a longer word that starts with this one has its count and passes.
    ///
    /// A word that is longer at both ends has this one in its middle, and so exactly its expected count.
    fn starts_longer(&mut self, judge: &mut Judge, letter: u8, column: &Column<'a>, cell: Cell) -> Result<bool> {
        let (mut below, mut others) = (column.node, cell.suffix - cell.count);
        while let Some(node) = below.filter(|_| others > 0) {
            let length = node.length() as usize + 2;
            if length > *self.lengths.end() || !judge.pass.plan.could_pass(length, any_table(cell.count + others)) {
                break;
            }
            self.spare.fill(node, judge, self.preceding)?;
            let mut cells = (0..self.spare.columns.len()).map(|at| (at, self.spare.cell(letter, at)));
            let Some((at, longer)) = cells.find(|(_, longer)| longer.count == cell.count) else { break };
            if judge.assess_cell(length, longer)?.is_some() {
                return Ok(true);
            }
            (below, others) = (self.spare.columns[at].node, longer.suffix - cell.count);
        }
        Ok(false)
    }

    /// Whether a longer word that ends with this one has its count and passes.
    fn ends_longer(
        &mut self,
        judge: &mut Judge,
        letter: u8,
        table: &Table,
        column: &Column,
        length: usize,
    ) -> Result<bool> {
        let preceding = self.preceding;
        let (mut letter, mut word, mut middle) = (letter, column.ranks.clone(), table.ranks());
        for length in length + 1..=*self.lengths.end() {
            word = preceding.extend(letter, word);
            let Some(before) = preceding.common(word.clone()) else { break };
            middle = preceding.extend(letter, middle);
            letter = before;
            judge.spend(5 * STEP)?;
            preceding.tally(middle.clone(), &mut self.spare.rows);
            let (count, prefix) = (word.end - word.start, self.spare.rows[usize::from(letter) + 1]);
            let cell = Cell { count, prefix, suffix: count, middle: self.spare.rows[1..].iter().sum() };
            if cell.middle <= count || !judge.pass.plan.could_pass(length, any_table(cell.middle)) {
                break;
            }
            if cell.prefix < cell.middle && judge.assess_cell(length, cell)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
