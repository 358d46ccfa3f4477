//! The C that seals and opens frames.

use grain_128aeadv2::Grain128;
use grain_128aeadv2::aead::KeyInit;
use oorandom::Rand64;
use rmauth_golden::KeySource::{self, Ascon, Grain, Pads};
use rmauth_golden::{FrameKey, FrameScheme, FrameVerifier};
use rmauth_hdl::FrameDesign;

use crate::folder::Folder;
use crate::{End, ethernet, frame_design, with_registers};

const COMPILE: &str = "cc -std=c99 -O2 -Wall -Wextra -Wconversion -Wshadow -Werror -pedantic \
    -fsanitize=undefined -fsanitize-undefined-trap-on-error -Ilink_kit main.c link_kit/link.c";

/// Lines for frame_lines.c, and the answers that are due.
struct Script {
    scheme: FrameScheme,
    folder: Folder,
    lines: String,
    answers: Vec<String>,
}

impl Script {
    fn new(source: KeySource, max_bytes: usize, l: usize) -> Self {
        Self::of(frame_design((source, max_bytes, l), 8, End::Tagger))
    }

    fn ethernet(source: KeySource, max_bytes: usize, l: usize) -> Self {
        Self::of(ethernet(frame_design((source, max_bytes, l), 64, End::Tagger)))
    }

    fn of(design: FrameDesign) -> Self {
        let (scheme, folder) = (design.scheme().clone(), Folder::with(&[&design]));
        Self { scheme, folder, lines: String::new(), answers: Vec::new() }
    }

    fn say(&mut self, verb: &str, number: u64, bytes: &[u8]) {
        self.lines += &format!("{verb} {number} {} {}\n", bytes.len(), hex(bytes));
    }

    fn pad(&mut self, number: u64, pad: u128) {
        self.say("pad", number, &pad.to_le_bytes()[..self.scheme.tag_bytes()]);
    }

    /// `sealed` is empty for a refusal.
    fn seal(&mut self, payload: &[u8], sealed: &[u8]) {
        self.say("seal", self.scheme.sealed_bytes(payload.len()) as u64, payload);
        self.answers.push(hex(sealed));
    }

    fn open(&mut self, frame: &[u8], verdict: &str) {
        self.say("open", 0, frame);
        let parts = self.scheme.split(frame).filter(|_| verdict == "authentic");
        let (number, payload) = parts.map(|it| (it.number, it.delivered())).unwrap_or_default();
        self.answers.push(format!("{verdict} {number} {}", hex(&payload)));
    }

