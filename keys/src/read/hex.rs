//! One frame as a line of hex.

use rmauth_golden::{Error, Result};

const ADVICE: &str = "write a frame as 0a1b2c or 0a 1b 2c, with no offset, time or other column";

fn is_separator(c: char) -> bool {
    c.is_whitespace() || ":,;\"".contains(c)
}

/// One run of digits, or single bytes that are all spelt and joined alike. Anything else could
/// hold a dump's offsets or a log's times. A line of separators alone gives no bytes.
pub(super) fn parse_line(line: &str) -> Result<Vec<u8>> {
    let refuse = |why: String| Err(Error::Format(why));
    let groups: Vec<&str> = line.split(is_separator).filter(|group| !group.is_empty()).collect();
    let mut bytes = Vec::new();
    for group in &groups {
        let digits = group.strip_prefix("0x").or(group.strip_prefix("0X")).unwrap_or(group);
        if let Some(stray) = digits.chars().find(|c| !c.is_ascii_hexdigit()) {
            return refuse(format!("`{}` is not a hex digit", stray.escape_debug()));
        } else if digits.is_empty() || digits.len() % 2 == 1 {
            return refuse("the hex digits do not pair up into bytes".into());
        } else if groups.len() > 1 && (digits.len() > 2 || group.len() != groups[0].len()) {
            return refuse(ADVICE.into());
        }
        let value = |digit: u8| (digit & 15) + 9 * (digit >> 6);
        bytes
            .extend(digits.as_bytes().as_chunks().0.iter().map(|&[a, b]| value(a) << 4 | value(b)));
    }
    if !bytes.is_empty() && !has_one_separator(line) {
        return refuse(format!("the bytes are not all separated alike: {ADVICE}"));
    }
    Ok(bytes)
}

fn has_one_separator(line: &str) -> bool {
    // A spreadsheet adds quotes and empty cells around a line, but never a colon.
    let line = line.trim_matches(|c| is_separator(c) && c != ':');
    let gaps: Vec<&str> = line.split(|c| !is_separator(c)).filter(|it| !it.is_empty()).collect();
    if line.contains(':') {
        return gaps.iter().all(|&gap| gap == ":") && line.trim_matches(':') == line;
    }
    let marks = |gap| str::chars(gap).filter(|c| !" \"".contains(*c));
    // Dumps put more spaces in the middle of a line, which is harmless, and after an offset.
    let sets_off_a_column = matches!(gaps[..], [a, b, ..] if marks(a).count() == 0 && a != b);
    !sets_off_a_column && gaps.iter().all(|gap| marks(gap).eq(marks(gaps[0])))
}
