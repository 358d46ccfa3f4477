//! Reads the VCD and extended VCD of IEEE 1364, with what VHDL simulators add.
//!
//! The crates for this read line by line, or keep quiet about a dump that paused or stopped.

mod body;
mod words;

use std::io::BufRead;

use rustc_hash::FxHashMap;

use self::words::Words;
use super::dump::{Header, Signal};

/// A file whose header has been read.
pub(super) struct Vcd<R> {
    words: Words<R>,
    /// Each identifier code's signal and width.
    codes: FxHashMap<Vec<u8>, (Signal, usize)>,
}

impl<R: BufRead> Vcd<R> {
    pub(super) fn open(reader: R) -> Result<(Self, Header), String> {
        let mut vcd = Self { words: Words::new(reader), codes: FxHashMap::default() };
        let (mut header, mut within) = (Header::default(), Vec::new());
        loop {
            vcd.words.require()?;
            match vcd.words.word.as_slice() {
                b"$enddefinitions" => return vcd.words.until_end().map(|_| (vcd, header)),
                b"$var" => vcd.declare(&mut header, &within)?,
                b"$scope" => {
                    let text = vcd.words.until_end()?;
                    within.push(text.split_once(' ').unwrap_or_default().1.replace('\\', ""));
                }
                b"$upscope" => drop((vcd.words.until_end()?, within.pop())),
                b"$timescale" => header.timescale = timescale(&vcd.words.until_end()?),
                b"$version" => header.writer = vcd.words.until_end()?,
                b"$end" => {}
                [b'$', ..] => drop(vcd.words.until_end()?),
                _ => return Err(vcd.words.unexpected("a declaration")),
            }
        }
    }

    fn declare(&mut self, header: &mut Header, within: &[String]) -> Result<(), String> {
        let words = &mut self.words;
        // The kind of variable changes nothing.
        words.require().and_then(|()| words.require())?;
        let width = size(&words.text()).ok_or_else(|| words.unexpected("a variable's size"))?;
        words.require()?;
        let fresh = self.codes.len();
        let (signal, widest) = self.codes.entry(words.word.clone()).or_insert((fresh, width));
        *widest = width.max(*widest);
        header.declare(within, &words.until_end()?, *signal, width);
        Ok(())
    }
}

/// A number, or in an extended VCD a range.
fn size(text: &str) -> Option<usize> {
    let Some(range) = text.strip_prefix('[') else {
        return text.parse::<u32>().ok().map(|size| size as usize);
    };
    let (left, right) = range.strip_suffix(']')?.split_once(':')?;
    Some(left.parse::<i32>().ok()?.abs_diff(right.parse().ok()?) as usize + 1)
}

fn timescale(text: &str) -> Option<(u64, String)> {
    let (factor, unit) = text.split_at(text.find(char::is_alphabetic)?);
    let is_unit = ["s", "ms", "us", "ns", "ps", "fs", "as", "zs"].contains(&unit);
    Some((factor.trim().parse().ok().filter(|_| is_unit)?, unit.into()))
}
