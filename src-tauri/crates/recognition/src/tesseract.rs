//! Tesseract, where it is installed. It reads scripts that the built-in model lacks.

use crate::{Engine, Recognised};
use postil_formats::page_text::TextFormat;
use postil_media::Picture;
use postil_model::{Failure, Progress, Result, failure};
use std::{
    fs,
    io::{self, Write},
    path::PathBuf,
    process::{Command, Stdio},
    thread,
    time::Duration,
};

const POLL: Duration = Duration::from_millis(20);

/// The installed program, with a choice of its languages.
pub struct Tesseract {
    languages: String,
}

fn command() -> Command {
    // Its installer for Windows does not put it on the path.
    let usual = std::env::var_os("ProgramFiles")
        .map(|folder| PathBuf::from(folder).join("Tesseract-OCR/tesseract.exe"));
    postil_system::background_command(usual.filter(|path| path.is_file()).unwrap_or("tesseract".into()))
}

fn failed(cause: impl std::fmt::Display) -> Failure {
    failure!(Unreadable, "tesseract.failed", "Tesseract has failed: {cause}", cause)
}

impl Tesseract {
    /// Those that it has been given data for.
    pub fn languages() -> Result<Vec<String>> {
        let listed = command().arg("--list-langs").output().map_err(|error| {
            failure!(
                Unsupported,
                "tesseract.missing",
                "Tesseract is not installed. Install it, with the data for your language."
            )
            .caused_by(&error)
        })?;
        let text = String::from_utf8_lossy(&listed.stdout).into_owned();
        Ok(text
            .lines()
            .skip(1)
            .map(str::trim)
            .filter(|name| !["", "osd", "equ"].contains(name))
            .map(str::to_owned)
            .collect())
    }

    /// Several languages are joined by `+`. Without any it reads English, or else the first that it has.
    pub fn new(languages: Option<&str>) -> Result<Self> {
        let known = Self::languages()?;
        let usual = known.iter().find(|name| *name == "eng").or(known.first());
        let languages = languages.or(usual.map(String::as_str)).unwrap_or("eng").to_owned();
        match languages.split('+').find(|name| !known.iter().any(|own| own == name)) {
            Some(name) => Err(failure!(
                Unsupported,
                "tesseract.noLanguage",
                "Tesseract has no data for “{name}”. It has: {known}.",
                name,
                known = known.join(", ")
            )),
            None => Ok(Self { languages }),
        }
    }
}

impl Engine for Tesseract {
    fn name(&self) -> String {
        format!("Tesseract ({})", self.languages)
    }

    fn read(&self, picture: Picture, progress: &dyn Progress) -> Result<Recognised> {
        let folder = tempfile::tempdir().map_err(failed)?;
        let [input, output, log] = ["page.pnm", "page", "log"].map(|name| folder.path().join(name));
        let start = || -> io::Result<_> {
            let mut file = fs::File::create(&input)?;
            writeln!(
                file,
                "P{} {} {} 255",
                if picture.channels == 1 { 5 } else { 6 },
                picture.width,
                picture.height
            )?;
            file.write_all(&picture.data)?;
            // Its own threads only slow it down.
            let mut command = command();
            command
                .args([&input, &output])
                .args(["-l", &self.languages, "-c", "tessedit_create_hocr=1"])
                .env("OMP_THREAD_LIMIT", "1");
            command.stdout(Stdio::null()).stderr(fs::File::create(&log)?).spawn()
        };
        let mut child = start().map_err(failed)?;
        let status = loop {
            match child.try_wait().map_err(failed)? {
                Some(status) => break status,
                None if progress.is_cancelled() => {
                    child.kill().and_then(|()| child.wait()).map_err(failed)?;
                    return Err(Failure::cancelled());
                }
                None => thread::sleep(POLL),
            }
        };
        if !status.success() {
            return Err(failed(
                fs::read_to_string(&log)
                    .unwrap_or_default()
                    .lines()
                    .next_back()
                    .map_or(status.to_string(), str::to_owned),
            ));
        }
        let pages = TextFormat::Hocr.read(&fs::read(output.with_extension("hocr")).map_err(failed)?)?;
        Ok(Recognised {
            lines: pages.into_iter().flat_map(|page| page.lines).collect(),
            seems_other_script: false,
        })
    }
}
