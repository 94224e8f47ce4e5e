//! One cost of a comparison as an SVG chart: the programs along the bottom, a line per semantics.

use std::ops::Range;
use std::path::Path;

use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint};
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use skel_runtime::{Int, Status};

use super::{Comparison, Cost, printable, status};

const SIZE: (u32, u32) = (760, 460);
const FONT: (&str, u32) = ("sans-serif", 17);
const MAX_LABEL_CHARACTERS: usize = 28;
const MAX_TICKS: usize = 12;
const MAX_PROGRAM_LABELS: usize = 30;
/// Figures that span more powers of ten than this get a logarithmic axis.
const LINEAR_DECADES: f64 = 2.0;
/// Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];

/// A run's figure, and whether the run came to its end.
type Point = Option<(Int, bool)>;

pub fn plot(comparison: &Comparison, cost: &Cost) -> Result<String, String> {
    let point = |report: &Option<_>| {
        Some((cost.of(report.as_ref()?)?, status(report.as_ref()) == Status::Done))
    };
    let series: Vec<Vec<Point>> =
        comparison.reports.iter().map(|reports| reports.iter().map(point).collect()).collect();
    let mut svg = String::new();
    draw(&mut svg, comparison, cost, &series).map_err(|error| error.to_string())?;
    Ok(svg)
}

fn draw(
    svg: &mut String,
    comparison: &Comparison,
    cost: &Cost,
    series: &[Vec<Point>],
) -> Result<(), DrawingAreaErrorKind<std::io::Error>> {
    let scale = Scale::fitting(series.iter().flatten().flatten().map(|(figure, _)| figure));
    let labels = program_labels(&comparison.programs);
    let longest = labels.iter().map(|label| label.chars().count()).max().unwrap_or(0);
    let positions: Vec<_> = (0..labels.len())
        .step_by(labels.len().div_ceil(MAX_PROGRAM_LABELS))
        .map(|index| index as f64)
        .collect();
    let is_crowded = (longest + 2) * positions.len() > 75;
    let label_room = if is_crowded { 8 * longest as u32 } else { 0 };

    let area = SVGBackend::with_string(svg, (SIZE.0, SIZE.1 + label_room)).into_drawing_area();
    area.fill(&WHITE)?;
    let ticks = scale.ticks();
    let (bottom, top) = (ticks[0], ticks[ticks.len() - 1]);
    let mut chart = ChartBuilder::on(&area)
        .margin(20)
        .x_label_area_size(50 + label_room)
        .y_label_area_size(85)
        .build_cartesian_2d(
            Axis { range: -0.5..labels.len() as f64 - 0.5, ticks: positions.clone() },
            Axis { range: bottom..top, ticks },
        )?;
    chart
        .configure_mesh()
        .disable_x_mesh()
        .bold_line_style(BLACK.mix(0.12))
        .label_style(FONT)
        .x_label_formatter(&|&position| {
            if is_crowded { String::new() } else { labels[position as usize].clone() }
        })
        .y_label_formatter(&|&height| scale.label(height))
        .x_desc("program")
        .y_desc(if scale.is_logarithmic {
            format!("{} (log scale)", cost.heading())
        } else {
            cost.heading()
        })
        .draw()?;
    // The mesh centres a turned label on the axis, where it should hang from it.
    let hanging = TextStyle::from(FONT)
        .transform(FontTransform::Rotate90)
        .pos(Pos::new(HPos::Left, VPos::Center));
    for &position in positions.iter().filter(|_| is_crowded) {
        let (x, y) = chart.backend_coord(&(position, bottom));
        area.draw_text(&labels[position as usize], &hanging, (x, y + 10))?;
    }

    let mut unfinished = Vec::new();
    for (index, (name, points)) in comparison.semantics.iter().zip(series).enumerate() {
        let colour = COLOURS[index % COLOURS.len()];
        let place = |(position, point): (usize, &Point)| {
            point
                .as_ref()
                .map(|(figure, is_done)| ((position as f64, scale.height(figure)), *is_done))
        };
        let places: Vec<_> = points.iter().enumerate().map(place).collect();
        unfinished.extend(
            places
                .iter()
                .flatten()
                .filter(|(_, is_done)| !is_done)
                .map(|&(place, _)| Cross::new(place, 5, colour.stroke_width(2))),
        );
        // The line breaks at a run that did not finish. Earlier dots are larger, to show under later ones.
        for stretch in places.split(|place| !place.is_some_and(|(_, is_done)| is_done)) {
            let line = LineSeries::new(
                stretch.iter().flatten().map(|&(place, _)| place),
                colour.filled().stroke_width(2),
            );
            chart.draw_series(line.point_size(3 + (series.len() - 1 - index).min(3) as u32))?;
        }
        let key = move |(x, y)| PathElement::new([(x, y), (x + 20, y)], colour.stroke_width(3));
        chart.draw_series(LineSeries::new([], colour))?.label(shortened(name)).legend(key);
    }
    if !unfinished.is_empty() {
        chart
            .draw_series(unfinished)?
            .label("stuck or stopped")
            .legend(|(x, y)| Cross::new((x + 10, y), 5, BLACK.stroke_width(2)));
    }
    let mut legend = chart.configure_series_labels();
    legend
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(FONT)
        .background_style(WHITE.mix(0.85))
        .border_style(BLACK.mix(0.3))
        .draw()?;
    area.present()
}