    fn check(self) {
        self.folder.write("main.c", include_str!("frame_lines.c"));
        self.folder.write("lines", &self.lines);
        let pads = if self.scheme.needs_pads() { "-DPADS" } else { "" };
        let printed = self.folder.run(&format!("{COMPILE} {pads} && ./a.out < lines")).unwrap();
        assert_eq!(printed.lines().count(), self.answers.len());
        for (index, (found, due)) in printed.lines().zip(&self.answers).enumerate() {
            assert_eq!(found, due, "answer {index} for {}", self.scheme);
        }
    }
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn unhex(text: &str) -> Vec<u8> {
    (0..text.len()).step_by(2).map(|i| u8::from_str_radix(&text[i..i + 2], 16).unwrap()).collect()
}

fn random_bytes(random: &mut Rand64, count: usize) -> Vec<u8> {
    (0..count).map(|_| random.rand_u64() as u8).collect()
}

#[test]
fn it_gives_the_known_answers_and_those_of_its_own_kit() {
    let plain =
        [(Ascon, 300, 64), (Grain, 300, 64), (Pads, 21, 32), (Pads, 33, 128), (Pads, 40, 64)];
    let scripts = plain.into_iter().map(|(source, max, l)| Script::new(source, max, l));
    for mut script in
        scripts.chain([Script::ethernet(Ascon, 200, 64), Script::ethernet(Pads, 70, 96)])
    {
        let scheme = &script.scheme;
        let kind = if scheme.is_ethernet() { "ethernet" } else { "frames" };
        let (source, max, l) = (scheme.key_source(), scheme.max_bytes(), scheme.tag_bits());
        let path = format!("../golden/tests/frame-vectors/{kind}-{source}-max{max}-l{l}.csv");
        let own = script.folder.read("link_kit/vectors.csv");
        for text in [std::fs::read_to_string(path).unwrap(), own] {
            assert!(text.starts_with("key,number,pad,payload,sealed") && text.lines().count() > 12);
            for row in text.lines().skip(1).map(|line| line.split(',').collect::<Vec<_>>()) {
                let number = row[1].parse().unwrap();
                script.say("key", 0, &unhex(row[0]));
                script.say("skip", number, &[]);
                if let Some(pad) = row[2].strip_prefix("0x") {
                    script.pad(number, u128::from_str_radix(pad, 16).unwrap());
                }
                script.seal(&unhex(row[3]), &unhex(row[4]));
                script.open(&unhex(row[4]), "authentic");
                script.open(&unhex(row[4]), "replayed");
            }
        }
        script.check();
    }
}

#[test]
fn grains_tag_is_that_of_an_independent_implementation() {
    let (mut script, mut random) = (Script::new(Grain, 1536, 64), Rand64::new(1));
    let lengths: Vec<usize> = (0..200).map(|_| random.rand_range(1..1537) as usize).collect();
    for length in (1..=20).chain([1535, 1536]).chain(lengths) {
        let (key, payload) = (random_bytes(&mut random, 28), random_bytes(&mut random, length));
        let (nonce, secret) = key.split_first_chunk::<12>().unwrap();
        let cipher = Grain128::new_from_slice(secret).unwrap();
        let (_, tag) = cipher.encrypt_aead(&(*nonce).into(), &[], &payload);
        let sealed = [&nonce[..8], &payload, &tag[..]].concat();
        script.say("key", 0, &key);
        script.seal(&payload, &sealed);
        script.open(&sealed, "authentic");
    }
    script.check();
}

#[test]
fn it_agrees_with_the_golden_model_on_a_hostile_link_until_the_numbers_run_out() {
    const FRAMES: u64 = 100;
    let plain = [(Grain, 9, 64), (Ascon, 1536, 64), (Pads, 1, 8), (Pads, 1536, 72)];
    let scripts = plain.into_iter().map(|(source, max, l)| Script::new(source, max, l));
    for mut script in scripts.chain([Script::ethernet(Pads, 90, 64)]) {
        let (max, l, mut random) =
            (script.scheme.max_bytes(), script.scheme.tag_bits(), Rand64::new(2));
        let (scheme, first) = (script.scheme.clone(), u64::MAX - (FRAMES - 1));
        let key = FrameKey::from_bytes(&scheme, &random_bytes(&mut random, scheme.key_bytes()));
        let key = key.unwrap().starting_at(first);
        let mut verifier = FrameVerifier::new(key.clone());
        script.say("key", 0, &key.to_bytes());
        let mut earlier = key.seal(first - 1, 0, b"x").unwrap();
        for number in first..=u64::MAX {
            let pad = u128::from(random.rand_u64()).pow(2) >> (128 - l);
            let length = 1 + (max - 1).min(random.rand_range(0..max as u64 + 99) as usize);
            let payload = random_bytes(&mut random, length);
            let sealed = key.seal(number, pad, &payload).unwrap();
            script.pad(number, pad);
            script.seal(&payload, &sealed);
            let mut changed = sealed.clone();
            let from_the_end = if number % 2 == 0 { l / 8 } else { sealed.len() };
            let place = sealed.len() - 1 - random.rand_range(0..from_the_end as u64) as usize;
            changed[place] ^= 1 << (number % 8);
            let cut =
                &sealed[..sealed.len().min((number % 100) as usize % (scheme.sealed_bytes(1) + 3))];
            for frame in [&earlier, &changed, cut, &[&sealed[..], &[0]].concat(), &sealed] {
                let verdict = verifier.verify(frame, |asked| (asked == number).then_some(pad));
                script.open(
                    frame,
                    if scheme.is_unsealed(frame) { "unsealed" } else { verdict.name() },
                );
            }
            earlier = sealed;
        }
        script.pad(0, 0);
        script.seal(b"x", &[]);
        script.open(&key.seal(0, 0, b"x").unwrap(), "replayed");
        script.open(&earlier, "replayed");
        let unsealed = scheme.is_ethernet().then_some("unsealed");
        for verdict in ["authentic", "forged", "replayed", "malformed"].into_iter().chain(unsealed)
        {
            assert!(script.answers.iter().any(|it| it.starts_with(verdict)), "{scheme}: {verdict}");
        }
        script.check();
    }
}

#[test]
fn a_refusal_to_seal_spends_no_number_and_the_count_never_falls() {
    let mut script = Script::new(Pads, 4, 64);
    let key = FrameKey::from_bytes(&script.scheme, &[0x5a; 28]).unwrap().starting_at(5);
    let sealed = |number| key.seal(number, 9, b"abcd").unwrap();
    script.seal(b"no", &[]);
    script.open(&sealed(5), "replayed");
    script.say("key", 0, &key.to_bytes());
    script.pad(5, 9);
    script.seal(b"", &[]);
    script.seal(b"abcde", &[]);
    for capacity in [4, 19] {
        script.say("seal", capacity, b"abcd");
        script.answers.push(String::new());
    }
    script.say("pad", 5, &[]);
    script.seal(b"abcd", &[]);
    script.open(&sealed(5), "forged");
    script.pad(5, 9);
    script.say("skip", 2, &[]);
    script.seal(b"abcd", &sealed(5));
    script.say("skip", 70, &[]);
    script.open(&sealed(5), "replayed");
    script.pad(70, 9);
    script.seal(b"abcd", &sealed(70));
    script.open(&sealed(70), "authentic");
    script.check();
}

fn manuals_program(page: &str) -> String {
    let manual = std::fs::read_to_string(format!("../docs/{page}.md")).unwrap();
    let program = manual.split_once("```c\n").unwrap().1.split_once("```").unwrap().0;
    program.replace("tx", "link").replace("TX", "LINK")
}

#[test]
fn the_manuals_program_runs() {
    let folder = Script::ethernet(Ascon, 60, 64).folder;
    folder.write("main.c", manuals_program("integration"));
    assert_eq!(folder.run(&format!("{COMPILE} && ./a.out")), Ok("hello\n".into()));
}

#[test]
fn the_driver_and_the_manuals_firmware_compile_without_a_warning() {
    let folder = Folder::with(&[&with_registers(frame_design((Ascon, 8, 64), 8, End::Tagger))]);
    folder.write("main.c", manuals_program("registers"));
    assert_eq!(folder.run(&format!("{COMPILE} link_kit/link_driver.c -c")), Ok(String::new()));
}
