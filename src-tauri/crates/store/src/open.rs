//! Opening, creating and migrating. A file that is not ours to open is never written to.

use crate::{
    Store,
    drive::{OpenedFile, is_on_network},
    sql,
};
use postil_model::{Failure, Result, failure, new_id};
use postil_system::{for_sqlite, immutable_address};
use rusqlite::{Connection, MAIN_DB, OpenFlags, backup::Backup};
use std::{
    fs,
    io::Read,
    path::{Path, PathBuf},
    time::Duration,
};

/// "Pstl".
const APPLICATION_ID: i64 = 0x5073_746C;
/// A released migration is never edited; a change of schema is a new one.
const MIGRATIONS: [&str; 4] = [
    include_str!("migrations/1.sql"),
    include_str!("migrations/2.sql"),
    include_str!("migrations/3.sql"),
    include_str!("migrations/4.sql"),
];
const BUSY_POLL: Duration = Duration::from_millis(2);
const BUSY_POLLS: i32 = 2500;

impl Store {
    /// Opens a project that exists, and brings an older one up to today's format.
    pub fn open(path: &Path) -> Result<Self> {
        Self::open_with(path, false, &MIGRATIONS)
    }

    /// As [`Self::open`], making the project if there is none.
    pub fn open_or_create(path: &Path) -> Result<Self> {
        Self::open_with(path, true, &MIGRATIONS)
    }

    fn open_with(path: &Path, create: bool, migrations: &[&str]) -> Result<Self> {
        #[cfg(target_os = "linux")]
        crate::locks::install();
        check_header(path, create, migrations.len() as i64)?;
        let mut flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        flags.set(OpenFlags::SQLITE_OPEN_CREATE, create);
        let path = std::path::absolute(path).map_err(|error| Failure::reading(path, &error))?;
        let store = match Self::connect(&path, &for_sqlite(&path), flags) {
            // Reading through a write-ahead log needs files beside the project. With no log there, it is whole.
            Err(_) if path.is_file() && !beside(&path, "-wal").exists() && !can_write_beside(&path) => {
                let flags = OpenFlags::SQLITE_OPEN_READ_ONLY
                    | OpenFlags::SQLITE_OPEN_URI
                    | OpenFlags::SQLITE_OPEN_NO_MUTEX;
                let store = Self::connect(&path, Path::new(&immutable_address(&path)), flags)?;
                return store.migrated_copy(migrations);
            }
            connected => connected?,
        };
        if store.checked(store.connection.is_readonly(MAIN_DB))? {
            return store.migrated_copy(migrations);
        }
        store.migrate(migrations)?;
        store.choose_journal()?;
        Ok(store)
    }

    fn connect(path: &Path, name: &Path, flags: OpenFlags) -> Result<Self> {
        let mut connection =
            Connection::open_with_flags(name, flags).map_err(|error| sql::failure(path, &error))?;
        connection.set_prepared_statement_cache_capacity(128);
        // SQLite's own handler backs off to 100 ms, and would miss the gaps in a long import.
        let waits = connection.busy_handler(Some(|polls| {
            std::thread::sleep(BUSY_POLL);
            polls < BUSY_POLLS
        }));
        let store = Self { connection, path: path.to_owned(), opened: OpenedFile::at(path) };
        store.checked(waits)?;
        store.batch("PRAGMA foreign_keys = ON; PRAGMA trusted_schema = OFF; PRAGMA synchronous = FULL")?;
        store.number("PRAGMA user_version", []).map(|_| store)
    }

