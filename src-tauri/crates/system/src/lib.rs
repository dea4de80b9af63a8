//! What differs between Linux, Windows and macOS: paths, file names, and starting other programs.

#![warn(missing_docs)]

mod names;
mod paths;
mod spelling;

pub use names::legal_name;
pub use paths::{canonical, for_sqlite, immutable_address, lettered_drives, within_drive};
pub use spelling::as_spelled_on_disk;

use std::{
    ffi::OsStr,
    process::{Command, Stdio},
};

/// Another program, which reads nothing from Postil's input and, on Windows, opens no console.
pub fn background_command(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    #[cfg(windows)]
    {
        const CREATE_NO_WINDOW: u32 = 0x0800_0000;
        std::os::windows::process::CommandExt::creation_flags(&mut command, CREATE_NO_WINDOW);
    }
    command.stdin(Stdio::null());
    command
}
