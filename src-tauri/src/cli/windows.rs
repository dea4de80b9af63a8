//! What a shell and a terminal do for a program elsewhere, and leave to it on Windows.

use super::arguments::{Arguments, Command};
use std::path::Path;
use windows_sys::Win32::{
    Storage::FileSystem::{FILE_TYPE_UNKNOWN, GetFileType},
    System::Console::{
        ATTACH_PARENT_PROCESS, AttachConsole, GetStdHandle, STD_ERROR_HANDLE, STD_INPUT_HANDLE,
        STD_OUTPUT_HANDLE, SetStdHandle,
    },
};

/// A program with a window has no console. This prints to that of the shell that started it, if there is one.
pub fn use_parent_console() {
    // SAFETY: these take no pointers, and only hand the process's own standard handles about.
    unsafe {
        let given = [STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE].map(|which| {
            let handle = GetStdHandle(which);
            (GetFileType(handle) != FILE_TYPE_UNKNOWN).then_some((which, handle))
        });
        AttachConsole(ATTACH_PARENT_PROCESS);
        // Attaching would undo a redirection to a file or a pipe.
        for (which, handle) in given.into_iter().flatten() {
            SetStdHandle(which, handle);
        }
    }
}

/// Started from an icon, Postil has nowhere to print why its window does not open.
#[cfg(feature = "desktop")]
pub fn show_unless_printed(message: &str) {
    use windows_sys::Win32::UI::WindowsAndMessaging::{MB_ICONERROR, MessageBoxW};
    let [message, title] = [message, "Postil"].map(|text| Vec::from_iter(text.encode_utf16().chain([0])));
    // SAFETY: both texts end in a zero, and outlive the call.
    unsafe {
        if GetFileType(GetStdHandle(STD_ERROR_HANDLE)) == FILE_TYPE_UNKNOWN {
            MessageBoxW(std::ptr::null_mut(), message.as_ptr(), title.as_ptr(), MB_ICONERROR);
        }
    }
}

/// Only where files are meant, so that a search or a note keeps its `*` and `?`.
pub fn expand_wildcards(mut arguments: Arguments) -> Arguments {
    let expand =
        |locations: &mut Vec<String>| *locations = locations.iter().flat_map(|one| matching(one)).collect();
    expand(&mut arguments.locations);
    match &mut arguments.command {
        Some(Command::Add { locations, .. }) => expand(locations),
        Some(Command::Import { files, .. }) => {
            *files =
                files.iter().flat_map(|file| matching(&file.to_string_lossy())).map(Into::into).collect();
        }
        _ => {}
    }
    arguments
}

/// A pattern that nothing matches stays, to be named in the error.
fn matching(pattern: &str) -> Vec<String> {
    let is_pattern = pattern.contains(['*', '?']) && !pattern.contains("://") && !Path::new(pattern).exists();
    // Brackets are ordinary in Windows's names.
    let options = glob::MatchOptions { case_sensitive: false, ..Default::default() };
    let found = is_pattern.then(|| glob::glob_with(&pattern.replace('[', "[[]"), options).ok()).flatten();
    let found = Vec::from_iter(found.into_iter().flatten().flatten().map(|path| path.display().to_string()));
    if found.is_empty() { vec![pattern.to_owned()] } else { found }
}
