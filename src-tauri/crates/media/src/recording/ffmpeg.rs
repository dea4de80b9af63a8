//! Runs ffmpeg, where it is installed, for what neither Postil nor the web view can decode.

use super::Recording;
use crate::raster::start_of;
use postil_model::{Failure, Progress, Result, TimeRange, failure};
use serde_json::Value;
use std::{
    ffi::OsString,
    io::{BufRead, BufReader, Read, Seek},
    path::Path,
    process::{Command, Stdio},
};

const FOREIGN: [&str; 3] = ["video/x-msvideo", "video/x-ms-asf", "application/mxf"];

/// What ffmpeg is to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coding {
    /// The sound alone.
    Wave,
    /// VP8 and Vorbis.
    WebM,
    /// H.264 and AAC.
    Mp4,
}

impl Coding {
    /// The film that this system's web view plays with no codecs added.
    pub const TO_VIEW: Self = if cfg!(target_os = "linux") { Self::WebM } else { Self::Mp4 };

    fn arguments(self) -> &'static str {
        match self {
            Self::Wave => "-vn -c:a pcm_s16le -rf64 auto -f wav",
            Self::WebM => {
                "-c:v libvpx -deadline realtime -cpu-used 8 -crf 8 -b:v 6M -g 12 -c:a libvorbis -q:a 5 -ac 2 -ar 48000 -f webm"
            }
            Self::Mp4 => {
                "-c:v libx264 -preset veryfast -crf 20 -g 12 -c:a aac -b:a 192k -ac 2 -ar 48000 -movflags +faststart -f mp4"
            }
        }
    }
}

/// Whether it is in a container that only ffmpeg reads: AVI, Windows Media or MXF.
pub fn is_foreign(path: &Path) -> bool {
    start_of(path)
        .ok()
        .and_then(|start| super::media_type(&start))
        .is_some_and(|kind| FOREIGN.contains(&kind))
}

fn command(program: &str) -> Command {
    let mut command = postil_system::background_command(program);
    command.args(["-v", "error"]);
    command
}

/// With the protocol named, no file's name can pass for an option or an address.
fn as_file(path: &Path) -> OsString {
    OsString::from_iter(["file:".as_ref(), path.as_os_str()])
}

fn not_installed(error: std::io::Error) -> Failure {
    failure!(
        Unsupported,
        "ffmpeg.missing",
        "This needs the program ffmpeg, which is not installed. Install it, and try again."
    )
    .caused_by(&error)
}

fn failed(said: &[u8]) -> Failure {
    let said = String::from_utf8_lossy(said);
    let cause = said.lines().rfind(|line| !line.trim().is_empty()).unwrap_or_default();
    failure!(Unreadable, "ffmpeg.failed", "ffmpeg has failed on it: {cause}", cause)
}

/// Whether it can be run.
pub fn is_installed() -> bool {
    command("ffmpeg").arg("-version").output().is_ok_and(|output| output.status.success())
}

pub(super) fn probe(path: &Path) -> Result<Recording> {
    let asked = "-protocol_whitelist file -of json -show_format -show_streams".split(' ');
    let output = command("ffprobe").args(asked).arg(as_file(path)).output().map_err(not_installed)?;
    let found: Value = serde_json::from_slice(&output.stdout).unwrap_or_default();
    let streams = found["streams"].as_array().filter(|all| output.status.success() && !all.is_empty());
    let streams = streams.ok_or_else(|| failed(&output.stderr))?;
    let film =
        streams.iter().find(|own| own["codec_type"] == "video" && own["disposition"]["attached_pic"] != 1);
    let frame = film.and_then(|film| {
        let ratio = film["sample_aspect_ratio"].as_str().and_then(|ratio| ratio.split_once(':'));
        let ratio =
            ratio.and_then(|(across, down)| Some(across.parse::<f64>().ok()? / down.parse::<f64>().ok()?));
        let width = film["width"].as_f64()? * ratio.filter(|ratio| ratio.is_normal()).unwrap_or(1.0);
        Some((width.round() as u32, film["height"].as_f64()? as u32))
    });
    Ok(Recording {
        duration: found["format"]["duration"].as_str().and_then(|seconds| seconds.parse().ok()),
        frame: frame.filter(|(width, height)| *width > 0 && *height > 0),
        codecs: streams.iter().filter_map(|own| Some(own["codec_name"].as_str()?.to_owned())).collect(),
    })
}

/// Writes a recording, or a part of it, to `copy`. `seconds` is the length of the whole, for the progress.
pub fn transcode(
    path: &Path,
    part: Option<TimeRange>,
    coding: Coding,
    (copy, seconds): (&Path, Option<f64>),
    progress: &dyn Progress,
) -> Result<()> {
    let mut command = command("ffmpeg");
    command.args("-y -nostats -progress pipe:1 -protocol_whitelist file".split(' '));
    // The web view plays the other containers by the times that they state, even where those do not start at 0.
    let keeps_times = !is_foreign(path);
    match part {
        Some(TimeRange { start, end }) => {
            command.args([
                "-seek_timestamp",
                if keeps_times { "1" } else { "0" },
                "-ss",
                &format!("{start:.6}"),
            ]);
            command.args(end.iter().flat_map(|end| ["-t".to_owned(), format!("{:.6}", end - start)]));
        }
        None => drop(command.args(keeps_times.then_some("-copyts"))),
    }
    let track = super::default_sound_track(path).map_or(0, |(index, _)| index);
    command.arg("-i").arg(as_file(path)).args([
        "-map",
        &format!("0:a:{track}?"),
        "-af",
        "aresample=async=1:first_pts=0",
    ]);
    if coding != Coding::Wave {
        let widest = if part.is_some() { "iw*sar" } else { "min(1920,iw*sar)" };
        let filters = format!(
            "yadif=deint=interlaced,scale='trunc({widest}/2)*2':'trunc(ow/dar/2)*2',setsar=1,format=yuv420p"
        );
        command.args(["-map", "0:V:0", "-vf", &filters]);
    }
    // In a file, since a pipe that nobody reads would fill and stop it.
    let unwritable = |error| Failure::writing(&std::env::temp_dir(), &error);
    let mut log = tempfile::tempfile().map_err(unwritable)?;
    command.args(coding.arguments().split(' ')).arg(as_file(copy));
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(log.try_clone().map_err(unwritable)?)
        .spawn()
        .map_err(not_installed)?;
    let total =
        part.and_then(|part| Some(part.end? - part.start)).or(seconds).map(|seconds| seconds.ceil() as u64);
    let lines = child
        .stdout
        .take()
        .into_iter()
        .flat_map(|output| BufReader::new(output).lines().map_while(Result::ok));
    let watched = lines
        .filter_map(|line| line.strip_prefix("out_time_us=").map(|time| time.parse::<u64>().unwrap_or(0)))
        .try_for_each(|time| progress.step(time / 1_000_000, total));
    if watched.is_err() {
        // It may have ended by itself meanwhile.
        let _ = child.kill();
    }
    let (status, mut said) = (child.wait(), Vec::new());
    watched?;
    log.rewind().and_then(|()| log.read_to_end(&mut said)).map_err(unwritable)?;
    if status.is_ok_and(|status| status.success()) { Ok(()) } else { Err(failed(&said)) }
}
