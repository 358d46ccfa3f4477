use std::io::Read;

use proptest::prelude::*;
use rmauth_keys::{Batches, parse_messages, parse_sources};

use super::*;

#[test]
fn headings_comments_and_separators_are_taken() {
    let text = "Sent on 3 May\nindex;source;tag\n\n;;\n7;\"0x2\";0b1 # first\n";
    assert_eq!(parse_messages(&scheme(), text, 1).unwrap()[0].to_string(), "7 0x2 0x1");
    assert_eq!(parse_sources(&scheme(), "source\n0\n0x1,\n", 1).unwrap(), sources(2));
}

#[test]
fn a_header_says_which_column_is_which() {
    for text in [
        "Tag,note,Source,Index\n0x1,\"late, resent\",0x2,7\n",
        "index  tag  source\n7  0x1  0x2\n",
        "time\tindex\tsource\ttag\n\t7\t0x2\t0x1\n",
    ] {
        assert_eq!(parse_messages(&scheme(), text, 1).unwrap()[0].to_string(), "7 0x2 0x1");
    }
    for text in ["source\nnone\n0x1", "source\n#N/A\n0x1", "a,source\n1,\n", "a,source\n1,0,1"] {
        assert!(parse_sources(&scheme(), text, 1).unwrap_err().to_string().starts_with("line 2"));
    }
}

#[test]
fn a_mistyped_line_is_never_skipped() {
    for line in ["ff", "deadbeef", "xff", "Ox12", "12", "source 0x1", "0x1 0x2", "0x1\nsource"] {
        assert!(parse_sources(&scheme(), line, 1).is_err(), "{line}");
    }
    let error = parse_messages(&scheme(), "\n0 0x1", 40).unwrap_err();
    assert!(error.to_string().starts_with("line 41: expected a pad's index"));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn batches_hold_whole_lines_wherever_the_stream_is_cut(
        text in "(0x1|é|\n|\r\n| ){1,20}",
        cut in any::<prop::sample::Index>(),
        utf16: bool,
    ) {
        let wide = "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes);
        let bytes = if utf16 { wide.collect() } else { text.clone().into_bytes() };
        let (early, late) = bytes.split_at(cut.index(bytes.len()));
        let mut found = Vec::new();
        for batch in Batches::new(early.chain(late)) {
            let (lines, first) = batch.unwrap();
            found.extend(lines.lines().map(str::to_owned).zip(first..));
        }
        prop_assert_eq!(found, text.lines().map(str::to_owned).zip(1..).collect::<Vec<_>>());
    }

    #[test]
    fn messages_that_parse_print_back(text in "(tag,index,source\n|7 0x1 0x2|0|1|9|0x|f|'h|é|[ ,;\"#\n]){0,12}") {
        for message in parse_messages(&scheme(), &text, 1).unwrap_or_default() {
            prop_assert_eq!(parse_messages(&scheme(), &message.to_string(), 1).unwrap(), [message]);
        }
    }
}
