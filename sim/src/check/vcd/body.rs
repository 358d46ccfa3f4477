//! The value changes, after the header.

use std::io::BufRead;

use super::Vcd;
use crate::check::dump::{Event, Signal, Time};

/// Verilog's four levels and VHDL's nine.
fn is_level(digit: &u8) -> bool {
    matches!(
        digit.to_ascii_lowercase(),
        b'0' | b'1' | b'x' | b'z' | b'u' | b'w' | b'l' | b'h' | b'-'
    )
}

/// An extended VCD tells who drives a port as well as its level.
fn port_level(state: u8) -> u8 {
    match state {
        b'D' | b'd' | b'L' | b'l' | b'0' => b'0',
        b'U' | b'u' | b'H' | b'h' | b'1' => b'1',
        _ => b'x',
    }
}

/// The standard asks for a comment when `$dumplimit` is reached, and leaves its words open.
fn tells_of_limit(comment: &str) -> bool {
    let says = |words: &[&str]| words.iter().any(|word| comment.to_lowercase().contains(word));
    says(&["limit"]) && says(&["dump", "file", "size", "vcd", "reached", "exceeded"])
}

impl<R: BufRead> Vcd<R> {
    /// Gives `take` the changes of `signals` and the dump's own events, in order.
    pub(in crate::check) fn stream<E: From<String>>(
        &mut self,
        signals: &[Signal],
        mut take: impl FnMut(Time, Event) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut is_wanted = vec![false; self.codes.len()];
        signals.iter().for_each(|&signal| is_wanted[signal] = true);
        let (mut time, mut digits) = (0, Vec::new());
        while self.words.advance()? {
            match self.words.word[0] {
                b'#' => time = self.time_after(time)?,
                b'$' => self.command()?.map_or(Ok(()), |event| take(time, event))?,
                _ => {
                    let (signal, width) = self.change(&mut digits)?;
                    if !is_wanted[signal] {
                        continue;
                    }
                    if !(1..=width).contains(&digits.len()) || !digits.iter().all(is_level) {
                        let value = String::from_utf8_lossy(&digits);
                        let why = format!("`{value:.40}` is not a value for a {width}-bit port");
                        return Err(self.words.error(&why).into());
                    }
                    take(time, Event::Change(signal, &digits))?;
                }
            }
        }
        Ok(())
    }

    fn time_after(&self, earlier: Time) -> Result<Time, String> {
        let text = str::from_utf8(&self.words.word[1..]).unwrap_or_default();
        let whole = text.split_once('.').filter(|(_, rest)| rest.bytes().all(|it| it == b'0'));
        match whole.map_or(text, |(whole, _)| whole).parse() {
            Ok(time) if time >= earlier => Ok(time),
            Ok(_) => Err(self.words.error("time runs backwards")),
            Err(_) => Err(self.words.unexpected("a time, which is a whole number below 2^64")),
        }
    }

    fn command(&mut self) -> Result<Option<Event<'static>>, String> {
        Ok(match self.words.word.as_slice() {
            // The Xs that it lists are no values of the design.
            b"$dumpoff" | b"$dumpportsoff" => {
                self.words.until_end().map(|_| Some(Event::Paused))?
            }
            b"$dumpon" | b"$dumpportson" => Some(Event::Resumed),
            b"$dumpvars" | b"$dumpall" | b"$dumpports" | b"$dumpportsall" | b"$end" => None,
            b"$comment" => tells_of_limit(&self.words.until_end()?).then_some(Event::Full),
            b"$vcdclose" | b"$attrbegin" | b"$attrend" | b"$timezero" => {
                self.words.until_end().map(|_| None)?
            }
            _ => return Err(self.words.unexpected("a command that may follow the header")),
        })
    }

    /// Reads one change into `digits`, and returns its signal and that signal's width.
    fn change(&mut self, digits: &mut Vec<u8>) -> Result<(Signal, usize), String> {
        let words = &mut self.words;
        let (first, rest) = (words.word[0], &words.word[1..]);
        digits.clear();
        match first.to_ascii_lowercase() {
            b'b' => digits.extend(rest),
            b'r' | b's' => digits.extend(&words.word),
            b'p' => digits.extend(rest.iter().copied().map(port_level)),
            _ if is_level(&first) => digits.push(first),
            _ => return Err(words.unexpected("a value change")),
        }
        // A scalar's code is in the same word. A port's comes after its two strengths.
        let distance = match first {
            b'p' | b'P' => 3,
            _ => usize::from(!is_level(&first) || rest.is_empty()),
        };
        (0..distance).try_for_each(|_| words.require())?;
        let code = &words.word[usize::from(distance == 0)..];
        let may_be_cut =
            words.is_last && self.codes.keys().any(|it| it != code && it.starts_with(code));
        let found = self.codes.get(code).copied().filter(|_| !may_be_cut);
        found.ok_or_else(|| words.unexpected("a change of a declared variable"))
    }
}
