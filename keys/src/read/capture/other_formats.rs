//! Files that are neither text nor a capture that we read, and how to convert them.

use rmauth_golden::{Error, Result, check_text};

const CAPTURES: [(&[u8], &str); 18] = [
    (b"\x34\xcd\xb2\xa1", "modified pcap"),
    (b"\xa1\xb2\xcd\x34", "modified pcap"),
    (b"snoop\0\0\0", "snoop"),
    (b"btsnoop\0", "btsnoop"),
    (b"GMBU", "Network Monitor"),
    (b"RTSS", "Network Monitor"),
    (b"XCP\0", "NetXray"),
    (b"TRSNIFF data", "Sniffer"),
    (b"\xaa\xaa\xaa\xaa", "5View"),
    (b"\x05VNF", "Visual Networks"),
    (b"ObserverPktBuffer", "Observer"),
    (b"\x01\x10\x4c\0", "LANalyzer"),
    (b"TR\0d\0", "nettl"),
    (b"\0\0\0\x01\0\0\0\0\0\x07\xd0\0", "nettl"),
    (b"\x7fver", "OmniPeek"),
    (b"LOGG\x90\0", "Vector BLF"),
    (b"iptrace ", "iptrace"),
    (b"+---------+---------------+----------+", "K12 text"),
];

const ARCHIVES: [(&[u8], &str); 4] = [
    (b"\x28\xb5\x2f\xfd", "zstd"),
    (b"\x04\x22\x4d\x18", "lz4"),
    (b"\xfd7zXZ\0", "xz"),
    (b"BZh9", "bzip2"),
];

const CONVERT: &str = "convert it with `editcap -F pcapng FILE new.pcapng`";

pub(in crate::read) fn refuse_other_formats(bytes: &[u8]) -> Result<()> {
    let name = |formats: &[(&[u8], &'static str)]| {
        formats.iter().find(|(magic, _)| bytes.starts_with(magic)).map(|&(_, name)| name)
    };
    Err(Error::Format(match (name(&CAPTURES), name(&ARCHIVES), check_text(bytes)) {
        (Some(format), ..) => format!("this is a capture in the {format} format: {CONVERT}"),
        (_, Some(tool), _) => {
            format!("this is compressed with {tool}: unpack it with `{tool} -dc FILE > unpacked`")
        }
        (.., Err(Error::NotText("binary data"))) => format!(
            "this is binary data, and neither pcap nor pcapng. If it is a capture in another \
             format, such as ERF, {CONVERT}"
        ),
        (.., Err(Error::NotText(what))) => format!("this is {what}, not a capture or lines of hex"),
        (.., outcome) => return outcome,
    }))
}