/// File stems, unless two programs share one.
fn program_labels(programs: &[String]) -> Vec<String> {
    let stems: Vec<_> = programs
        .iter()
        .map(|program| {
            Path::new(program).file_stem().unwrap_or_default().to_string_lossy().into_owned()
        })
        .collect();
    let are_distinct = stems.iter().collect::<std::collections::BTreeSet<_>>().len() == stems.len();
    (if are_distinct { &stems[..] } else { programs }).iter().map(|name| shortened(name)).collect()
}

/// The end of a long name, since that is where paths differ.
fn shortened(name: &str) -> String {
    let excess = name.chars().count().saturating_sub(MAX_LABEL_CHARACTERS);
    printable(&if excess == 0 {
        name.to_owned()
    } else {
        format!("…{}", name.chars().skip(excess + 1).collect::<String>())
    })
}

/// Where figures go on the vertical axis. On a logarithmic one, height -1 holds all below 1.
struct Scale {
    is_logarithmic: bool,
    lowest: f64,
    highest: f64,
}

impl Scale {
    fn fitting<'a>(figures: impl Iterator<Item = &'a Int> + Clone) -> Self {
        let bounds = |heights: &mut dyn Iterator<Item = f64>| {
            heights.fold((f64::MAX, 0.0_f64), |(low, high), height| {
                (low.min(height), high.max(height))
            })
        };
        let (least, greatest) = bounds(&mut figures.clone().filter_map(logarithm));
        let is_logarithmic = greatest - least > LINEAR_DECADES || greatest > 12.0;
        let scale = Scale { is_logarithmic, lowest: 0.0, highest: 0.0 };
        let (lowest, highest) = bounds(&mut figures.map(|figure| scale.height(figure)));
        Scale { lowest: if is_logarithmic { lowest } else { lowest.min(0.0) }, highest, ..scale }
    }

    fn height(&self, figure: &Int) -> f64 {
        if self.is_logarithmic {
            logarithm(figure).unwrap_or(-1.0)
        } else {
            figure.to_string().parse::<f64>().unwrap_or(0.0).max(-1e12)
        }
    }

    /// Round heights, from at most the lowest figure to above the highest.
    fn ticks(&self) -> Vec<f64> {
        let steps = (0..).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10_f64.powi(power)));
        let step = steps
            .into_iter()
            .find(|step| (self.highest - self.lowest) / step < (MAX_TICKS - 2) as f64)
            .unwrap_or(1.0);
        ((self.lowest / step).floor() as i64..=(self.highest / step).floor() as i64 + 1)
            .map(|tick| tick as f64 * step)
            .collect()
    }

    fn label(&self, height: f64) -> String {
        match height as i64 {
            _ if !self.is_logarithmic => format!("{height}"),
            ..0 => "0".to_owned(),
            power @ 0..=6 => 10_u32.pow(power as u32).to_string(),
            power => format!("1e{power}"),
        }
    }
}

/// Of a positive integer of any size.
fn logarithm(figure: &Int) -> Option<f64> {
    let digits = figure.to_string();
    let leading = &digits[..digits.len().min(15)];
    let value = leading.parse::<f64>().ok().filter(|&value| value > 0.0)?;
    Some(value.log10() + (digits.len() - leading.len()) as f64)
}

/// A linear axis with its ticks at given places.
struct Axis {
    range: Range<f64>,
    ticks: Vec<f64>,
}

impl Ranged for Axis {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, pixels: (i32, i32)) -> i32 {
        RangedCoordf64::from(self.range()).map(value, pixels)
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.ticks.clone() }
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}
