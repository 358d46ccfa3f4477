//! A stream that may be compressed.

use std::io::{self, BufReader, Cursor, ErrorKind, Read};

use flate2::bufread::MultiGzDecoder;

const MAGIC: &[u8] = b"\x1f\x8b\x08";

/// The bytes that were read to tell the format, and then the rest.
type Rejoined<R> = io::Chain<Cursor<Vec<u8>>, io::Take<R>>;

pub(super) enum Unzipped<R> {
    Plain(Rejoined<R>),
    Gzip(Box<MultiGzDecoder<BufReader<Rejoined<R>>>>),
}

impl<R: Read> Unzipped<R> {
    /// Waits for no more bytes than it takes to tell.
    pub(super) fn open(mut reader: R, buffer: &mut [u8]) -> io::Result<Self> {
        let (mut opening, mut left) = (Vec::new(), u64::MAX);
        while left > 0 && opening.len() < MAGIC.len() && MAGIC.starts_with(&opening) {
            match read_some(&mut reader, buffer)? {
                // A terminal would wait again if it were read after its end.
                0 => left = 0,
                count => opening.extend(&buffer[..count]),
            }
        }
        let is_gzip = opening.starts_with(MAGIC);
        let rejoined = Cursor::new(opening).chain(reader.take(left));
        if !is_gzip {
            return Ok(Self::Plain(rejoined));
        }
        let buffered = BufReader::with_capacity(buffer.len(), rejoined);
        Ok(Self::Gzip(Box::new(MultiGzDecoder::new(buffered))))
    }

    pub(super) fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Plain(reader) => read_some(reader, buffer),
            Self::Gzip(reader) => read_some(reader, buffer).map_err(|error| match error.kind() {
                ErrorKind::UnexpectedEof => io::Error::other("the gzip archive breaks off"),
                ErrorKind::InvalidInput => {
                    io::Error::other(format!("the gzip archive is damaged ({error})"))
                }
                _ => error,
            }),
        }
    }
}

fn read_some(reader: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match reader.read(buffer) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            outcome => return outcome,
        }
    }
}
