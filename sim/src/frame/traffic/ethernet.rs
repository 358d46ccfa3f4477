//! Turns the link's frames into Ethernet frames. The link makes and attacks them in the plain
//! form, number first, so this shares only constants with the golden model's layout.

use rmauth_golden::FrameScheme;

use super::dice::Dice;
use crate::frame::pins::NUMBER_BYTES;

const ADDRESS_BYTES: usize = FrameScheme::ETHERNET_ADDRESS_BYTES;
const MARKER: [u8; 4] = FrameScheme::ETHERNET_MARKER;
const HEADER_BYTES: usize = ADDRESS_BYTES + MARKER.len() + NUMBER_BYTES;
/// IPv4, ARP, a pause frame and LLDP.
const OTHER_TYPES: [[u8; 2]; 4] = [[0x08, 0x00], [0x08, 0x06], [0x88, 0x08], [0x88, 0xcc]];
const VLAN_TAG: [u8; 4] = [0x81, 0x00, 0x00, 0x05];

/// The byte times from a frame's last byte to the next one's first: FCS, gap and preamble.
pub(super) const GAP_BYTES: usize = 24;

/// Writes the marker over a payload that follows its number, as far as the payload goes.
pub(super) fn write_marker(frame: &mut [u8]) {
    let place = frame.iter_mut().skip(NUMBER_BYTES + ADDRESS_BYTES);
    place.zip(MARKER).for_each(|(byte, marker)| *byte = marker);
}

/// Moves the number from the front to its place after the marker.
pub(super) fn move_number(frame: &mut Vec<u8>) {
    match frame.get_mut(..HEADER_BYTES) {
        Some(header) => header.rotate_left(NUMBER_BYTES),
        // A runt keeps its length, and ends somewhere in the header.
        None => {
            let length = frame.len();
            frame.resize(HEADER_BYTES, 0);
            write_marker(frame);
            frame.rotate_left(NUMBER_BYTES);
            frame.truncate(length);
        }
    }
}

/// Makes it a frame that was never sealed, or that a switch has changed.
pub(super) fn unseal(dice: &mut Dice, frame: &mut Vec<u8>) {
    frame.resize(frame.len().max(HEADER_BYTES), 0);
    match dice.below(4) {
        0 => frame[ADDRESS_BYTES..][..2].copy_from_slice(&dice.pick(&OTHER_TYPES)),
        1 => drop(frame.splice(ADDRESS_BYTES..ADDRESS_BYTES, VLAN_TAG)),
        _ => frame[ADDRESS_BYTES + dice.below(MARKER.len())] ^= 1 << dice.below(8),
    }
}
