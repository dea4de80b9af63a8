//! Disposable files in the system's cache folder, one folder for each picture or recording.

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
pub struct Drawer {
    cache: Cache,
    folder: PathBuf,
}

impl Cache {
    pub fn new(root: PathBuf, limit: u64) -> Self {
        Self(Arc::new(Shared { root, limit: limit.into(), unchecked: (u64::MAX / 2).into() }))
    }

    pub fn set_limit(&self, limit: u64) {
        self.0.limit.store(limit, Relaxed);
        self.trim(None);
    }

    pub fn drawer(&self, identity: &str) -> Drawer {
        let folder = self.0.root.join(crate::digest::file_name_for(identity));
        // Marks it as used. One that cannot be marked is only dropped sooner.
        let _ = fs::File::open(&folder).and_then(|opened| opened.set_modified(SystemTime::now()));
        Drawer { cache: self.clone(), folder }
    }

    /// The drawer for a file as it is now: an edited file gets another.
    pub fn drawer_for(&self, path: &Path, part: &str) -> Result<Drawer> {
        let facts = fs::metadata(path).map_err(|error| Failure::reading(path, &error))?;
        Ok(self.drawer(&format!("{}\n{}\n{:?}\n{part}", path.display(), facts.len(), facts.modified().ok())))
    }

    /// The drawer in use is spared, even if it alone is over the limit.
    fn trim(&self, spared: Option<&Path>) {
        let entries = |folder: &Path| fs::read_dir(folder).into_iter().flatten().flatten();
        let measure = |drawer: fs::DirEntry| {
            let size: u64 =
                entries(&drawer.path()).filter_map(|file| Some(file.metadata().ok()?.len())).sum();
            Some((drawer.metadata().ok()?.modified().ok()?, size, drawer.path()))
        };
        let mut drawers: Vec<_> = entries(&self.0.root).filter_map(measure).collect();
        drawers.sort();
        let mut total: u64 = drawers.iter().map(|(_, size, _)| size).sum();
        for (_, size, folder) in drawers {
            if total > self.0.limit.load(Relaxed)
                && Some(folder.as_path()) != spared
                && fs::remove_dir_all(&folder).is_ok()
            {
                total -= size;
            }
        }
    }
}

impl Drawer {
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    pub fn get(&self, name: &str) -> Option<Vec<u8>> {
        fs::read(self.path(name)).ok().filter(|bytes| !bytes.is_empty())
    }

    pub fn put(&self, name: &str, bytes: &[u8]) -> Result<()> {
        self.put_with(name, |file| {
            file.write_all(bytes).map_err(|error| Failure::writing(&self.folder, &error))
        })
    }

    /// The file appears only once `write` has succeeded.
    pub fn put_with(&self, name: &str, write: impl FnOnce(&mut fs::File) -> Result<()>) -> Result<()> {
        let failed = |error: std::io::Error| Failure::writing(&self.folder, &error);
        fs::create_dir_all(&self.folder).map_err(failed)?;
        let mut partial = tempfile::NamedTempFile::new_in(&self.folder).map_err(failed)?;
        write(partial.as_file_mut())?;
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
    fn the_least_recently_used_drawer_goes_when_the_cache_is_full() {
        let folder = tempfile::tempdir().unwrap();
        let cache = Cache::new(folder.path().into(), 2500);
        let drawers = ["old", "middle", "new"].map(|name| cache.drawer(name));
        for (age, drawer) in (1..).zip(&drawers) {
            drawer.put("tile", &[1; 1000]).unwrap();
            let used = SystemTime::UNIX_EPOCH + std::time::Duration::from_secs(age);
            fs::File::open(&drawer.folder).unwrap().set_modified(used).unwrap();
        }
        assert_eq!(drawers.map(|drawer| drawer.get("tile").is_some()), [false, true, true]);
    }
}
