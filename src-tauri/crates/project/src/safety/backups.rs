//! Backups on request, and rolling ones in the person's data folder, away from the project's drive.

use super::Safety;
use crate::{
    environment::Environment,
    output::{Destination, replace_file},
};
use postil_model::{Failure, Result, timestamp};
use postil_store::Store;
use serde::Serialize;
use std::{
    collections::HashSet,
    fs,
    path::{Path, PathBuf},
};
use ts_rs::TS;

const SECONDS_BETWEEN: i64 = 15 * 60;
/// The newest few are kept, and the last of each of the latest few days.
const KEPT: usize = 7;

/// One automatic backup.
#[derive(Debug, Serialize, TS)]
pub struct Backup {
    /// Its file.
    pub path: PathBuf,
    /// When it was made.
    pub time: String,
    /// Its size.
    pub bytes: u64,
    #[serde(skip)]
    revision: i64,
}

impl Environment {
    /// Newest first. They are found by the project's path, so that one that is damaged or gone has them too.
    pub fn backups_of(&self, project: &Path) -> Vec<Backup> {
        let backup = |entry: fs::DirEntry| {
            let name = entry.file_name().into_string().ok()?;
            let (time, revision) = name.strip_suffix(".postil")?.split_once(' ')?;
            Some(Backup {
                path: entry.path(),
                time: time.replace('_', ":"),
                bytes: entry.metadata().ok()?.len(),
                revision: revision.parse().ok()?,
            })
        };
        let mut all: Vec<Backup> = fs::read_dir(self.backup_folder(project))
            .into_iter()
            .flatten()
            .flatten()
            .filter_map(backup)
            .collect();
        all.sort_by(|a, b| b.time.cmp(&a.time));
        all
    }

    /// Restoring replaces nothing: the backup becomes a new project beside the old one, whose
    /// relative paths it shares. Returns its path.
    pub fn restore_backup(&self, project: &Path, backup: &Path) -> Result<PathBuf> {
        drop(Store::open(backup)?);
        let folder = project
            .parent()
            .filter(|folder| folder.is_dir())
            .map_or_else(|| self.default_project().with_file_name(""), Path::to_owned);
        let name = project.file_stem().unwrap_or_default().to_string_lossy();
        let mut free = (1..)
            .map(|number| folder.join(format!("{name} (restored {number}).postil")))
            .filter(|path| !path.exists());
        let restored = free.next().unwrap_or_default();
        let copy = |file: &mut dyn std::io::Write| std::io::copy(&mut fs::File::open(backup)?, file);
        replace_file(&restored, |file| copy(file).map_err(|error| Failure::writing(&restored, &error)))
            .map(|_| restored.clone())
    }
}

impl Safety<'_> {
    /// A whole copy, made safely while the project is in use.
    pub fn back_up(&self, path: &Path) -> Result<()> {
        self.paths.refuse_to_overwrite(&Destination::File(path.to_owned()))?;
        self.store.back_up(path)
    }

    /// Makes a rolling backup if there is new work and the last one is old enough.
    pub fn back_up_if_due(&self) -> Result<()> {
        let (existing, revision) = (
            self.environment.backups_of(self.store.path()),
            self.store.latest_revision()? + self.store.text_version()?,
        );
        let is_recent = |last: &Backup| {
            last.revision == revision
                || timestamp::seconds_since(&last.time).is_some_and(|age| (0..SECONDS_BETWEEN).contains(&age))
        };
        if revision == 0 || existing.first().is_some_and(is_recent) {
            return Ok(());
        }
        let folder = self.environment.backup_folder(self.store.path());
        fs::create_dir_all(&folder).map_err(|error| Failure::writing(&folder, &error))?;
        self.store.back_up_work(
            &folder.join(format!("{} {revision}.postil", timestamp::now().replace(':', "_"))),
        )?;
        let mut days = HashSet::new();
        for (index, old) in existing.iter().enumerate() {
            let is_last_of_its_day = days.insert(old.time.get(..10)) && days.len() <= KEPT;
            if index + 1 >= KEPT && !is_last_of_its_day {
                fs::remove_file(&old.path).map_err(|error| Failure::writing(&old.path, &error))?;
            }
        }
        Ok(())
    }
}
