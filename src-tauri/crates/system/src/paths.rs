//! The forms of one path. Windows has a verbatim one, `\\?\C:\…`, which may be of any length.

use std::{
    io,
    path::{Path, PathBuf},
};

/// Windows's own limit is 260, and SQLite adds endings such as `-journal`.
const LONGEST_PLAIN: usize = 240;

fn plain(verbatim: &str) -> Option<String> {
    let rest = verbatim.strip_prefix(r"\\?\")?;
    match rest.strip_prefix(r"UNC\") {
        Some(share) => Some(format!(r"\\{share}")),
        None => (rest.get(1..3) == Some(r":\")).then(|| rest.to_owned()),
    }
}

fn verbatim(plain: &str) -> String {
    match plain.strip_prefix(r"\\") {
        Some(rest) if rest.starts_with(['?', '.']) => plain.to_owned(),
        Some(share) => format!(r"\\?\UNC\{share}"),
        None => format!(r"\\?\{plain}"),
    }
}

/// Absolute and with every link followed, in the form that people write.
pub fn canonical(path: &Path) -> io::Result<PathBuf> {
    let real = path.canonicalize()?;
    let plain = real.to_str().and_then(plain).map(PathBuf::from);
    // A name that ends in a dot, for one, means another file in the plain form.
    Ok(plain.filter(|plain| std::path::absolute(plain).is_ok_and(|read| read == *plain)).unwrap_or(real))
}

/// The standard library reaches long paths on Windows by itself. SQLite must be given the verbatim form.
pub fn for_sqlite(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let long = absolute.to_str().filter(|text| cfg!(windows) && text.len() > LONGEST_PLAIN).map(verbatim);
    long.map_or(absolute, PathBuf::from)
}

/// The address at which SQLite reads a file without locks, and writes nothing beside it.
///
/// Every byte is escaped, since SQLite refuses an address with a host, which is how a share is usually written.
pub fn immutable_address(path: &Path) -> String {
    let escaped: String =
        for_sqlite(path).as_os_str().as_encoded_bytes().iter().map(|byte| format!("%{byte:02X}")).collect();
    format!("file:{escaped}?immutable=1")
}

/// The parts of an absolute path from any system that follow its drive, if that can be one that people carry about.
pub fn within_drive(path: &str) -> Option<Vec<&str>> {
    let (share, path) = (path.starts_with(r"\\"), path.strip_prefix(r"\\?\").unwrap_or(path));
    let parts: Vec<&str> = path.split(['/', '\\']).filter(|part| !part.is_empty()).collect();
    let drive = match parts[..] {
        [letter, ..] if letter.len() == 2 && letter.ends_with(':') => 1,
        ["UNC", ..] if share => 3,
        _ if share => 2,
        ["Volumes" | "mnt", ..] => 2,
        ["media", ..] => 3,
        ["run", "media", ..] => 4,
        _ => return None,
    };
    parts.get(drive..).filter(|rest| !rest.is_empty()).map(<[_]>::to_vec)
}

/// Windows's own and removable drives. A share is left out, since one that is away takes long to say so.
pub fn lettered_drives() -> impl Iterator<Item = PathBuf> {
    #[cfg(windows)]
    fn is_local(root: &str) -> bool {
        #[link(name = "kernel32")]
        unsafe extern "system" {
            fn GetDriveTypeW(root: *const u16) -> u32;
        }
        const REMOVABLE_OR_FIXED: [u32; 2] = [2, 3];
        let root = Vec::from_iter(root.encode_utf16().chain([0]));
        // SAFETY: the text ends in a zero, and outlives the call.
        REMOVABLE_OR_FIXED.contains(&unsafe { GetDriveTypeW(root.as_ptr()) })
    }
    #[cfg(not(windows))]
    let is_local = |_: &str| false;
    ('C'..='Z').map(|letter| format!(r"{letter}:\")).filter(move |root| is_local(root)).map(PathBuf::from)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_plain_and_verbatim_forms_turn_into_each_other() {
        for (short, long) in
            [(r"C:\a\b.tif", r"\\?\C:\a\b.tif"), (r"\\host\share\a", r"\\?\UNC\host\share\a")]
        {
            assert_eq!((plain(long).as_deref(), verbatim(short).as_str()), (Some(short), long));
            assert_eq!(verbatim(long), long);
        }
        assert_eq!(plain(r"\\?\Volume{1}\a"), None);
    }

    #[test]
    fn a_canonical_path_is_one_that_people_can_read() {
        let folder = tempfile::tempdir().unwrap();
        assert!(!canonical(folder.path()).unwrap().to_string_lossy().contains('?'));
    }

    #[test]
    fn each_system_names_a_drive_in_its_own_way() {
        for drive in
            [r"E:\", r"\\?\E:\", r"\\host\share\", "/media/a/USB/", "/run/media/a/USB/", "/Volumes/USB/"]
        {
            assert_eq!(within_drive(&format!("{drive}Box 1/a.tif")), Some(vec!["Box 1", "a.tif"]));
        }
        assert_eq!(within_drive("/home/a/Box 1/a.tif"), None);
        assert_eq!(within_drive(r"E:\"), None);
    }
}
