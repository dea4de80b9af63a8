//! Records the paths of files that are found under another spelling, or on their drive under another name.

use super::Library;
use postil_media::digest;
use postil_model::Result;
use postil_store::File;
use std::{
    collections::BTreeMap,
    path::PathBuf,
    sync::{Mutex, PoisonError},
};

fn is_it(file: &File, namesake: &(PathBuf, i64)) -> bool {
    // Files are checked every minute, and another drive's namesakes must not be read each time.
    static DIGESTS: Mutex<BTreeMap<(PathBuf, i64), Option<String>>> = Mutex::new(BTreeMap::new());
    let mut digests = DIGESTS.lock().unwrap_or_else(PoisonError::into_inner);
    file.digest.is_some()
        && *digests.entry(namesake.clone()).or_insert_with(|| digest::of_file(&namesake.0).ok())
            == file.digest
}

impl Library<'_> {
    /// Otherwise its folder would pass for a new one the next time that it is added or checked.
    pub fn record_where_found(&self, file: File) -> Result<File> {
        if self.paths.where_recorded(&file).is_some() {
            return Ok(file);
        }
        let Some((path, _)) = self.paths.namesakes(&file).into_iter().find(|namesake| is_it(&file, namesake))
        else {
            return Ok(file);
        };
        let found = self.file_at(&path)?;
        let now = File {
            path: found.path,
            absolute_path: found.absolute_path,
            modified: found.modified,
            ..file.clone()
        };
        // A project that is read-only finds the file in the same way again.
        let recorded = self.store.transaction(|| {
            self.store.save_file(&now)?;
            let folders = file.path.split(['/', '\\']).rev().zip(path.ancestors());
            let mut old = file.path.as_str();
            for (name, new) in folders.take_while(|(name, _)| *name != "..") {
                if let Some(source) = self.store.source_at(old)?.filter(|_| !self.paths.joined(old).exists())
                {
                    self.store.relocate_source(source.key, &self.paths.stored_path(new))?;
                }
                old = old[..old.len() - name.len()].trim_end_matches(['/', '\\']);
            }
            Ok(())
        });
        Ok(if recorded.is_ok() { now } else { file })
    }
}
