//! Disposable files in the system's cache folder, one folder for each picture or recording.

#[allow(deprecated)]
pub use crate::compat::Drawer;
use postil_model::{Failure, Result};
use std::{
    fs,
    io::Write,
    path::{Path, PathBuf},
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
    time::SystemTime,
};

/// Tiles and waveforms on disk. Past its limit, the folders used longest ago are deleted.
#[derive(Clone)]
pub struct Cache(Arc<Shared>);

struct Shared {
    root: PathBuf,
    limit: AtomicU64,
    /// Bytes written since the size was last checked. It starts high, so that the first write checks.
    unchecked: AtomicU64,
}

/// The cached files of one thing. They are dropped together, least recently used first.
#[derive(Clone)]
pub struct CacheFolder {
    cache: Cache,
    folder: PathBuf,
}

fn set_modified(folder: &Path, time: SystemTime) -> std::io::Result<()> {
    let mut options = fs::File::options();
    // Windows opens a folder only with the flag that is meant for backups.
    #[cfg(windows)]
    {
        use std::os::windows::fs::OpenOptionsExt;
        const FILE_WRITE_ATTRIBUTES: u32 = 0x100;
        const FILE_FLAG_BACKUP_SEMANTICS: u32 = 0x0200_0000;
        options.access_mode(FILE_WRITE_ATTRIBUTES).custom_flags(FILE_FLAG_BACKUP_SEMANTICS);
    }
    options.read(true).open(folder)?.set_modified(time)
}

impl Cache {
    /// `limit` is in bytes.
    pub fn new(root: PathBuf, limit: u64) -> Self {
        Self(Arc::new(Shared { root, limit: limit.into(), unchecked: (u64::MAX / 2).into() }))
    }

    /// Changes the limit, in bytes.
    pub fn set_limit(&self, limit: u64) {
        self.0.limit.store(limit, Relaxed);
        self.trim(None);
    }

    /// The folder for whatever has this name.
    pub fn folder(&self, identity: &str) -> CacheFolder {
        let folder = self.0.root.join(crate::digest::file_name_for(identity));
        // Marks the folder as recently used. If that fails, it is only evicted sooner.
        let _ = set_modified(&folder, SystemTime::now());
        CacheFolder { cache: self.clone(), folder }
    }

    /// The cache folder for a file as it is now: an edited file gets another.
    pub fn folder_for(&self, path: &Path, part: &str) -> Result<CacheFolder> {
        let facts = fs::metadata(path).map_err(|error| Failure::reading(path, &error))?;
        Ok(self.folder(&format!("{}\n{}\n{:?}\n{part}", path.display(), facts.len(), facts.modified().ok())))
    }

    /// The cache folder in use is spared, even if it alone is over the limit.
    fn trim(&self, spared: Option<&Path>) {
        let entries = |folder: &Path| fs::read_dir(folder).into_iter().flatten().flatten();
        let measure = |cache_folder: fs::DirEntry| {
            let size: u64 =
                entries(&cache_folder.path()).filter_map(|file| Some(file.metadata().ok()?.len())).sum();
            Some((cache_folder.metadata().ok()?.modified().ok()?, size, cache_folder.path()))
        };
        let mut cache_folders: Vec<_> = entries(&self.0.root).filter_map(measure).collect();
        cache_folders.sort();
        let mut total: u64 = cache_folders.iter().map(|(_, size, _)| size).sum();
        for (_, size, folder) in cache_folders {
            if total > self.0.limit.load(Relaxed)
                && Some(folder.as_path()) != spared
                && fs::remove_dir_all(&folder).is_ok()
            {
                total -= size;
            }
        }
    }
}

impl CacheFolder {
    /// Where an entry is, or would be.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    /// An entry, if it is there.
    pub fn get(&self, name: &str) -> Option<Vec<u8>> {
        fs::read(self.path(name)).ok().filter(|bytes| !bytes.is_empty())
    }

    /// Stores an entry.
    pub fn put(&self, name: &str, bytes: &[u8]) -> Result<()> {
        self.put_with(name, |file| {
            file.write_all(bytes).map_err(|error| Failure::writing(&self.folder, &error))
        })
    }

    /// The file appears only once `write` has succeeded.
    pub fn put_with(&self, name: &str, write: impl FnOnce(&mut fs::File) -> Result<()>) -> Result<()> {
        self.put_whole(name, |partial| write(partial.as_file_mut()))
    }

    /// As [`Self::put_with`], for another program, which needs a path to write to.
    pub fn put_at(&self, name: &str, write: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
        self.put_whole(name, |partial| write(partial.path()))
    }

    fn put_whole(
        &self,
        name: &str,
        write: impl FnOnce(&mut tempfile::NamedTempFile) -> Result<()>,
    ) -> Result<()> {
        let failed = |error: std::io::Error| Failure::writing(&self.folder, &error);
        fs::create_dir_all(&self.folder).map_err(failed)?;
        let mut partial = tempfile::NamedTempFile::new_in(&self.folder).map_err(failed)?;
        write(&mut partial)?;
        let length =
            partial.persist(self.path(name)).map(|file| file.metadata().map_or(0, |facts| facts.len()));
        let (shared, length) = (&self.cache.0, length.map_err(|error| failed(error.error))?);
        if shared.unchecked.fetch_add(length, Relaxed) + length > shared.limit.load(Relaxed) / 16 {
            shared.unchecked.store(0, Relaxed);
            self.cache.trim(Some(&self.folder));
        }
        Ok(())
    }

    /// A cache that cannot be written to is only slower.
    pub fn get_or_make(&self, name: &str, make: impl FnOnce() -> Result<Vec<u8>>) -> Result<Vec<u8>> {
        self.get(name).map_or_else(|| make().inspect(|bytes| drop(self.put(name, bytes))), Ok)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_recently_used_folder_goes_when_the_cache_is_full() {
        let folder = tempfile::tempdir().unwrap();
        let cache = Cache::new(folder.path().into(), 2500);
        let cache_folders = ["old", "middle", "new"].map(|name| cache.folder(name));
        for (age, cache_folder) in (1..).zip(&cache_folders) {
            cache_folder.put("tile", &[1; 1000]).unwrap();
            let used = SystemTime::UNIX_EPOCH + std::time::Duration::from_secs(age);
            set_modified(&cache_folder.folder, used).unwrap();
        }
        assert_eq!(cache_folders.map(|cache_folder| cache_folder.get("tile").is_some()), [false, true, true]);
    }
}
