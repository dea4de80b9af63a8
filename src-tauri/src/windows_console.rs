//! `postil.com`, which Windows's shells prefer to `postil.exe` when someone types `postil`. They do not wait for a
//! program that has a window, so this console program runs it for them and hands on its exit status.

use std::{
    env,
    process::{Command, ExitCode},
};

fn main() -> ExitCode {
    let run = |own: std::path::PathBuf| {
        Command::new(own.with_file_name("postil.exe")).args(env::args_os().skip(1)).status()
    };
    match env::current_exe().and_then(run) {
        Ok(status) => std::process::exit(status.code().unwrap_or(1)),
        Err(error) => {
            eprintln!("error: postil.exe, which belongs beside this program, cannot be run: {error}");
            ExitCode::FAILURE
        }
    }
}
