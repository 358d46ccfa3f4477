use std::io::Read;

use proptest::prelude::*;
use rmauth_golden::Result;
use rmauth_keys::{read_messages, read_sources};

use super::*;

fn whole<T>(batches: impl Iterator<Item = Result<Vec<T>>>) -> Result<Vec<T>> {
    Ok(batches.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}

fn parse_sources(text: &str) -> Result<Vec<Bits>> {
    whole(read_sources(&scheme(), text.as_bytes()))
}

fn parse_messages(text: &str) -> Result<Vec<Message>> {
    whole(read_messages(&scheme(), text.as_bytes()))
}

#[test]
fn headings_comments_and_separators_are_taken() {
    let text = "Sent on 3 May\nindex;source;tag\n\n;;\n7;\"0x2\";0b1 # first\n";
    assert_eq!(parse_messages(text).unwrap()[0].to_string(), "7 0x2 0x1");
    assert_eq!(parse_sources("source\n0\n0x1,\n").unwrap(), sources(2));
}

#[test]
fn a_header_says_which_column_is_which() {
    for text in [
        "Tag,note,Source,Index\n0x1,\"late, resent\",0x2,7\n",
        "note,index,source,tag\n\"item #1\",7,0x2,0x1\n",
        "index  tag  source\n7  0x1  0x2\n",
        "time\tindex\tsource\ttag\n\t7\t0x2\t0x1\n",
    ] {
        assert_eq!(parse_messages(text).unwrap()[0].to_string(), "7 0x2 0x1");
    }
    for text in ["source\nnone\n0x1", "source\n#N/A\n0x1", "a,source\n1,\n", "a,source\n1,0,1"] {
        assert!(parse_sources(text).unwrap_err().to_string().starts_with("line 2"));
    }
}

#[test]
fn a_mistyped_line_is_never_skipped() {
    for line in ["ff", "deadbeef", "xff", "Ox12", "12", "source 0x1", "0x1 0x2", "0x1\nsource"] {
        assert!(parse_sources(line).is_err(), "{line}");
    }
    for line in ["O 'h666 'h0", "l 'h667 'h0", "first 0x1 0x2", "first 7 1 0", "O O l", "msg: 7 1"]
    {
        let error = parse_messages(&format!("{line}\n0 0x1 0x2")).unwrap_err();
        assert!(error.to_string().starts_with("line 1"), "{line}");
    }
    for (text, words) in [
        ("note,source\n\"two\nlines\",0x2a", "line 2: a quote is not closed"),
        ("note,source\n#1,0x2a\nb,0x1", "line 2: this could be a comment"),
    ] {
        assert!(parse_sources(text).unwrap_err().to_string().starts_with(words), "{text}");
    }
    let error = parse_messages("\n0 0x1").unwrap_err();
    assert!(error.to_string().starts_with("line 2: expected a pad's index"));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_stream_reads_the_same_wherever_it_is_cut(
        text in "(0x1\n|0x1|é|source|\n|\r\n|\r| ){1,20}",
        cut in any::<prop::sample::Index>(),
        utf16: bool,
    ) {
        let wide = "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes);
        let bytes = if utf16 { wide.collect() } else { text.clone().into_bytes() };
        let (early, late) = bytes.split_at(cut.index(bytes.len()));
        let outcome = |reader: &mut dyn Read| {
            let mut sources = Vec::new();
            let error = read_sources(&scheme(), reader)
                .find_map(|batch| batch.map(|batch| sources.extend(batch)).err());
            (sources, error.map(|error| error.to_string()))
        };
        prop_assert_eq!(outcome(&mut early.chain(late)), outcome(&mut text.as_bytes()));
    }

    #[test]
    fn messages_that_parse_print_back(text in "(tag,index,source\n|7 0x1 0x2|0|1|9|0x|f|'h|é|[ ,;\"#\n]){0,12}") {
        for message in parse_messages(&text).unwrap_or_default() {
            prop_assert_eq!(parse_messages(&message.to_string()).unwrap(), [message]);
        }
    }
}
