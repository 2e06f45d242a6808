//! The tables of `gf`, `moments` and `wait`, whose second column holds a word or is empty.

use std::collections::HashMap;

use serde::Serialize;

use super::output::Output;
use crate::error::Result;
use crate::table::{Cell, Table};

/// Ends each row with the name of its word, if some words have names.
pub(crate) struct WordRows<'a, 'b> {
    table: &'a mut Table<'b>,
    names: Option<HashMap<&'a [u8], Option<&'a str>>>,
}

impl WordRows<'_, '_> {
    pub(crate) fn row(&mut self, cells: &[Cell]) -> Result<()> {
        let name = self.names.as_ref().map(|names| match &cells[1] {
            Cell::Text(word) => *names.get(&word[..])?,
            _ => None,
        });
        self.table.named_row(cells, name)
    }
}

impl Output {
    /// As [`print`](Self::print), for a reply about these words and names.
    pub(crate) fn print_by_word(
        self,
        reply: &impl Serialize,
        (words, names): (&[String], &Option<Vec<Option<String>>>),
        columns: &[&str],
        rows: impl FnOnce(&mut WordRows) -> Result<()>,
    ) -> Result<()> {
        let words = words.iter().map(String::as_bytes);
        let names = names.as_ref().map(|names| words.zip(names.iter().map(Option::as_deref)).collect());
        self.print(reply, &Table::header(columns, names.is_some()), |table| rows(&mut WordRows { table, names }))
    }
}
