//! A figure as SVG. Ours are solid with filled marks; what they are compared with is dashed.

use std::ops::Range;

use anyhow::Result;
use plotters::coord::Shift;
use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::prelude::*;

use super::figure::short;
use super::{Figure, Point, Series};

const WIDTH: u32 = 600;
const PLOT_HEIGHT: u32 = 384;
const LEGEND_LINE: i32 = 22;
const FONT: &str = "sans-serif";
/// Those of Okabe and Ito, which the colour-blind can tell apart, without the yellow.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(0, 0, 0),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

pub(super) fn svg(figure: &Figure) -> Result<String> {
    let mut svg = String::new();
    {
        let places = legend_places(figure);
        let lowest = places.iter().map(|place| place.1).max().unwrap_or(0);
        let size = (WIDTH, PLOT_HEIGHT + (lowest + LEGEND_LINE) as u32);
        let whole = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        whole.fill(&WHITE)?;
        let (plot, legend) = whole.split_vertically(PLOT_HEIGHT);
        if figure.is_logarithmic {
            let heights = span(points(figure).map(|point| point.mean));
            let heights = heights.start.max(1e-4) / 1.6..heights.end * 1.6;
            draw(&plot, figure, heights.clone().log_scale(), heights)?;
        } else {
            let heights = padded(span(points(figure).flat_map(extent)), 0.05);
            draw(&plot, figure, heights.clone(), heights)?;
        }
        draw_legend(&legend, figure, &places)?;
        whole.present()?;
    }
    Ok(svg)
}

/// The ends of a point's interval, unless it rests on so few trials that it would flatten the plot.
fn extent(point: &Point) -> [f64; 2] {
    let margin = point.margin.filter(|_| point.count >= 10).unwrap_or(0.0);
    [point.mean - margin, point.mean + margin]
}

fn draw<Y>(area: &Area<'_>, figure: &Figure, y_axis: Y, heights: Range<f64>) -> Result<()>
where
    Y: AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
{
    let widths = span(points(figure).map(|point| point.x));
    let mut chart = ChartBuilder::on(area)
        .caption(figure.title.replace(char::is_control, " "), (FONT, 21))
        .margin(12)
        .x_label_area_size(44)
        .y_label_area_size(if heights.end > 1e5 { 84 } else { 64 })
        .build_cartesian_2d(padded(widths.clone(), 0.04), y_axis)?;
    chart
        .configure_mesh()
        .x_desc(&figure.x_label)
        .y_desc(&figure.y_label)
        .x_labels(8)
        .y_labels(8)
        .x_label_formatter(&|&x| short(x))
        .y_label_formatter(&|&y| short(y))
        .label_style((FONT, 16))
        .light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.1))
        .draw()?;
    if figure.has_diagonal {
        let ends = [widths.start.max(heights.start), widths.end.min(heights.end)];
        chart.draw_series(LineSeries::new(ends.map(|end| (end, end)), BLACK.mix(0.4)))?;
    }
    for series in &figure.series {
        let colour = colour(figure, series);
        let centres = || series.points.iter().map(|point| (point.x, point.mean));
        if series.baseline.is_some() {
            chart.draw_series(DashedLineSeries::new(
                centres().collect::<Vec<_>>(),
                5,
                4,
                colour.into(),
            ))?;
        } else if series.is_joined {
            chart.draw_series(LineSeries::new(centres(), colour.stroke_width(2)))?;
        }
        chart.draw_series(centres().map(|centre| Circle::new(centre, 3, mark(colour, series))))?;
        chart.draw_series(series.points.iter().filter_map(|point| {
            let ends = [-point.margin?, point.margin?]
                .map(|side| (point.mean + side).clamp(heights.start, heights.end));
            Some(PathElement::new(ends.map(|end| (point.x, end)), colour.mix(0.5)))
        }))?;
    }
    Ok(())
}

/// Below the plot, where it hides nothing. A baseline stands under our series of its name.
fn legend_places(figure: &Figure) -> Vec<(i32, i32)> {
    const MARGIN: i32 = 24;
    let (mut places, mut x, mut top) = (Vec::<(i32, i32)>::new(), MARGIN, 12);
    for (at, series) in figure.series.iter().enumerate() {
        let is_namesake = |other: &Series| other.name == series.name;
        if let Some(above) = figure.series[..at].iter().rposition(is_namesake) {
            places.push((places[above].0, places[above].1 + LEGEND_LINE));
            continue;
        }
        let labels = figure.series.iter().filter(|other| is_namesake(other)).map(Series::label);
        let width = 46 + 7 * labels.map(|label| label.len()).max().unwrap_or(0) as i32;
        if x + width > WIDTH as i32 {
            let has_pairs =
                (1..figure.series.len()).any(|at| index_of_name(figure, &figure.series[at]) < at);
            (x, top) = (MARGIN, top + LEGEND_LINE * (1 + i32::from(has_pairs)));
        }
        places.push((x, top));
        x += width;
    }
    places
}

fn draw_legend(area: &Area<'_>, figure: &Figure, places: &[(i32, i32)]) -> Result<()> {
    for (series, &(x, y)) in figure.series.iter().zip(places) {
        let colour = colour(figure, series);
        let thickness = if series.baseline.is_some() { 1 } else { 2 };
        let strokes: &[_] =
            if series.baseline.is_some() { &[(0, 7), (21, 28)] } else { &[(0, 28)] };
        for (from, to) in strokes.iter().filter(|_| series.is_joined) {
            area.draw(&PathElement::new(
                [(x + from, y), (x + to, y)],
                colour.stroke_width(thickness),
            ))?;
        }
        area.draw(&Circle::new((x + 14, y), 3, mark(colour, series)))?;
        area.draw(&Text::new(series.label(), (x + 34, y - 6), (FONT, 15)))?;
    }
    Ok(())
}

fn colour(figure: &Figure, series: &Series) -> RGBColor {
    COLOURS[index_of_name(figure, series) % COLOURS.len()]
}

fn index_of_name(figure: &Figure, series: &Series) -> usize {
    figure.series.iter().take_while(|other| other.name != series.name).count()
}

fn mark(colour: RGBColor, series: &Series) -> ShapeStyle {
    if series.baseline.is_some() { colour.into() } else { colour.filled() }
}

fn points(figure: &Figure) -> impl Iterator<Item = &Point> {
    figure.series.iter().flat_map(|series| &series.points)
}

fn span(values: impl Iterator<Item = f64>) -> Range<f64> {
    values
        .map(|value| value..value)
        .reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
        .unwrap_or(0.0..1.0)
}

fn padded(range: Range<f64>, share: f64) -> Range<f64> {
    let margin = if range.is_empty() { 0.5 } else { share * (range.end - range.start) };
    range.start - margin..range.end + margin
}
