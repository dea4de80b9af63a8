//! Codecs in words, for when one of them cannot be played.

use super::movie::Movie;
use postil_model::phrase;
use symphonia::core::{
    codecs::audio::{AudioCodecParameters, well_known as audio},
    formats::Track,
};

/// By how their names start in MP4 and in Matroska.
const PICTURE_CODECS: [(&str, &[&str]); 12] = [
    ("FFV1", &["FFV1"]),
    ("H.264", &["avc", "MPEG4/ISO/AVC"]),
    ("H.265", &["hvc", "hev", "MPEGH"]),
    ("VP8", &["vp08"]),
    ("VP9", &["vp09"]),
    ("AV1", &["av01"]),
    ("MPEG-4 Part 2", &["mp4v", "MPEG4/ISO"]),
    ("MPEG-2", &["m2v", "MPEG2"]),
    ("ProRes", &["apc", "ap4", "PRORES"]),
    ("DV", &["dv"]),
    ("Motion JPEG", &["jpeg", "mjp", "MJP"]),
    ("Theora", &["THEORA"]),
];

pub fn sound_codec(parameters: &AudioCodecParameters) -> &'static str {
    match symphonia::default::get_codecs().get_audio_decoder(parameters.codec) {
        Some(decoder) => decoder.codec.info.short_name,
        None if parameters.codec == audio::CODEC_ID_OPUS => "Opus",
        None if [audio::CODEC_ID_AC3, audio::CODEC_ID_EAC3].contains(&parameters.codec) => "Dolby Digital",
        None => phrase!("codecs.unknownAudioCodec", "an unknown audio codec"),
    }
}

fn picture_codec(name: &str) -> &str {
    let known = PICTURE_CODECS.iter().find(|(_, starts)| starts.iter().any(|start| name.starts_with(start)));
    known.map_or(name, |(words, _)| words)
}

pub fn names(tracks: &[Track], movie: &Movie) -> Vec<String> {
    let sounds = tracks.iter().filter_map(|track| Some(sound_codec(track.codec_params.as_ref()?.audio()?)));
    let mut names: Vec<String> = movie.codec.iter().map(|name| picture_codec(name).to_owned()).collect();
    names.extend(sounds.map(str::to_owned));
    names
}
