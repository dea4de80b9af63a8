//! One binary with two front doors: the command line, and the window.

// Windows gives every other kind of program a console window.
#![cfg_attr(all(feature = "desktop", not(test)), windows_subsystem = "windows")]

mod cli;
#[cfg(feature = "desktop")]
mod desktop;
mod log;

/// Parsing JSON is mostly allocation, and this is much quicker at it than the system's.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    cli::main()
}
