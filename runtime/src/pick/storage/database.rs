//! [`Storage`] on one SQLite database in the data folder.

use std::path::PathBuf;

use rusqlite::{CachedStatement, Connection, OptionalExtension, Params};

use super::locks::LockTable;
use super::{Claim, Error, FileId, FileName, List, Lock, Locks, Result, Storage, Wait, schema};

/// The Pick files of a folder. A process should have only one for each folder, because the
/// kernel knows locks by process.
pub struct Database {
    folder: PathBuf,
    connection: Option<Connection>,
    locks: LockTable,
}

impl Database {
    /// Touches nothing yet. The database is made when the first file is.
    pub fn new(folder: PathBuf) -> Self {
        Self { locks: LockTable::new(&folder), connection: None, folder }
    }

    /// Runs `work` so that all of its changes are made, or none. It does not wait for item locks,
    /// whose holders could not write while it runs.
    pub fn atomically<T, E: From<Error>>(
        &mut self,
        work: impl FnOnce(&mut Self) -> std::result::Result<T, E>,
    ) -> std::result::Result<T, E> {
        if !self.exists()? {
            self.connection = Some(schema::create(&self.folder)?);
        }
        self.transaction("BEGIN IMMEDIATE", work)
    }

    /// Runs `work`, which reads the files as they were at one moment.
    pub fn snapshot<T, E: From<Error>>(
        &mut self,
        work: impl FnOnce(&mut Self) -> std::result::Result<T, E>,
    ) -> std::result::Result<T, E> {
        if self.exists()? { self.transaction("BEGIN", work) } else { work(self) }
    }

    fn transaction<T, E: From<Error>>(
        &mut self,
        begin: &str,
        work: impl FnOnce(&mut Self) -> std::result::Result<T, E>,
    ) -> std::result::Result<T, E> {
        if self.in_transaction() {
            return work(self);
        }
        self.execute(begin, [])?;
        let result = work(self).and_then(|value| Ok(self.execute("COMMIT", []).map(|()| value)?));
        if self.in_transaction() {
            // Should this fail too, closing the connection rolls back.
            let _ = self.execute("ROLLBACK", []);
        }
        result
    }

    fn in_transaction(&self) -> bool {
        self.connection.as_ref().is_some_and(|connection| !connection.is_autocommit())
    }

    fn exists(&mut self) -> Result<bool> {
        if self.connection.is_none() {
            self.connection = schema::open(&self.folder)?;
        }
        Ok(self.connection.is_some())
    }

    fn statement(&mut self, sql: &str) -> Result<CachedStatement<'_>> {
        self.exists()?;
        Ok(self.connection.as_ref().ok_or(Error::Deleted)?.prepare_cached(sql)?)
    }

    fn execute(&mut self, sql: &str, parameters: impl Params) -> Result<()> {
        self.statement(sql)?.execute(parameters)?;
        Ok(())
    }

    /// Changes one item, holding its lock meanwhile.
    fn change(&mut self, lock: Lock, sql: &str, parameters: impl Params) -> Result<()> {
        let borrowed = !self.in_transaction() && self.locks.claim(lock, Wait::Yes)? == Claim::Taken;
        let result = self.execute(sql, parameters);
        if borrowed {
            self.locks.release(lock);
        }
        result
    }
}

/// A dictionary is stored as the section with the empty name.
fn key(name: &FileName) -> (&[u8], &[u8]) {
    (&name.file, name.section.as_deref().unwrap_or_default())
}

impl Storage for Database {
    fn files(&mut self) -> Result<Vec<FileName>> {
        if !self.exists()? {
            return Ok(Vec::new());
        }
        let mut select = self.statement("SELECT name, section FROM files ORDER BY 1, 2")?;
        let names = select.query_map([], |row| {
            let section: Vec<u8> = row.get(1)?;
            Ok(FileName { file: row.get(0)?, section: (!section.is_empty()).then_some(section) })
        })?;
        Ok(names.collect::<rusqlite::Result<_>>()?)
    }

    fn open(&mut self, name: &FileName) -> Result<Option<FileId>> {
        if !self.exists()? {
            return Ok(None);
        }
        let mut select = self.statement("SELECT id FROM files WHERE name = ? AND section = ?")?;
        Ok(select.query_row(key(name), |row| row.get(0).map(FileId)).optional()?)
    }

    fn create(&mut self, name: &FileName) -> Result<FileId> {
        if let Some(file) = self.open(name)? {
            return Ok(file);
        }
        self.atomically(|database| {
            let insert = "INSERT OR IGNORE INTO files (name, section) VALUES (?, ?)";
            database.execute(insert, key(&name.dictionary()))?;
            database.execute(insert, key(name))?;
            database.open(name)?.ok_or(Error::Damaged)
        })
    }

    fn remove(&mut self, file: FileId) -> Result<()> {
        self.locks.release_all(Locks::ItemsOf(file));
        self.execute("DELETE FROM files WHERE id = ?", [file.0])
    }

    fn clear(&mut self, file: FileId) -> Result<()> {
        self.execute("DELETE FROM items WHERE file = ?", [file.0])
    }

    fn read(&mut self, file: FileId, id: &[u8], out: &mut Vec<u8>) -> Result<bool> {
        let mut select = self.statement("SELECT body FROM items WHERE file = ? AND id = ?")?;
        let found = select.query_row((file.0, id), |row| {
            out.extend_from_slice(row.get_ref(0)?.as_blob()?);
            Ok(())
        });
        Ok(found.optional()?.is_some())
    }

    fn write(&mut self, file: FileId, id: &[u8], body: &[u8]) -> Result<()> {
        let upsert =
            "INSERT INTO items VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET body = excluded.body";
        self.change(Lock::Item(file, id), upsert, (file.0, id, body))
    }

    fn delete(&mut self, file: FileId, id: &[u8]) -> Result<()> {
        let delete = "DELETE FROM items WHERE file = ? AND id = ?";
        self.change(Lock::Item(file, id), delete, (file.0, id))
    }

    fn ids(&mut self, file: FileId) -> Result<List> {
        let mut select = self.statement("SELECT id FROM items WHERE file = ? ORDER BY id")?;
        let ids = select.query_map([file.0], |row| row.get(0))?;
        Ok(ids.collect::<rusqlite::Result<_>>()?)
    }

    fn lock(&mut self, lock: Lock, wait: Wait) -> Result<Claim> {
        self.locks.claim(lock, wait)
    }

    fn unlock(&mut self, lock: Lock) {
        self.locks.release(lock);
    }

    fn unlock_all(&mut self, locks: Locks) {
        self.locks.release_all(locks);
    }
}
