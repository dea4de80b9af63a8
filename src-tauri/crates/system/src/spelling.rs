//! Finds a path that another system spelled. Windows and macOS ignore letter case, and macOS may write `é` as `e`
//! and an accent, so a copy of their folders can have names that differ from those that they recorded.

use std::{
    cell::RefCell,
    collections::HashMap,
    ffi::{OsStr, OsString},
    path::{Path, PathBuf},
    time::{Duration, Instant},
};
use unicode_normalization::UnicodeNormalization;

/// A folder is not listed again for each of its thousands of files.
const LISTINGS_LAST: Duration = Duration::from_secs(2);

/// A folder's names by their folded form. `None` where several share one.
type Listing = HashMap<String, Option<OsString>>;

thread_local! {
    static LISTINGS: RefCell<HashMap<PathBuf, (Instant, Listing)>> = RefCell::default();
}

fn folded(name: &OsStr) -> String {
    name.to_string_lossy().nfc().collect::<String>().to_lowercase()
}

fn list(folder: &Path) -> Listing {
    let mut listing = Listing::new();
    for name in folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.file_name()) {
        listing.entry(folded(&name)).and_modify(|only| *only = None).or_insert(Some(name));
    }
    listing
}

/// The path itself if it exists, or else the only one that differs from it just in case and in how accents are coded.
pub fn as_spelled_on_disk(path: &Path) -> Option<PathBuf> {
    if path.exists() {
        return Some(path.to_owned());
    }
    let (name, folder) = (path.file_name()?, as_spelled_on_disk(path.parent()?)?);
    let spelled = || {
        LISTINGS.with_borrow_mut(|listings| {
            listings.retain(|_, (when, _)| when.elapsed() < LISTINGS_LAST);
            let (_, listing) =
                listings.entry(folder.clone()).or_insert_with(|| (Instant::now(), list(&folder)));
            listing.get(&folded(name))?.as_ref().map(|name| folder.join(name))
        })
    };
    Some(folder.join(name)).filter(|same| same.exists()).or_else(spelled)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::fs;

    #[test]
    fn case_and_accents_may_differ_in_any_part() {
        let root = tempfile::tempdir().unwrap();
        fs::create_dir(root.path().join("Boi\u{302}te")).unwrap();
        fs::write(root.path().join("Boi\u{302}te/IMG 1.TIF"), "first").unwrap();
        let found = as_spelled_on_disk(&root.path().join("boîte").join("img 1.tif")).unwrap();
        assert_eq!(fs::read_to_string(found).unwrap(), "first");
        assert_eq!(as_spelled_on_disk(&root.path().join("boite").join("img 1.tif")), None);
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn of_two_that_fit_neither_is_taken() {
        let root = tempfile::tempdir().unwrap();
        ["a.TIF", "A.tif"].iter().for_each(|name| fs::write(root.path().join(name), "").unwrap());
        assert_eq!(as_spelled_on_disk(&root.path().join("a.tif")), None);
    }
}
