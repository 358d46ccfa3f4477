//! Scripts for the model checker, and the reading of its answers.

use crate::property::Goal;

/// A way to decide whether a goal can rise.
#[derive(Clone, Copy)]
pub(crate) enum Engine {
    /// Looks for an inductive invariant (IC3), which covers runs of any length.
    Induction,
    /// Tries all runs of up to so many cycles, the shortest first.
    Search(usize),
    /// Tries only the last of so many cycles: enough for a goal that stays high.
    Reach(usize),
    /// Unrolls a model whose goal can rise only within so many cycles.
    Unrolled(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    /// In none of the runs that the engine covers.
    StaysLow,
    Rises,
    OutOfTime,
}

impl Engine {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Induction => "induction",
            Self::Search(_) => "search",
            Self::Reach(_) => "reach",
            Self::Unrolled(_) => "unrolled",
        }
    }

    /// No step drops an input, so the trace, if one is asked for, fits the model as it was read.
    pub(crate) fn script(self, goal: Goal, trace: Option<&str>) -> String {
        let solve = match self {
            Self::Induction => "scorr\ndc2\npdr".into(),
            Self::Search(depth) => format!("dc2\nbmc3 -F {depth}"),
            Self::Reach(depth) => format!("dc2\nbmc3 -S {} -F {depth}", depth - 1),
            Self::Unrolled(depth) => format!("frames -i -F {depth}\norpos\nifraig\niprove"),
        };
        let save = trace.map(|file| format!("write_cex -a {file}\n")).unwrap_or_default();
        let (model, output) = (goal.model.name(), goal.output());
        format!("read {model}.aig\ncone -s -a -O {output}\nscleanup\n{solve}\nprint_status\n{save}")
    }

    /// A goal may turn out to depend on no register, and then only `Induction` will take it.
    pub(crate) fn found_no_registers(self, log: &str) -> bool {
        matches!(self, Self::Search(_) | Self::Reach(_))
            && log.contains("for combinational networks")
    }

    /// `None` if the log holds no answer.
    pub(crate) fn answer(self, log: &str) -> Option<Answer> {
        let status = log.lines().rev().find_map(|line| line.strip_prefix("Status = "))?;
        let words: Vec<&str> = status.split_whitespace().collect();
        match (self, words.as_slice()) {
            (_, ["1", ..]) => Some(Answer::StaysLow),
            (_, ["0", ..]) => Some(Answer::Rises),
            (Self::Search(depth) | Self::Reach(depth), ["-1", "Frames", "=", last, ..]) => {
                (last.parse::<usize>().ok()? + 1 >= depth).then_some(Answer::StaysLow)
            }
            _ => None,
        }
    }
}

/// A trace as an AIGER witness of `model`, and its last cycle.
pub(crate) fn witness(trace: &str, model: &[u8]) -> Option<(String, usize)> {
    let header = model.split(|&byte| byte == b'\n').next()?;
    let latches = str::from_utf8(header).ok()?.split(' ').nth(3)?.parse().ok()?;
    // The first line has only the latches that ABC kept. All start at zero.
    let cycles: Vec<&str> = trace.split('#').next()?.lines().skip(1).collect();
    let last = cycles.len().checked_sub(1)?;
    Some((format!("1\nb0\n{}\n{}\n.\n", "0".repeat(latches), cycles.join("\n")), last))
}
