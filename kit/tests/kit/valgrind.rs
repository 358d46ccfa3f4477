//! What the frame C does with secrets, and how many instructions it takes.

use rmauth_golden::KeySource::{self, Ascon, Grain, Pads};

use crate::folder::Folder;
use crate::{End, frame_design};

/// It binds every library call at once, so that looking one up is not counted.
fn compiled(source: KeySource, edit: impl Fn(String) -> String) -> Folder {
    let folder = Folder::with(&[&frame_design((source, 1500, 64), 16, End::Tagger)]);
    folder.write("main.c", include_str!("seal_once.c"));
    folder.write("link_kit/link.c", edit(folder.read("link_kit/link.c")));
    let pads = if source.needs_pads() { "-DPADS" } else { "" };
    let script = format!("cc -std=c99 -O2 -Wl,-z,now {pads} -Ilink_kit main.c link_kit/link.c");
    assert_eq!(folder.run(&script), Ok(String::new()));
    folder
}

const MEMCHECK: &str = "valgrind -q --error-exitcode=1 ./a.out 99";

#[test]
fn no_branch_or_index_depends_on_a_secret() {
    for &source in KeySource::ALL {
        assert_eq!(compiled(source, |c| c).run(MEMCHECK), Ok(String::new()), "{source}");
    }
    let leaky = compiled(Pads, |c| c.replace("= data[i];", "= data[i] ^ *key;"));
    assert!(leaky.run(MEMCHECK).unwrap_err().contains("uninitialised value"));
}

/// With `--nocapture` it prints the manual's figures.
#[test]
#[cfg(target_arch = "x86_64")]
fn sealing_takes_under_30_instructions_a_byte_unless_grain_makes_each_key_bit() {
    for (source, most) in [(Pads, 30), (Ascon, 30), (Grain, 200)] {
        let folder = compiled(source, |c| c);
        let [short, long] = [64, 1500].map(|length| {
            let script =
                format!("valgrind --tool=callgrind --toggle-collect=link_seal ./a.out {length}");
            let printed = folder.run(&script).unwrap();
            let count =
                printed.split("Collected :").nth(1).and_then(|it| it.split_whitespace().next());
            count.unwrap().parse::<usize>().unwrap()
        });
        println!("{source}: {short} instructions for 64 bytes, {long} for 1,500");
        assert!(short < long && long < most * 1500, "{source}: {long}");
    }
}
