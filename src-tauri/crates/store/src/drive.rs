//! The drive that a project is on: whether it is a network share, and whether it is still there.

use crate::Store;
use postil_model::{Result, failure, phrase};
use std::{fs, path::Path};

const NETWORK: [&str; 11] =
    ["nfs", "cifs", "smb", "afs", "afp", "webdav", "ceph", "9p", "fuse.sshfs", "fuse.gvfs", "fuse.rclone"];

/// Device and inode, to notice a replaced file. Windows lets nobody replace an open file.
type Identity = Option<(u64, u64)>;

fn identity(path: &Path) -> Identity {
    #[cfg(unix)]
    return {
        use std::os::unix::fs::MetadataExt;
        fs::metadata(path).ok().map(|facts| (facts.dev(), facts.ino()))
    };
    #[cfg(not(unix))]
    path.exists().then_some((0, 0))
}

/// The file that a connection really holds, and its folder.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct OpenedFile {
    file: Identity,
    folder: Identity,
}

impl OpenedFile {
    pub fn at(path: &Path) -> Self {
        Self { file: identity(path), folder: path.parent().and_then(identity) }
    }
}

impl Store {
    /// SQLite would go on writing to a file that has been deleted or replaced, and report success.
    pub(crate) fn check_still_there(&self) -> Result<()> {
        let cause = match identity(&self.path) {
            None => {
                phrase!(
                    "drive.projectNoLongerThere",
                    "the project is no longer there, so this change was not saved. Check that its drive is connected"
                )
            }
            now if now == self.opened.file => return Ok(()),
            _ => {
                phrase!(
                    "drive.anotherProgramReplacedProject",
                    "another program has replaced the project, so this change was not saved. Save a copy of it under another name, and go on in that"
                )
            }
        };
        Err(failure!(Storage, "drive.text", "{path}: {cause}.", path = self.path.display(), cause))
    }

    /// Its drive was taken away and is back, so that only a new connection can reach it.
    pub fn has_come_back(&self) -> bool {
        let now = OpenedFile::at(&self.path);
        now.file.is_some() && now.folder != self.opened.folder
    }
}

pub fn is_on_network(path: &Path) -> bool {
    // On Windows this turns a drive letter into the share that it stands for.
    let real = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let text = real.to_string_lossy();
    let is_unc = text.starts_with(r"\\") && !text.starts_with(r"\\?\") || text.starts_with(r"\\?\UNC\");
    is_unc || is_network_mount(&mounts(), &real)
}

fn mounts() -> String {
    if cfg!(target_os = "macos") {
        let listed = std::process::Command::new("/sbin/mount").output();
        listed.map(|listed| String::from_utf8_lossy(&listed.stdout).into_owned()).unwrap_or_default()
    } else {
        fs::read_to_string("/proc/self/mounts").unwrap_or_default()
    }
}

/// A mount's folder and kind, as macOS or Linux lists it.
fn mount(line: &str) -> Option<(String, &str)> {
    if let Some((_, rest)) = line.split_once(" on ") {
        return rest.rsplit_once(" (").map(|(folder, kind)| (folder.to_owned(), kind));
    }
    let mut fields = line.split(' ').skip(1);
    Some((fields.next()?.replace("\\040", " "), fields.next()?))
}

fn is_network_mount(mounts: &str, path: &Path) -> bool {
    let above = mounts.lines().filter_map(mount).filter(|(folder, _)| path.starts_with(folder));
    let innermost = above.max_by_key(|(folder, _)| folder.len());
    innermost.is_some_and(|(_, kind)| NETWORK.iter().any(|network| kind.starts_with(network)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_innermost_mount_decides_whether_a_path_is_on_the_network() {
        let linux = "sda / ext4 rw 0 0\n//host/share /mnt/reading\\040room cifs rw 0 0\n";
        let macos = "/dev/disk1 on / (apfs, local)\n//host/share on /mnt/reading room (smbfs, nodev)\n";
        for mounts in [linux, macos] {
            assert!(is_network_mount(mounts, Path::new("/mnt/reading room/work.postil")));
            assert!(!is_network_mount(mounts, Path::new("/mnt/reading/work.postil")));
        }
    }

    #[cfg(unix)]
    #[test]
    fn nothing_is_called_saved_once_the_file_has_been_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let [path, other] = ["work.postil", "other.postil"].map(|name| folder.path().join(name));
        let store = Store::open_or_create(&path).unwrap();
        store.back_up(&other).unwrap();
        fs::rename(&other, &path).unwrap();
        let refusal = store.transaction(|| store.set_meta("lost", "yes")).unwrap_err();
        assert!(refusal.message.contains("replaced"), "{refusal}");
        assert!(!store.has_come_back());
    }
}