    /// An older project that cannot be written to is read from a temporary copy in today's format.
    fn migrated_copy(self, migrations: &[&str]) -> Result<Self> {
        let (found, latest) = (self.number("PRAGMA user_version", [])?, migrations.len() as i64);
        if found >= latest {
            return self.migrate(migrations).map(|()| self);
        }
        // SQLite deletes a database without a name when it is closed.
        let mut connection = self.checked(Connection::open(""))?;
        let copied = Backup::new(&self.connection, &mut connection).and_then(|backup| backup.step(-1));
        self.checked(copied)?;
        let copy = Self { connection, ..self };
        migrations
            .iter()
            .skip(found.try_into().unwrap_or(0))
            .try_for_each(|migration| copy.batch(migration))?;
        copy.batch("PRAGMA query_only = ON").map(|()| copy)
    }

    /// Finishes a migration with work that SQL cannot do, even in the temporary copy of a read-only project.
    pub fn finish_migration(&self, work: impl FnOnce() -> Result<()>) -> Result<()> {
        let is_copy = self.number("PRAGMA query_only", [])? == 1;
        if !is_copy {
            return self.transaction(work);
        }
        self.batch("PRAGMA query_only = OFF")?;
        let outcome = self.snapshot(work);
        self.batch("PRAGMA query_only = ON").and(outcome)
    }

    fn migrate(&self, migrations: &[&str]) -> Result<()> {
        let latest = migrations.len() as i64;
        let version = || {
            let version = self.number("PRAGMA user_version", [])?;
            if version > latest { Err(newer(&self.path, version, latest)) } else { Ok(version) }
        };
        match version()? {
            found if found == latest => return Ok(()),
            0 => {}
            found => self.back_up(&self.path.with_extension(format!("format-{found}.postil")))?,
        }
        tracing::debug!(to = latest, "migrating a project");
        self.transaction(|| {
            // Another process may have migrated it while this one waited.
            for migration in migrations.iter().skip(version()?.try_into().unwrap_or(0)) {
                self.batch(migration)?;
            }
            self.execute("INSERT OR IGNORE INTO meta VALUES ('id', ?)", [new_id()])?;
            self.batch(&format!("PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {latest}"))
        })
    }

    /// A write-ahead log lets the window read while the command line writes, but it needs shared
    /// memory, which a network share does not have.
    fn choose_journal(&self) -> Result<()> {
        let wanted = if is_on_network(&self.path) { "delete" } else { "wal" };
        let mut attempts = 0;
        while self.row("PRAGMA journal_mode", [], |row| row.get::<_, String>(0))?.as_deref() != Some(wanted)
            && attempts < 50
        {
            // Changing the mode does not wait for other connections. The old mode is safe meanwhile.
            if self.batch(&format!("PRAGMA journal_mode = {wanted}")).is_err() {
                std::thread::sleep(BUSY_POLL);
            }
            attempts += 1;
        }
        self.batch("PRAGMA cache_size = -49152; PRAGMA journal_size_limit = 67108864")
    }
}

pub(crate) fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

fn can_write_beside(path: &Path) -> bool {
    let probe = beside(path, "-probe");
    fs::File::create_new(&probe).map(drop).and_then(|()| fs::remove_file(&probe)).is_ok()
}

/// Reads the header as plain bytes, because even opening a database may write to it.
fn check_header(path: &Path, create: bool, latest: i64) -> Result<()> {
    // Outside Linux, closing any descriptor of a file drops this process's POSIX locks on it. With a log or a
    // journal beside it, another connection may hold some, and SQLite alone may open the file.
    let in_use = ["-shm", "-journal"].iter().any(|suffix| beside(path, suffix).exists());
    if in_use && path.is_file() {
        return check_through_sqlite(path, latest);
    }
    let mut header = Vec::new();
    match fs::File::open(path).and_then(|file| file.take(100).read_to_end(&mut header)) {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound && create => return Ok(()),
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => {
            return Err(failure!(
                NotFound,
                "store.thereNoSuchProject",
                "{path}: there is no such project. Check the name, or create it by adding a file to it.",
                path = path.display()
            ));
        }
        Err(error) => return Err(Failure::reading(path, &error)),
        Ok(0) if create => return Ok(()),
        Ok(_) => {}
    }
    let field = |at: usize| {
        header.get(at..at + 4).map(|bytes| bytes.iter().fold(0, |sum, byte| sum << 8 | i64::from(*byte)))
    };
    if !header.starts_with(b"SQLite format 3\0") {
        return Err(not_a_project(path));
    }
    check_identity(path, field(68).unwrap_or(0), field(60).unwrap_or(0), latest)
}

