//! Frames as lines of hex and as captures. The captures are laid out here from their specifications.

use std::io::{self, Read};

use proptest::prelude::*;
use rmauth_golden::{FrameScheme, Keying};
use rmauth_keys::{CaptureWriter, Frame, read_frames, read_payloads};

use super::seeded;

/// The frames in hex, and then any error.
fn read(reader: impl Read) -> Vec<String> {
    let lines = |batch: rmauth_golden::Result<Vec<Frame>>| match batch {
        Ok(frames) => frames.iter().map(Frame::to_string).collect(),
        Err(error) => vec![error.to_string()],
    };
    read_frames(reader).flat_map(lines).collect()
}

type Order = fn(u32) -> [u8; 4];

fn halves(order: Order, first: u32, second: u32) -> u32 {
    if order(1)[0] == 1 { first | second << 16 } else { first << 16 | second }
}

/// Each packet comes with its length on the wire.
fn pcap(order: Order, magic: u32, packets: &[(&[u8], u32)]) -> Vec<u8> {
    let mut bytes = [magic, halves(order, 2, 4), 0, 0, 262_144, 1].map(order).concat();
    for &(data, length) in packets {
        bytes.extend([&[7, 999, data.len() as u32, length].map(order).concat(), data].concat());
    }
    bytes
}

fn pcapng(order: Order, packets: &[(&[u8], u32)]) -> Vec<u8> {
    let block = |kind, fields: &[u32], data: &[u8]| {
        let mut body: Vec<u8> =
            fields.iter().flat_map(|&f| order(f)).chain(data.to_vec()).collect();
        body.resize(body.len().next_multiple_of(4), 0);
        let length = order(body.len() as u32 + 12);
        [&order(kind)[..], &length, &body, &length].concat()
    };
    let mut bytes = block(0x0a0d_0d0a, &[0x1a2b_3c4d, halves(order, 1, 0), !0, !0], &[]);
    bytes
        .extend([block(1, &[halves(order, 1, 0), 0], &[]), block(0x8000_0001, &[5], &[])].concat());
    for &(data, length) in packets {
        bytes.extend(block(6, &[0, 0, 7_000_999, data.len() as u32, length], data));
    }
    bytes
}

const PACKETS: [(&[u8], u32); 2] = [(&[0x0a, 0x1b, 0x2c], 3), (&[0xff], 1)];

fn files() -> Vec<Vec<u8>> {
    let (little, big): (Order, Order) = (u32::to_le_bytes, u32::to_be_bytes);
    let wide = "\u{feff}0a1b2c\r\n# 日本語\r\nff".encode_utf16();
    let texts = [
        "0a1b2c\nff\n",
        "\u{feff}Payloads of 3 May\r\n\r\n0A:1B:2C\r\nFF # last\r\n",
        "\n0a 1b 2c\rff\r",
        "frame\n\"0x0a1b2c\";\n;\n0xff;",
    ];
    let mut files: Vec<Vec<u8>> = texts.map(Vec::from).into();
    files.extend([
        wide.clone().flat_map(u16::to_le_bytes).collect(),
        wide.flat_map(u16::to_be_bytes).collect(),
        pcap(little, 0xa1b2_c3d4, &PACKETS),
        pcap(big, 0xa1b2_3c4d, &PACKETS),
        pcapng(little, &PACKETS),
        [pcapng(big, &PACKETS[..1]), pcapng(little, &PACKETS[1..])].concat(),
    ]);
    files
}

#[test]
fn every_form_reads_the_same_wherever_it_is_cut() {
    for bytes in files() {
        for cut in 0..bytes.len() {
            assert_eq!(
                read(bytes[..cut].chain(&bytes[cut..])),
                ["0a1b2c", "ff"],
                "{bytes:?} at {cut}"
            );
        }
    }
}

#[test]
fn an_endless_stream_is_delivered_as_it_arrives() {
    for bytes in files() {
        let first = read_frames(bytes.chain(io::repeat(b'0'))).next().unwrap().unwrap();
        assert_eq!(first[0].to_string(), "0a1b2c");
    }
}

#[test]
fn bad_input_names_its_place_and_cause() {
    let (order, cut): (Order, [(&[u8], u32); 2]) = (u32::to_le_bytes, [PACKETS[0], (&[1, 2], 60)]);
    let snapped = "packet 2: the capture's snap length cut it to 2 of its 60 bytes";
    for (bytes, words) in [
        (&b"0a1\nff"[..], "line 1: the hex digits do not pair"),
        (b"Oa1b\nff", "line 1: `O` is not a hex digit"),
        (b"frame 0a1b2c\nff", "put # before it"),
        (b"Payload: 0a\nff", "line 1"),
        (b"ff\nsecond part\nff", "line 2"),
        (b"0000  0a 1b 2c", "no offset"),
        (b"\x1f\x8b\x08\0", "gzip"),
        (include_bytes!("../fixtures/version-1.key"), "this is a key file"),
        (&pcap(order, 0xa1b2_c3d4, &cut), snapped),
        (&pcapng(order, &cut), snapped),
        (&pcap(order, 0xa1b2_c3d4, &PACKETS)[..59], "packet 2: the capture breaks off"),
    ] {
        let last = read(bytes).pop().unwrap();
        assert!(last.contains(words), "`{last}` lacks `{words}`");
    }
    let scheme = FrameScheme::new(Keying::Grain, 2, 64).unwrap();
    for (bytes, words) in [
        (&b"ffff\nffffff"[..], "line 2: the payload has 3 bytes"),
        (&pcap(order, 0xa1b2_c3d4, &[(&[], 0)]), "packet 1: the payload has 0 bytes"),
    ] {
        let error = read_payloads(&scheme, bytes).find_map(Result::err).unwrap();
        assert!(error.to_string().starts_with(words), "{error}");
    }
}

#[test]
fn a_written_capture_keeps_the_times_and_the_link_type() {
    let [micro, nano] =
        [0xa1b2_c3d4, 0xa1b2_3c4d].map(|magic| pcap(u32::to_le_bytes, magic, &PACKETS));
    for (given, expected) in [(&nano, &nano), (&pcapng(u32::to_be_bytes, &PACKETS), &micro)] {
        let frames = read_frames(&given[..]).next().unwrap().unwrap();
        let mut writer = CaptureWriter::new(Vec::new(), &frames[0]).unwrap();
        frames.iter().for_each(|frame| writer.write(frame).unwrap());
        assert_eq!(&writer.into_inner(), expected);
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_damaged_file_gives_frames_or_one_last_error(
        mut bytes in prop::sample::select(files()),
        changes in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..4),
    ) {
        changes.iter().for_each(|(place, byte)| *place.get_mut(&mut bytes) = *byte);
        let batches: Vec<_> = read_frames(&bytes[..]).collect();
        prop_assert!(batches.iter().rev().skip(1).all(Result::is_ok));
    }
}
