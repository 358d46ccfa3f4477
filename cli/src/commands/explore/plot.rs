//! Speed against area, with a colour for each key size.

use std::collections::BTreeSet;
use std::error::Error;
use std::ops::Range;

use plotters::coord::ranged1d::DefaultFormatting;
use plotters::prelude::*;
use rmauth_fpga::{Exploration, Goal, Point};

use super::report::title;
use crate::failure::{Failure, Result};

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];
const GREY: RGBColor = RGBColor(110, 110, 110);
const FONT: &str = "sans-serif";
const RADIUS: i32 = 5;

pub(super) fn svg(goal: &Goal, found: &Exploration) -> Result<String> {
    let mut svg = String::new();
    draw(goal, found, &mut svg).map_err(Failure::input)?;
    Ok(svg)
}

fn draw(goal: &Goal, found: &Exploration, svg: &mut String) -> Result<(), Box<dyn Error>> {
    let points = || found.front.iter().chain(&found.beaten).chain(&found.unplaced);
    let page = SVGBackend::with_string(svg, (800, 520)).into_drawing_area();
    page.fill(&WHITE)?;
    let cells = span(points().map(|point| place(point).0), 1.15);
    let rates = span(points().map(|point| place(point).1), 1.6);
    let mut chart = ChartBuilder::on(&page)
        .caption(title(goal), (FONT, 22))
        .margin(16)
        .x_label_area_size(48)
        .y_label_area_size(64)
        .build_cartesian_2d(axis(cells), axis(rates))?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.1))
        .label_style((FONT, 17))
        .x_desc("Logic cells (numbers are the table's rows, which also give block RAMs)")
        .y_desc("Million tags a second")
        .x_label_formatter(&f64::to_string)
        .y_label_formatter(&f64::to_string)
        .draw()?;

    let key_sizes: BTreeSet<usize> = points().map(Point::key_bits).collect();
    for (key_bits, colour) in key_sizes.into_iter().zip(COLOURS.into_iter().cycle()) {
        let has_key = |point: &&Point| point.key_bits() == key_bits;
        let dot =
            |point: &Point| Circle::new(place(point), RADIUS, style(colour, point.is_estimate));
        let cross = |point: &Point| Cross::new(place(point), RADIUS - 1, colour.stroke_width(2));
        chart.draw_series(found.beaten.iter().filter(has_key).map(cross))?;
        chart
            .draw_series(found.front.iter().chain(&found.unplaced).filter(has_key).map(dot))?
            .label(format!("{key_bits}-bit key"))
            .legend(move |(x, y)| Rectangle::new([(x, y - 3), (x + 18, y + 3)], colour.filled()));
    }
    for (label, is_estimate) in [("placed", false), ("estimate", true)] {
        let number = |(number, point): (usize, &Point)| {
            EmptyElement::at(place(point)) + Text::new(number.to_string(), (-16, -18), (FONT, 15))
        };
        if points().any(|point| point.is_estimate == is_estimate) {
            let rows = (1..).zip(&found.front).filter(|(_, it)| it.is_estimate == is_estimate);
            let sample = move |(x, y)| Circle::new((x + 9, y), RADIUS, style(GREY, is_estimate));
            chart.draw_series(rows.map(number))?.label(label).legend(sample);
        }
    }
    if !found.beaten.is_empty() {
        let sample = |(x, y)| Cross::new((x + 9, y), RADIUS - 1, GREY.stroke_width(2));
        let nothing = std::iter::empty::<Pixel<(f64, f64)>>();
        chart.draw_series(nothing)?.label("placed, beaten").legend(sample);
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::LowerRight)
        .label_font((FONT, 17))
        .background_style(WHITE.mix(0.85))
        .border_style(BLACK.mix(0.3))
        .draw()?;
    Ok(page.present()?)
}

fn place(point: &Point) -> (f64, f64) {
    (point.cells as f64, point.tags_per_second() / 1e6)
}

fn style(colour: RGBColor, is_estimate: bool) -> ShapeStyle {
    if is_estimate { colour.stroke_width(1) } else { colour.filled() }
}

fn span(values: impl Iterator<Item = f64>, margin: f64) -> Range<f64> {
    let (low, high) = values.fold((f64::MAX, 0.0), |(low, high), it| (it.min(low), it.max(high)));
    low / margin..high * margin
}

/// A logarithmic axis with round ticks: plotters' own leave a range within one decade bare.
fn axis(range: Range<f64>) -> impl Ranged<ValueType = f64, FormatOption = DefaultFormatting> {
    let steps: &[u32] = match range.end / range.start {
        ..3.0 => &[10, 12, 15, 20, 25, 30, 40, 50, 60, 70, 80],
        ..30.0 => &[10, 20, 30, 50, 70],
        _ => &[10, 20, 50],
    };
    let decade = |power| steps.iter().map(move |&step| f64::from(step) * 10f64.powi(power) / 1e3);
    let ticks = (0..8).flat_map(decade).filter(|tick| range.contains(tick)).collect();
    range.log_scale().with_key_points(ticks)
}
