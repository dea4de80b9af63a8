//! What a person copies into a report of a fault: versions, and the end of the log.

use postil_project::Environment;
use std::env::consts::{ARCH, OS};

const LOG_LINES: usize = 200;

pub fn diagnostics(environment: &Environment) -> String {
    format!(
        "Postil {}\nSystem: {OS} {ARCH}\nTauri {}\nWeb view {}\nLanguage: {}\nOffline: {}\n\n{}\n",
        env!("CARGO_PKG_VERSION"),
        tauri::VERSION,
        tauri::webview_version().unwrap_or_else(|_| "unknown".into()),
        environment.locale(),
        environment.is_offline(),
        crate::log::last_lines(&environment.log_file(), LOG_LINES),
    )
}
