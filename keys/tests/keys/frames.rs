//! Frames as lines of hex and as captures. The captures are laid out here from their specifications.

use std::io::{self, Read};

use proptest::prelude::*;
use rmauth_golden::{FrameScheme, FrameSpec, KeySource, Keying};
use rmauth_keys::{Batches, CaptureWriter, Frame, read_frames, read_payloads, read_sealed};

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

fn block(order: Order, kind: u32, fields: &[u32], data: &[u8]) -> Vec<u8> {
    let mut body: Vec<u8> = fields.iter().flat_map(|&f| order(f)).chain(data.to_vec()).collect();
    body.resize(body.len().next_multiple_of(4), 0);
    let length = order(body.len() as u32 + 12);
    [&order(kind)[..], &length, &body, &length].concat()
}

/// Its interface has these options, and its other metadata is as odd as it may be.
fn pcapng_with(order: Order, options: &[u8], packets: &[(&[u8], u32)]) -> Vec<u8> {
    let comment = [&order(halves(order, 1, 4))[..], b"caf\xe9"].concat();
    let section = [0x1a2b_3c4d, halves(order, 1, 2), !0, !0];
    let mut bytes = block(order, 0x0a0d_0d0a, &section, &comment);
    bytes.extend(block(order, 1, &[halves(order, 1, 0xffff), 0], &[&comment, options].concat()));
    bytes.extend([0x8000_0001, 4, 5].iter().flat_map(|&kind| block(order, kind, &[!0], &[])));
    for &(data, length) in packets {
        let padding = vec![0; data.len().next_multiple_of(4) - data.len()];
        let fields = [0, 0, 7_000_999, data.len() as u32, length];
        bytes.extend(block(order, 6, &fields, &[data, &padding, &comment].concat()));
    }
    bytes
}

fn pcapng(order: Order, packets: &[(&[u8], u32)]) -> Vec<u8> {
    pcapng_with(order, &[], packets)
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    flate2::read::GzEncoder::new(bytes, Default::default()).read_to_end(&mut packed).unwrap();
    packed
}

fn warnings(batches: Batches<&[u8], Frame>) -> (Vec<Frame>, String) {
    let (sender, warnings) = std::sync::mpsc::channel();
    let batches = batches.warning(move |warning| sender.send(warning).unwrap());
    (batches.flat_map(Result::unwrap).collect(), warnings.iter().collect())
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
        [pcap(little, 0xa1b2_c3d4, &PACKETS[..1]), pcap(big, 0xa1b2_3c4d, &PACKETS[1..])].concat(),
        pcapng(little, &PACKETS),
        gzip(&pcapng(little, &PACKETS)),
        [gzip(b"0a1b2c\n"), gzip(b"ff")].concat(),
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
        (b"00: 0a 1b 2c", "not all separated alike"),
        (b"00: 0a", "not all separated alike"),
        (b"12:34:56 0a 1b 2c", "not all separated alike"),
        (b"10  0a 1b 2c", "not all separated alike"),
        (b"10\t0a 1b 2c", "not all separated alike"),
        (b"10,\"0a 1b\"", "not all separated alike"),
        (b":020000040800f2", "not all separated alike"),
        (b"0x10 0a 1b", "no offset"),
        (b"\x1f\x8b\x08\0", "the gzip archive breaks off"),
        (b"\x28\xb5\x2f\xfd\0", "zstd -dc"),
        (b"\x01\x02\x03", "editcap"),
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

#[test]
fn every_clock_resolution_is_read_and_a_time_that_cannot_be_kept_is_told() {
    for resolution in 0..=255 {
        let bytes = pcapng_with(u32::to_le_bytes, &[9, 0, 1, 0, resolution, 0, 0, 0], &PACKETS);
        let frame = read_frames(&bytes[..]).next().unwrap().unwrap().remove(0);
        let mut writer = CaptureWriter::new(Vec::new(), &frame).unwrap();
        assert_eq!(writer.losses(&frame).is_empty(), resolution & 0x7f <= 9, "{resolution}");
        writer.write(&frame).unwrap();
        let written = writer.into_inner();
        let time = [24, 28].map(|at| u32::from_le_bytes(*written[at..].first_chunk().unwrap()));
        match resolution {
            3 => assert_eq!(time, [7000, 999_000]),
            0xa0 => assert_eq!(time, [0, 1_630_047]),
            _ => {}
        }
    }
}

#[test]
fn a_block_that_is_not_needed_may_have_any_length() {
    let order: Order = u32::to_le_bytes;
    let bytes =
        [pcapng(order, &[]), block(order, 10, &[], &vec![0; 17 << 20]), pcapng(order, &PACKETS)];
    assert_eq!(read(&bytes.concat()[..]), ["0a1b2c", "ff"]);
}

#[test]
fn an_fcs_is_no_part_of_a_frame_whether_it_is_counted_or_captured() {
    let counted = pcap(u32::to_le_bytes, 0xa1b2_c3d4, &[(&[7; 60], 64)]);
    let with_fcs = [&[7; 60][..], &crc32fast::hash(&[7; 60]).to_le_bytes()].concat();
    let captured = pcapng(u32::to_le_bytes, &[(&with_fcs, 64)]);
    let declared = pcapng_with(u32::to_le_bytes, &[13, 0, 1, 0, 4, 0, 0, 0], &[(&[7], 5)]);
    assert_eq!(read(&declared[..]), ["07"]);
    let mut ethernet = FrameSpec::from(KeySource::Ascon);
    ethernet.ethernet = Some(true);
    for bytes in [counted, captured] {
        let (frames, warning) = warnings(read_sealed(&ethernet.build().unwrap(), &bytes[..]));
        assert_eq!(frames[0].as_ref(), [7; 60]);
        assert!(warning.contains("FCS") && !warning.contains("snap"), "{warning}");
    }
}

#[test]
fn a_wrapped_dump_gets_a_warning_and_frames_of_one_length_do_not() {
    let scheme = FrameScheme::new(Keying::Grain, 1536, 64).unwrap();
    let lines = |byte: &str, lengths: &[usize]| -> String {
        lengths.iter().map(|&length| byte.repeat(length) + "\n").collect()
    };
    for (text, words) in [
        (lines("0a", &[30, 30]), Some("xxd -p")),
        (lines("0a", &[30, 12, 30, 1]), Some("xxd -p")),
        (lines(" 0a", &[16, 3]), Some("od -An")),
        (lines("0a", &[32, 32, 5]), Some("after every 32 bytes")),
        (format!("00{}10{}", lines(" 0a", &[16]), lines(" 0a", &[2])), Some("an offset")),
        (lines("0a", &[30]), None),
        (lines("0a", &[16, 16, 16]), None),
        (lines("0a", &[30, 12, 60]), None),
        (lines("0a", &[98, 98, 60]), None),
        ("0a 1b 2c 3d  4e 5f\n0x0a, 0x1b,\n".into(), None),
    ] {
        let (frames, warning) = warnings(read_payloads(&scheme, text.as_bytes()));
        assert_eq!(frames.len(), text.lines().count());
        assert!(words.map_or(warning.is_empty(), |it| warning.contains(it)), "{text}{warning}");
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
