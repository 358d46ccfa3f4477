use proptest::prelude::*;

use super::*;

/// The worked example's key with the pads 5, 3 and 7. Pad 0 is spent and accepted.
const VERSION_1: &[u8] = include_bytes!("../fixtures/version-1.key");

/// Opens these bytes and tags 0x16 with every pad that is left.
fn use_up(bytes: &[u8]) -> Result<Vec<String>, Error> {
    let (_folder, path) = scratch();
    std::fs::write(&path, bytes).unwrap();
    let sent = KeyFile::open(&path)?.tag(&vec![Bits::from_u64(0x16, 5)?; 2])?;
    Ok(sent.iter().map(Message::to_string).collect())
}

const SENT: [&str; 2] = ["1 0x16 0x6", "2 0x16 0x2"];

#[test]
fn version_1_opens() {
    assert_eq!(use_up(VERSION_1).unwrap(), SENT);
    let (_folder, path) = scratch();
    std::fs::write(&path, VERSION_1).unwrap();
    let mut file = KeyFile::open(&path).unwrap();
    let arrived = rmauth_keys::read_messages(file.scheme(), &b"0 0x16 0\n1 0x16 0x6\n"[..]).next();
    let arrived = arrived.unwrap().unwrap();
    assert_eq!(file.verify(&arrived).unwrap(), [Verdict::Replayed, Verdict::Authentic]);
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    assert!((0..VERSION_1.len()).all(|length| use_up(&VERSION_1[..length]).is_err()));
}

#[test]
fn other_files_are_named_for_what_they_are() {
    let text = String::from_utf8_lossy(VERSION_1);
    for bytes in [
        [b"\xef\xbb\xbf", VERSION_1].concat(),
        [&VERSION_1[..11], &VERSION_1[12..]].concat(),
        text.replace('\n', "\r\n").into_bytes(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ] {
        assert!(matches!(use_up(&bytes), Err(Error::SavedAsText(_))));
    }
    assert!(matches!(use_up(b"[scheme]\nm = 3\n"), Err(Error::NotAKeyFile(_))));
    let newer = [&VERSION_1[..15], &[4], &VERSION_1[16..]].concat();
    assert!(matches!(use_up(&newer), Err(Error::Version { version: 4, .. })));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn damage_is_refused_or_harmless(
        changes in prop::collection::vec((0..VERSION_1.len(), any::<u8>()), 1..4),
    ) {
        let mut bytes = VERSION_1.to_vec();
        changes.into_iter().for_each(|(place, byte)| bytes[place] = byte);
        if let Ok(sent) = use_up(&bytes) {
            prop_assert_eq!(sent, SENT);
        }
    }
}
