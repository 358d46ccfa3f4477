use rmauth_constraints::{Board, Device};
use serde_json::{Value, json};

use crate::failure::Result;
use crate::output::Output;
use crate::table::table;

const EXAMPLES: &str = "\
Examples:
  rmauth boards
  rmauth boards icebreaker > mine.pcf";

/// List the boards and devices, or print a board's pin file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Print this board's pin file
    board: Option<String>,
}

impl Args {
    pub(crate) fn run(self, output: &Output) -> Result {
        if let Some(name) = &self.board {
            let board = Board::named(name)?;
            return output.report(pin_file(board), &board_object(board));
        }
        let boards: Vec<Value> = Board::all().iter().map(board_object).collect();
        let devices: Vec<Value> = Device::all().iter().map(device_object).collect();
        let text = format!("{}\n{}", board_table(), device_table());
        output.report(text, &json!({ "boards": boards, "devices": devices }))
    }
}

fn pin_file(board: &Board) -> String {
    let (title, part, clock) = (board.title(), board.part(), board.clock());
    let level = if board.leds_active_low { "low" } else { "high" };
    format!("# {title}: {part}, {clock}, active-{level} LEDs\n{}", board.pins())
}

fn board_table() -> String {
    let mut rows = vec![["Board", "Name", "FPGA", "Clock", "Programmer"].map(String::from)];
    rows.extend(Board::all().iter().map(|board| {
        let (part, clock) = (board.part().to_string(), board.clock().to_string());
        [board.name().into(), board.title().into(), part, clock, board.programmer.join(" ")]
    }));
    table(&rows)
}

fn device_table() -> String {
    let heading = ["Device", "Cells", "RAMs", "Speed grades", "Packages, default first"];
    let mut rows = vec![heading.map(String::from)];
    rows.extend(Device::all().iter().map(
        |Device { name, cells, rams, packages, speed_grades, .. }| {
            let grades: Vec<String> = speed_grades.iter().map(u8::to_string).collect();
            [
                name.to_string(),
                cells.to_string(),
                rams.to_string(),
                grades.join(" "),
                packages.join(" "),
            ]
        },
    ));
    table(&rows)
}

fn board_object(board: &Board) -> Value {
    json!({
        "name": board.name(),
        "title": board.title(),
        "device": board.part().device().name,
        "package": board.part().package(),
        "speed_grade": board.part().speed_grade(),
        "clock_hz": board.clock().hz(),
        "leds_active_low": board.leds_active_low,
        "programmer": board.programmer,
        "note": board.note(),
        "pins": board.pins().to_string(),
    })
}

fn device_object(Device { name, cells, rams, packages, speed_grades, .. }: &Device) -> Value {
    json!({
        "name": name,
        "cells": cells,
        "rams": rams,
        "packages": packages,
        "speed_grades": speed_grades,
    })
}
