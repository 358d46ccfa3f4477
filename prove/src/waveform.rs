//! Gives a flattened design's waveform its hierarchy back.

/// Turns the dots in the names of a VCD that yosys wrote into scopes. Its own `-hdlname` opens a
/// scope anew for each signal, and it states no time unit.
pub(crate) fn with_scopes(vcd: &str) -> Option<String> {
    let (header, changes) = vcd.split_once("$enddefinitions")?;
    let mut signals: Vec<_> = header.lines().filter_map(signal).collect();
    signals.sort();

    let mut text = String::from("$timescale 1ns $end\n$scope module checks $end\n");
    let mut open: &[&str] = &[];
    for (scopes, name, declaration) in &signals {
        let shared = open.iter().zip(scopes).take_while(|(old, new)| old == new).count();
        text += &"$upscope $end\n".repeat(open.len() - shared);
        text.extend(scopes[shared..].iter().map(|scope| format!("$scope module {scope} $end\n")));
        text += &format!("$var {declaration} {name} $end\n");
        open = scopes;
    }
    text += &"$upscope $end\n".repeat(open.len() + 1);
    Some(format!("{text}$enddefinitions{changes}"))
}

/// A `$var` line's scopes, its name, and its type, width and code.
fn signal(line: &str) -> Option<(Vec<&str>, &str, String)> {
    let ["$var", kind, width, code, path, ..] = line.split_whitespace().collect::<Vec<_>>()[..]
    else {
        return None;
    };
    let mut scopes: Vec<&str> = path.split('.').collect();
    let name = scopes.pop()?;
    Some((scopes, name, format!("{kind} {width} {code}")))
}
