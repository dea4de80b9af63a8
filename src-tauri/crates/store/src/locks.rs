//! Keeps SQLite's file locks from being lost behind its back.
//!
//! A process loses all its POSIX locks on a file when it closes any descriptor of that file, and
//! GTK's file dialog opens every file in the folder that it shows. Another process would then take
//! itself for the project's last user and delete a log that is still being written. So SQLite's
//! locks are taken as open-file-description locks on one private descriptor for each file, which
//! is closed when SQLite itself closes the file, and only then.

use libc::{c_int, c_void};
use rusqlite::ffi;
use std::{
    collections::BTreeMap,
    fs::File,
    os::fd::{AsRawFd, BorrowedFd},
    sync::{Mutex, Once, PoisonError},
};

/// By device and inode.
static HOLDERS: Mutex<BTreeMap<(libc::dev_t, libc::ino_t), File>> = Mutex::new(BTreeMap::new());

fn identity(descriptor: c_int) -> Option<(libc::dev_t, libc::ino_t)> {
    // SAFETY: `stat` is plain data, and `fstat` only fills it in.
    let mut facts: libc::stat = unsafe { std::mem::zeroed() };
    (unsafe { libc::fstat(descriptor, &mut facts) } == 0).then_some((facts.st_dev, facts.st_ino))
}

fn holder(descriptor: c_int) -> Option<File> {
    let writable = File::options().read(true).write(true).open(format!("/proc/self/fd/{descriptor}"));
    // SAFETY: SQLite has the descriptor open for the length of its call.
    writable
        .or_else(|_| unsafe { BorrowedFd::borrow_raw(descriptor) }.try_clone_to_owned().map(File::from))
        .ok()
}

unsafe extern "C" fn control(descriptor: c_int, command: c_int, argument: *mut c_void) -> c_int {
    let lasting = match command {
        libc::F_GETLK => Some(libc::F_OFD_GETLK),
        libc::F_SETLK => Some(libc::F_OFD_SETLK),
        libc::F_SETLKW => Some(libc::F_OFD_SETLKW),
        _ => None,
    };
    let opened = lasting.and_then(|command| {
        let (file, mut holders) =
            (identity(descriptor)?, HOLDERS.lock().unwrap_or_else(PoisonError::into_inner));
        if let std::collections::btree_map::Entry::Vacant(entry) = holders.entry(file) {
            entry.insert(holder(descriptor)?);
        }
        Some((holders[&file].as_raw_fd(), command))
    });
    // SAFETY: the arguments are SQLite's own, and for these commands `argument` is a `flock`.
    unsafe {
        let Some((holder, command)) = opened else { return libc::fcntl(descriptor, command, argument) };
        (*argument.cast::<libc::flock>()).l_pid = 0;
        libc::fcntl(holder, command, argument)
    }
}

unsafe extern "C" fn close(descriptor: c_int) -> c_int {
    if let Some(file) = identity(descriptor) {
        HOLDERS.lock().unwrap_or_else(PoisonError::into_inner).remove(&file);
    }
    // SAFETY: SQLite owns the descriptor, and is done with it.
    unsafe { libc::close(descriptor) }
}

/// Must come before the first connection.
pub fn install() {
    static INSTALLED: Once = Once::new();
    // SAFETY: this is SQLite's documented way to replace a system call, and Linux passes a variadic
    // pointer or integer argument as it passes a fixed one.
    INSTALLED.call_once(|| unsafe {
        let system = ffi::sqlite3_vfs_find(std::ptr::null());
        let Some(replace) = system.as_ref().and_then(|system| system.xSetSystemCall) else { return };
        for (name, function) in [(c"fcntl", control as *const ()), (c"close", close as *const ())] {
            replace(
                system,
                name.as_ptr(),
                std::mem::transmute::<*const (), ffi::sqlite3_syscall_ptr>(function),
            );
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_look_at_the_file_by_this_process_leaves_it_locked() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("work.postil");
        let is_locked = || {
            let file = File::open(&path).unwrap();
            let mut lock =
                libc::flock { l_type: libc::F_WRLCK as _, l_whence: 0, l_start: 0, l_len: 0, l_pid: 0 };
            assert_eq!(unsafe { libc::fcntl(file.as_raw_fd(), libc::F_OFD_GETLK, &mut lock) }, 0);
            lock.l_type != libc::F_UNLCK as libc::c_short
        };
        let store = crate::Store::open_or_create(&path).unwrap();
        store.set_meta("written", "yes").unwrap();
        assert!(is_locked() && is_locked());
        drop(store);
        assert!(!is_locked());
    }
}
