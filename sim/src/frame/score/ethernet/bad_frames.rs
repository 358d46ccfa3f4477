//! A bad frame leaves an Ethernet tagger with `tuser` set and zeros for its tag. Its other bytes
//! are not fixed.

use rmauth_golden::FrameScheme;

use crate::frame::beat::Beat;
use crate::frame::score::Checked;
use crate::frame::score::frame::Frame;

/// What has left of a frame since it was known to be bad.
#[derive(Default)]
pub(in crate::frame::score) struct BadFrame {
    trailing_zeros: usize,
}

impl BadFrame {
    /// A beat that is newly on offer, after `sent` bytes.
    #[cold]
    pub(in crate::frame::score) fn check(
        &mut self,
        (beat, width): (Beat, usize),
        sent: usize,
        frame: &Frame,
        scheme: &FrameScheme,
    ) -> Checked {
        let bytes = beat.bytes(width);
        for byte in &beat.data.to_le_bytes()[..bytes.unwrap_or(0)] {
            self.trailing_zeros = if *byte == 0 { self.trailing_zeros + 1 } else { 0 };
        }
        let problem = match beat.is_last {
            _ if bytes.is_none() => "is wrongly packed",
            _ if sent > frame.bytes.len() + scheme.sealed_bytes(1) => "does not end",
            false if beat.user => "has tuser set before its last beat",
            false => return Ok(()),
            true if !beat.user => "ends without tuser",
            true if self.trailing_zeros < scheme.tag_bytes() => "ends without zeros for its tag",
            true => return Ok(()),
        };
        Err(format!("{} is bad, and on m_axis_frame it {problem}", frame.name()))
    }
}
