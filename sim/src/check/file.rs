//! Opens a waveform file, and tells its format from its first bytes.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::dump::{Event, Header, Signal, Time};
use super::fst::Fst;
use super::vcd::Vcd;

const BUFFER_BYTES: usize = 1 << 16;

/// How far the reader has got.
pub(super) struct Position {
    now: Arc<AtomicU64>,
    pub(super) end: u64,
}

impl Position {
    pub(super) fn now(&self) -> u64 {
        self.now.load(Relaxed).min(self.end)
    }
}

/// A file without its byte-order mark, which counts the bytes read.
pub(super) struct Tracked {
    file: File,
    start: u64,
    position: Arc<AtomicU64>,
}

type Reader = BufReader<Tracked>;

impl Read for Tracked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        self.position.fetch_add(count as u64, Relaxed);
        Ok(count)
    }
}

impl Seek for Tracked {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let to = if let SeekFrom::Start(it) = to {
            SeekFrom::Start(it.saturating_add(self.start))
        } else {
            to
        };
        let position = self.file.seek(to)?.saturating_sub(self.start);
        self.position.store(position, Relaxed);
        Ok(position)
    }
}

/// The value changes of an open file.
pub(super) enum Body {
    Vcd(Vcd<Reader>),
    Fst(Fst<Reader>),
}

impl Body {
    pub(super) fn stream<E: From<String>>(
        &mut self,
        signals: &[Signal],
        take: impl FnMut(Time, Event) -> Result<(), E>,
    ) -> Result<(), E> {
        match self {
            Self::Vcd(vcd) => vcd.stream(signals, take),
            Self::Fst(fst) => fst.stream(signals, take),
        }
    }
}

pub(super) fn open(path: &Path) -> Result<(Header, Body, Position), String> {
    let (mut reader, position) = tracked(path).map_err(|why| why.to_string())?;
    let start = reader.fill_buf().map_err(|why| why.to_string())?;
    let first = start.iter().find(|byte| !char::from(**byte).is_whitespace());
    let (body, header) = if first.is_none_or(|&byte| byte == b'$') {
        Vcd::open(reader).map(|(vcd, header)| (Body::Vcd(vcd), header))?
    } else if matches!(start[0], 0 | 0xfe) && fst_reader::is_fst_file(&mut reader) {
        Fst::open(reader).map(|(fst, header)| (Body::Fst(fst), header))?
    } else {
        return Err("it is not a VCD or FST waveform, or it is truncated".into());
    };
    Ok((header, body, position))
}

fn tracked(path: &Path) -> io::Result<(Reader, Position)> {
    let refuse = |why: &str| Err(io::Error::other(why));
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        return refuse("it is not a regular file");
    }
    let (file, mut head) = (File::open(path)?, Vec::new());
    (&file).take(3).read_to_end(&mut head)?;
    let start = match head[..] {
        [] => return refuse("the file is empty: it is truncated, or nothing was dumped"),
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => {
            return refuse("it is UTF-16: save it as ASCII or UTF-8");
        }
        [0x1f, 0x8b, ..] => return refuse("it is compressed: unpack it with gunzip first"),
        [b'G', b'H', b'D'] => return refuse("it is a GHW file: have GHDL write --vcd or --fst"),
        [0xef, 0xbb, 0xbf] => 3,
        _ => 0,
    };
    let position = Position { now: Arc::default(), end: metadata.len() };
    let tracked = Tracked { file, start, position: Arc::clone(&position.now) };
    let mut reader = BufReader::with_capacity(BUFFER_BYTES, tracked);
    reader.rewind()?;
    Ok((reader, position))
}
