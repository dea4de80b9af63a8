//! The log: a small rotating file, and with `--verbose` standard error too.
//!
//! It never holds credentials or people's text. Events name what happened by fixed words, keys and
//! numbers, and what other programs say is redacted first.

use postil_project::model::Failure;
use std::{
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
};
use tracing::Level;
use tracing_subscriber::{Layer, filter::Targets, fmt, layer::SubscriberExt, util::SubscriberInitExt};

/// A file that has grown past this becomes the older of the two.
const MOST_BYTES: u64 = 512 << 10;

fn older(path: &Path) -> PathBuf {
    path.with_extension("old.log")
}

/// Opens the file for each line, since the window and any number of commands share it.
struct RotatingFile(PathBuf);

impl Write for RotatingFile {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        fs::create_dir_all(self.0.parent().unwrap_or(&self.0))?;
        if self.0.metadata().is_ok_and(|facts| facts.len() > MOST_BYTES) {
            fs::rename(&self.0, older(&self.0))?;
        }
        File::options().create(true).append(true).open(&self.0)?.write(line)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Starts logging, and has every panic logged.
pub fn start(path: PathBuf, verbose: bool) {
    // Only Postil's own events: a library's might quote a header or a record.
    let own = |level: Level| Targets::new().with_target("postil", level);
    // A log that cannot be written must not hinder the work, or add to what a command prints.
    let file = fmt::layer().with_writer(move || RotatingFile(path.clone())).log_internal_errors(false);
    let console = verbose.then(|| fmt::layer().with_writer(io::stderr).with_filter(own(Level::DEBUG)));
    tracing_subscriber::registry().with(file.with_filter(own(Level::INFO))).with(console).init();
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        tracing::error!(at = panic.location().map(ToString::to_string), "panicked");
        report(panic);
    }));
}

/// Logs that the command, request or chore named `work` has failed, and the errors that led to it.
pub fn failure(work: &str, failure: &Failure) {
    let causes: Vec<String> = failure.causes().iter().map(|cause| redacted(cause)).collect();
    tracing::warn!(work, code = ?failure.code, key = failure.key(), ?causes, "failed");
}

/// Without anything in quotation marks, and any word that may be a path, an address or a token.
fn redacted(text: &str) -> String {
    let is_mark = |mark: char| "\"`“”".contains(mark);
    let unquoted = match (text.find(is_mark), text.rfind(is_mark)) {
        (Some(first), Some(last)) => {
            let rest = text[last..].trim_start_matches(is_mark);
            format!("{}…{}", &text[..first], if first == last { "" } else { rest })
        }
        _ => text.to_owned(),
    };
    let is_plain = |word: &str| word.len() <= 24 && !word.contains(['/', '\\', '@', '=']);
    unquoted
        .split_whitespace()
        .map(|word| if is_plain(word) { word } else { "…" })
        .collect::<Vec<_>>()
        .join(" ")
}

/// The last lines of the log.
#[cfg(feature = "desktop")]
pub fn last_lines(path: &Path, count: usize) -> String {
    let read = |path: &Path| String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into_owned();
    let text = read(&older(path)) + &read(path);
    let lines: Vec<&str> = text.lines().collect();
    lines[lines.len().saturating_sub(count)..].join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quoted_words_paths_and_addresses_are_redacted() {
        let text = r#"invalid type: string "her \"secret\" note", expected a map in /home/a.json or https://x?token=1"#;
        assert_eq!(redacted(text), "invalid type: string …, expected a map in … or …");
        assert_eq!(redacted("unclosed \"secret note"), "unclosed …");
    }

    #[test]
    fn a_full_log_gives_way_to_a_new_one() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("logs/postil.log");
        let mut log = RotatingFile(path.clone());
        for _ in 0..3 {
            log.write_all(&vec![b'x'; MOST_BYTES as usize + 1]).unwrap();
        }
        log.write_all(b"last").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"last");
        assert_eq!(older(&path).metadata().unwrap().len(), MOST_BYTES + 1);
    }
}
