//! Named lists of indexes.

use rusqlite::{Connection, params};

use super::database::{column, page};
use super::{Store, index_file, lock};
use crate::catalog::{Page, Window, check_id};
use crate::error::{Code, Error, Result, refuse};

fn no_collection(id: &str) -> Error {
    Error::new(Code::NotFound, format!("there is no collection {id}; GET /collection lists them"))
}

/// Makes a collection if there is none of this id, and says whether it did.
pub(super) fn ensure(database: &Connection, id: &str) -> Result<bool> {
    Ok(database.execute("INSERT OR IGNORE INTO collections VALUES (?)", [id])? == 1)
}

impl Store {
    pub(in crate::catalog) fn collections(&self, window: Window) -> Result<Page<(String, u64)>> {
        let query = "SELECT id, (SELECT count(*) FROM members WHERE collection = id) FROM collections ORDER BY id";
        page(&lock(&self.state).database, query, window, |row| Ok((row.get(0)?, row.get::<_, i64>(1)? as u64)))
    }

    pub(in crate::catalog) fn collection(&self, id: &str) -> Result<Vec<String>> {
        let database = &lock(&self.state).database;
        if column(database, "SELECT id FROM collections WHERE id = ?", [id])?.is_empty() {
            return Err(no_collection(id));
        }
        column(database, "SELECT index_id FROM members WHERE collection = ? ORDER BY position", [id])
    }

    /// Sets the members of a collection, and says whether it is new.
    pub(crate) fn put_collection(&self, id: &str, members: &[String]) -> Result<bool> {
        let mut state = lock(&self.state);
        let transaction = state.database.transaction()?;
        let created = ensure(&transaction, id)?;
        transaction.execute("DELETE FROM members WHERE collection = ?", [id])?;
        for (position, member) in (-(members.len() as i64)..).zip(members) {
            check_id(member)?;
            if index_file(&transaction, member)?.is_none() {
                refuse!(NotFound, "there is no index {member} to put in the collection; build it first");
            }
            let mut insert = transaction.prepare_cached("INSERT OR IGNORE INTO members VALUES (?, ?, ?)")?;
            if insert.execute(params![id, member, position])? == 0 {
                refuse!(InvalidParameter, "indexes: {member} is listed twice, and would count twice; list it once");
            }
        }
        transaction.commit()?;
        Ok(created)
    }

    /// Deletes a collection. Its indexes stay.
    pub(crate) fn delete_collection(&self, id: &str) -> Result<()> {
        match lock(&self.state).database.execute("DELETE FROM collections WHERE id = ?", [id])? {
            0 => Err(no_collection(id)),
            _ => Ok(()),
        }
    }
}
