//! Opus, for which symphonia has no decoder.

use opus_pure::{MAX_PACKET_SAMPLES, OpusMSDecoder};
use symphonia::core::codecs::audio::{AudioCodecParameters, well_known::CODEC_ID_OPUS};

pub const RATE: u32 = 48_000;

pub struct Opus {
    decoder: OpusMSDecoder,
    samples: Vec<f32>,
}

impl Opus {
    /// `None` for any other codec.
    pub fn of(parameters: &AudioCodecParameters) -> Option<Self> {
        let channels = parameters.channels.as_ref().filter(|_| parameters.codec == CODEC_ID_OPUS)?.count();
        let decoder = OpusMSDecoder::new(RATE as i32, channels, u8::from(channels > 2)).ok()?;
        Some(Self { decoder, samples: vec![0.0; MAX_PACKET_SAMPLES * channels] })
    }

    /// A packet's samples, interleaved, and the number of channels.
    pub fn decode(&mut self, packet: &[u8]) -> Option<(&[f32], usize)> {
        let frames = self.decoder.decode(packet, MAX_PACKET_SAMPLES, &mut self.samples).ok()?;
        let channels = self.decoder.channels();
        Some((self.samples.get(..frames * channels)?, channels))
    }
}
