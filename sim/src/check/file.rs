//! Opens a waveform file, and refuses the damage that `wellen` would read past.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use wellen::FileFormat;

const BUFFER_BYTES: usize = 1 << 16;
const MAX_LINE_BYTES: u64 = 1 << 24;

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

pub(super) type Reader = BufReader<Tracked>;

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

pub(super) fn open(path: &Path) -> Result<(Reader, Position), String> {
    vetted(path).map_err(|why| why.to_string())
}

fn vetted(path: &Path) -> io::Result<(Reader, Position)> {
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
        [0xef, 0xbb, 0xbf] => 3,
        _ => 0,
    };
    let position = Position { now: Arc::default(), end: metadata.len() };
    let tracked = Tracked { file, start, position: Arc::clone(&position.now) };
    let mut reader = BufReader::with_capacity(BUFFER_BYTES, tracked);
    reader.rewind()?;
    match wellen::viewers::detect_file_format(&mut reader) {
        FileFormat::Vcd => vet_lines(&mut reader)?,
        FileFormat::Fst => {}
        _ => return refuse("it is not a VCD or FST waveform, or it is truncated"),
    }
    reader.rewind()?;
    Ok((reader, position))
}

/// Finds a last line that was cut short, and time that runs backwards.
fn vet_lines(reader: &mut Reader) -> io::Result<()> {
    let (mut line, mut latest) = (Vec::new(), 0);
    for number in 1u64.. {
        let refuse = |why: &str| Err(io::Error::other(format!("line {number}: {why}")));
        line.clear();
        match reader.take(MAX_LINE_BYTES).read_until(b'\n', &mut line)? as u64 {
            0 => break,
            MAX_LINE_BYTES => return refuse("the line is longer than the limit of 16 MiB"),
            _ if !line.ends_with(b"\n") => {
                return refuse("the file is truncated, in the middle of this line");
            }
            _ => {}
        }
        let digits = line.strip_prefix(b"#").and_then(|rest| str::from_utf8(rest).ok());
        match digits.and_then(|it| it.split_whitespace().next()?.parse::<u64>().ok()) {
            Some(time) if time < latest => {
                return refuse("time runs backwards, so the file is damaged");
            }
            Some(time) => latest = time,
            None => {}
        }
    }
    Ok(())
}
