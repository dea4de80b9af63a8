//! Statements and transactions, with SQLite's errors put in an archivist's words.

use crate::Store;
use postil_model::{Failure, Result, failure, phrase};
use rusqlite::{ErrorCode as Sqlite, Params, Row};
use std::path::Path;

pub(crate) fn failure(path: &Path, error: &rusqlite::Error) -> Failure {
    let cause = match error.sqlite_error_code() {
        Some(Sqlite::DiskFull) => phrase!(
            "sql.diskFullFreeSome",
            "the disk is full. Free some room and try again; earlier work is safe"
        )
        .into(),
        Some(Sqlite::ReadOnly | Sqlite::PermissionDenied) => {
            phrase!("sql.readOnlyCopyFolder", "it is read-only. Copy it to a folder that you can write to")
                .into()
        }
        Some(Sqlite::DatabaseBusy | Sqlite::DatabaseLocked) => {
            phrase!("sql.anotherProgramHoldingTry", "another program is holding it. Try again").into()
        }
        Some(Sqlite::DatabaseCorrupt | Sqlite::NotADatabase) => {
            phrase!("sql.projectFileDamagedRestore", "the project file is damaged. Restore a backup of it")
                .into()
        }
        Some(Sqlite::CannotOpen) => phrase!(
            "sql.cannotOpenedCheckFolder",
            "it cannot be opened. Check that its folder exists and can be written to"
        )
        .into(),
        Some(Sqlite::SystemIoFailure) => phrase!(
            "sql.driveCannotReadWritten",
            "its drive cannot be read or written. Check that it is connected and has room"
        )
        .into(),
        _ => error.to_string(),
    };
    failure!(Storage, "drive.text", "{path}: {cause}.", path = path.display(), cause).caused_by(error)
}

/// Implements text storage for a plain enum, under the names that serde gives it.
macro_rules! stored_by_name {
    ($type:ty { $($variant:ident = $name:literal),+ $(,)? }) => {
        impl $type {
            /// The word that is stored.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),+ }
            }
        }

        impl rusqlite::ToSql for $type {
            fn to_sql(&self, parameter: rusqlite::types::Assign) -> rusqlite::Result<()> {
                rusqlite::ToSql::to_sql(self.name(), parameter)
            }
        }

        impl rusqlite::types::FromSql for $type {
            fn column_result(value: rusqlite::types::ValueRef<'_>) -> rusqlite::types::FromSqlResult<Self> {
                match value.as_str()? {
                    $($name => Ok(Self::$variant),)+
                    _ => Err(rusqlite::types::FromSqlError::InvalidType),
                }
            }
        }
    };
}
pub(crate) use stored_by_name;

pub(crate) fn to_json(value: &impl serde::Serialize) -> String {
    // Only a map with keys that are not strings can fail, and nothing stored has one.
    serde_json::to_string(value).unwrap_or_default()
}

pub(crate) fn from_json<T: serde::de::DeserializeOwned>(json: &str) -> Result<T> {
    serde_json::from_str(json).map_err(|error| {
        failure!(
            Storage,
            "sql.projectHoldsDamagedRecord",
            "The project holds a damaged record ({error}). Restore a backup.",
            error
        )
        .caused_by(&error)
    })
}

impl Store {
    /// Runs `work` as one durable transaction: when this returns `Ok`, it is on disk. Inside
    /// another transaction it is simply part of that one.
    pub fn transaction<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        if self.connection.is_autocommit() {
            self.check_still_there()?;
        }
        self.within("BEGIN IMMEDIATE", work)
    }

    /// Runs `work` on one unchanging view of the project, whoever writes to it meanwhile.
    pub fn snapshot<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.within("BEGIN", work)
    }

    /// Runs `work` as a transaction that is then taken back.
    pub fn dry_run<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.batch("BEGIN IMMEDIATE")?;
        let _guard = RollBackUnlessCommitted(self);
        work()
    }

    fn within<T>(&self, begin: &str, work: impl FnOnce() -> Result<T>) -> Result<T> {
        if !self.connection.is_autocommit() {
            return work();
        }
        self.batch(begin)?;
        let _guard = RollBackUnlessCommitted(self);
        let result = work()?;
        self.batch("COMMIT")?;
        Ok(result)
    }

    pub(crate) fn checked<T>(&self, result: rusqlite::Result<T>) -> Result<T> {
        result.map_err(|error| failure(&self.path, &error))
    }

    pub(crate) fn batch(&self, sql: &str) -> Result<()> {
        self.checked(self.connection.execute_batch(sql))
    }

    pub(crate) fn execute(&self, sql: &str, params: impl Params) -> Result<()> {
        self.changed_rows(sql, params).map(drop)
    }

    pub(crate) fn changed_rows(&self, sql: &str, params: impl Params) -> Result<usize> {
        self.checked(self.connection.prepare_cached(sql).and_then(|mut statement| statement.execute(params)))
    }

    pub(crate) fn insert(&self, sql: &str, params: impl Params) -> Result<i64> {
        self.execute(sql, params)?;
        Ok(self.connection.last_insert_rowid())
    }

    pub(crate) fn number(&self, sql: &str, params: impl Params) -> Result<i64> {
        Ok(self.row(sql, params, |row| row.get::<_, Option<i64>>(0))?.flatten().unwrap_or(0))
    }

    pub(crate) fn row<T>(
        &self,
        sql: &str,
        params: impl Params,
        read: impl FnOnce(&Row) -> rusqlite::Result<T>,
    ) -> Result<Option<T>> {
        let mut statement = self.checked(self.connection.prepare_cached(sql))?;
        let mut rows = self.checked(statement.query(params))?;
        self.checked(rows.next().and_then(|row| row.map(read).transpose()))
    }

    pub(crate) fn rows<T>(
        &self,
        sql: &str,
        params: impl Params,
        read: impl FnMut(&Row) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        let mut statement = self.checked(self.connection.prepare_cached(sql))?;
        self.checked(statement.query_map(params, read).and_then(Iterator::collect))
    }

    pub(crate) fn each_row<T>(
        &self,
        sql: &str,
        params: impl Params,
        read: impl FnMut(&Row) -> rusqlite::Result<T>,
        each: &mut dyn FnMut(T) -> Result<()>,
    ) -> Result<()> {
        let mut statement = self.checked(self.connection.prepare_cached(sql))?;
        self.checked(statement.query_map(params, read))?.try_for_each(|row| each(self.checked(row)?))
    }
}

struct RollBackUnlessCommitted<'a>(&'a Store);

impl Drop for RollBackUnlessCommitted<'_> {
    fn drop(&mut self) {
        if !self.0.connection.is_autocommit() {
            // The error that led here is the one to report.
            let _ = self.0.batch("ROLLBACK");
        }
    }
}
