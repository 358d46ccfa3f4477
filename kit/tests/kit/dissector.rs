//! The Wireshark dissector, on capture files.

use rmauth_golden::FrameKey;
use rmauth_golden::KeySource::Pads;

use crate::folder::Folder;
use crate::{End, ethernet, frame_design};

const ADDRESSES: [u8; 12] = [0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 2, 0, 0, 0, 0, 1];
const FIELDS: &str = "-T fields -E separator=';' -e frame.protocols -e rmauth.number -e rmauth.tag \
    -e arp.dst.proto_ipv4 -e udp.payload -e _ws.expert.message";

/// Who has 10.0.0.2?
fn arp() -> Vec<u8> {
    let header = [8, 6, 0, 1, 8, 0, 6, 4, 0, 1];
    [&ADDRESSES[..], &header, &ADDRESSES[6..], &[10, 0, 0, 1], &[0; 6], &[10, 0, 0, 2]].concat()
}

/// 40 bytes of `ab` in a datagram, in VLAN 7.
fn udp() -> Vec<u8> {
    let ip = [0x45, 0, 0, 68, 0, 0, 0, 0, 64, 17, 0, 0, 10, 0, 0, 1, 10, 0, 0, 2];
    let ports = [0xc0, 1, 0xc0, 2, 0, 48, 0, 0];
    [&ADDRESSES[..], &[0x81, 0, 0, 7, 8, 0], &ip, &ports, &[0xab; 40]].concat()
}

/// A pcap of Ethernet frames, of which it keeps the first `snap_length` bytes.
fn capture(frames: &[Vec<u8>], snap_length: usize) -> Vec<u8> {
    let words = |words: &[usize]| -> Vec<u8> {
        words.iter().flat_map(|&it| (it as u32).to_le_bytes()).collect()
    };
    let mut file = words(&[0xa1b2_c3d4, 0x0004_0002, 0, 0, snap_length, 1]);
    for frame in frames {
        let kept = &frame[..frame.len().min(snap_length)];
        file.extend(words(&[0, 0, kept.len(), frame.len()]).iter().chain(kept));
    }
    file
}

#[test]
fn tshark_shows_the_number_and_the_tag_and_decodes_the_frame_inside() {
    let design = ethernet(frame_design((Pads, 100, 96), 64, End::Tagger));
    let (folder, scheme) = (Folder::with(&[&design]), design.scheme());
    let key = FrameKey::from_bytes(scheme, &vec![0x35; scheme.key_bytes()]).unwrap();
    let tshark = |frames: &[Vec<u8>], snap_length, flags: &str| {
        folder.write("link.pcap", capture(frames, snap_length));
        // With a home of its own it reads no preferences or plugins of the user's.
        let script = format!(
            "HOME=. XDG_CONFIG_HOME=. tshark -n -X lua_script:link_kit/rmauth.lua -r link.pcap \
             {flags} {FIELDS} 2> errors || {{ cat errors; false; }}"
        );
        folder.run(&script).unwrap().lines().map(String::from).collect::<Vec<_>>()
    };
    let sealed = [key.seal(5, 1, &arp()).unwrap(), key.seal(u64::MAX, 2, &udp()).unwrap()];
    let tags = sealed.each_ref().map(|frame| {
        frame[frame.len() - 12..].iter().map(|it| format!("{it:02x}")).collect::<String>()
    });
    let (ours, inside) = ("eth:ethertype:rmauth", "eth:ethertype:vlan:ethertype:ip:udp:data");
    let arp_line = format!("{ours}:eth:ethertype:arp;5;{};10.0.0.2;;", tags[0]);
    let udp_line = format!("{ours}:{inside};{};{};;{};", u64::MAX, tags[1], "ab".repeat(40));

    let mut other_version = sealed[0].clone();
    other_version[15] = 2;
    let frames = [&sealed[..], &[arp(), other_version, sealed[0][..83].to_vec()]].concat();
    let expected = [
        &arp_line,
        &udp_line,
        "eth:ethertype:arp;;;10.0.0.2;;",
        "eth:ethertype:data;;;;;",
        &format!("{ours};;;;;Too short for a sealed frame"),
    ];
    assert_eq!(tshark(&frames, 65_535, ""), expected);

    let with_fcs = [[&sealed[0][..], &[0; 4]].concat()];
    assert_eq!(tshark(&with_fcs, 65_535, "-o eth.fcs:always"), [arp_line]);

    let cut = &tshark(&sealed[1..], 70, "")[0];
    let start = format!("{ours}:{inside};{};;;{};Cut by the snap", u64::MAX, "ab".repeat(12));
    assert!(cut.starts_with(&start), "{cut}");
}
