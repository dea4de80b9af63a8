//! A blocking reader as a response body, for recordings of any length.

use axum::body::{Body, Bytes};
use std::{
    io::{self, Read},
    pin::Pin,
    task::{Context, Poll},
};
use tokio::sync::mpsc::{Receiver, channel};

const CHUNK: usize = 256 << 10;

struct Chunks(Receiver<io::Result<Bytes>>);

impl futures_core::Stream for Chunks {
    type Item = io::Result<Bytes>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        self.0.poll_recv(context)
    }
}

/// Reading stops when the player hangs up, as it does at every seek.
pub fn body_of(mut reader: Box<dyn Read + Send>) -> Body {
    let (sender, receiver) = channel(2);
    std::thread::spawn(move || {
        loop {
            let mut chunk = vec![0; CHUNK];
            let read = reader.read(&mut chunk);
            let (is_over, failed) = (matches!(read, Ok(0)), read.is_err());
            if is_over
                || sender.blocking_send(read.map(|length| Bytes::from(chunk).slice(..length))).is_err()
                || failed
            {
                return;
            }
        }
    });
    Body::from_stream(Chunks(receiver))
}