fn check_through_sqlite(path: &Path, latest: i64) -> Result<()> {
    let read = || -> rusqlite::Result<(i64, i64, i64)> {
        let connection = Connection::open_with_flags(for_sqlite(path), OpenFlags::SQLITE_OPEN_READ_ONLY)?;
        let query =
            "SELECT *, (SELECT count(*) FROM sqlite_schema) FROM pragma_application_id, pragma_user_version";
        connection.query_row(query, [], |row| Ok((row.get(0)?, row.get(1)?, row.get(2)?)))
    };
    match read() {
        Ok((0, 0, 0)) => Ok(()),
        Ok((application, version, _)) => check_identity(path, application, version, latest),
        Err(error) if error.sqlite_error_code() == Some(rusqlite::ErrorCode::NotADatabase) => {
            Err(not_a_project(path))
        }
        // A crash has left a journal that only a writer can roll back.
        Err(_) => Ok(()),
    }
}

fn check_identity(path: &Path, application: i64, version: i64, latest: i64) -> Result<()> {
    if application != APPLICATION_ID {
        Err(not_a_project(path))
    } else if version > latest {
        Err(newer(path, version, latest))
    } else {
        Ok(())
    }
}

fn not_a_project(path: &Path) -> Failure {
    failure!(
        NotAProject,
        "store.notPostilProjectLeft",
        "{path} is not a Postil project. It has been left as it was.",
        path = path.display()
    )
}

fn newer(path: &Path, version: i64, latest: i64) -> Failure {
    failure!(
        NewerProject,
        "store.savedNewerPostilFormat",
        "{path} was saved by a newer Postil (format {version}; this one reads up to {latest}). \
         Update Postil to open it. It has been left as it was.",
        path = path.display(),
        version,
        latest
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use postil_model::ErrorCode;

    const NEXT: [&str; 2] = [MIGRATIONS[0], "ALTER TABLE tags ADD COLUMN example TEXT"];

    #[test]
    fn a_migration_keeps_the_data_and_a_copy_of_the_old_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("work.postil");
        Store::open_with(&path, true, &NEXT[..1]).unwrap().set_meta("kept", "yes").unwrap();
        let migrated = Store::open_with(&path, false, &NEXT).unwrap();
        assert_eq!(migrated.meta("kept").unwrap().as_deref(), Some("yes"));
        assert_eq!(migrated.number("PRAGMA user_version", []), Ok(2));
        let copy = Store::open_with(&folder.path().join("work.format-1.postil"), false, &NEXT[..1]).unwrap();
        assert_eq!(copy.meta("kept").unwrap().as_deref(), Some("yes"));
    }

    #[test]
    fn a_newer_project_and_a_foreign_file_are_refused_untouched() {
        let folder = tempfile::tempdir().unwrap();
        let [newer, database, letter] = ["newer", "database", "letter"].map(|name| folder.path().join(name));
        drop(Store::open_with(&newer, true, &NEXT).unwrap());
        Connection::open(&database).unwrap().execute_batch("CREATE TABLE other (x)").unwrap();
        fs::write(&letter, "Dear reader").unwrap();
        for (path, code) in [
            (newer, ErrorCode::NewerProject),
            (database, ErrorCode::NotAProject),
            (letter, ErrorCode::NotAProject),
        ] {
            let before = fs::read(&path).unwrap();
            assert_eq!(Store::open_with(&path, true, &NEXT[..1]).err().unwrap().code, code);
            assert_eq!(fs::read(&path).unwrap(), before);
        }
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
    }
}
