use rmauth_golden::{FrameKey, FrameScheme, FrameVerdict, FrameVerifier, Keying};

fn hex(text: &str) -> Vec<u8> {
    (0..text.len()).step_by(2).map(|i| u8::from_str_radix(&text[i..i + 2], 16).unwrap()).collect()
}

#[test]
fn known_answers_are_sealed_and_opened() {
    use Keying::{Grain, Pads};
    for (keying, max, l) in [(Grain, 300, 64), (Pads, 21, 32), (Pads, 33, 128), (Pads, 40, 64)] {
        let scheme = FrameScheme::new(keying, max, l).unwrap();
        let path = format!("tests/frame-vectors/frames-{keying}-max{max}-l{l}.csv");
        let text = std::fs::read_to_string(&path).unwrap();
        assert!(text.lines().count() > 10);
        for line in text.lines().skip(1) {
            let [key, number, pad, payload, sealed] = line.split(',').collect::<Vec<_>>()[..]
            else {
                panic!("{path}: {line}");
            };
            let key = FrameKey::from_bytes(&scheme, &hex(key)).unwrap();
            let pad = pad.strip_prefix("0x").map_or(0, |p| u128::from_str_radix(p, 16).unwrap());
            let made = key.seal(number.parse().unwrap(), pad, &hex(payload)).unwrap();
            assert_eq!(made, hex(sealed), "{path}: {line}");
            let mut verifier = FrameVerifier::new(key);
            assert_eq!(verifier.open(&made, |_| Some(pad)).unwrap().payload, hex(payload));
            assert_eq!(verifier.verify(&made, |_| Some(pad)), FrameVerdict::Replayed);
        }
    }
}
