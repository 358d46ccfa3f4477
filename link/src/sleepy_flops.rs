//! Makes a chip's Verilog quicker to simulate.
//!
//! Icarus wakes every flip-flop at every edge, though behind a UART nearly all of them are idle.

/// Lets each flip-flop of `icebox_vlog`'s output sleep until an edge would change it. Any other
/// line stays as it is, and so does a flip-flop with an asynchronous reset.
pub(crate) fn rewrite(verilog: &str) -> String {
    verilog.lines().map(|line| flop(line).unwrap_or_else(|| line.into()) + "\n").collect()
}

fn flop(line: &str) -> Option<String> {
    let (comment, update) = line.split_once("always ")?;
    let (edge, rest) = update.split_once(") if (")?;
    let (enable, rest) = rest.split_once(") ")?;
    let (q, d) = rest.strip_suffix(';')?.split_once(" <= ")?;
    let is_plain = !edge.contains(',') && !d.contains(';');
    is_plain
        .then(|| format!("{comment}always begin wait (({enable}) && {q} !== ({d})); {update} end"))
}

#[cfg(test)]
mod tests {
    use super::rewrite;

    #[test]
    fn only_a_synchronous_flip_flop_is_put_to_sleep() {
        assert_eq!(
            rewrite("/* FF */ always @(posedge clk) if (n6) n3 <= n1 ? 1'b0 : n2;"),
            "/* FF */ always begin wait ((n6) && n3 !== (n1 ? 1'b0 : n2)); \
             @(posedge clk) if (n6) n3 <= n1 ? 1'b0 : n2; end\n"
        );
        let others = "always @(posedge clk, posedge n1) if (n1) n3 <= 1'b0; else if (n6) n3 <= n2;\n\
                      assign n2 = n4;\n";
        assert_eq!(rewrite(others), others);
    }
}
