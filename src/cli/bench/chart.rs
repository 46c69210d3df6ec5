//! The results as a picture: a bar for each back end, and the curves over the threads.

use std::io::{self, Write};

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::register_font;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::results::{Results, Row, Span, Table, Varies};
use super::text::wrap;
use super::workload::Purpose;
use crate::cli::report::counted;

/// Sizes in pixels: the picture's width, the heights of the title, the plots and a line of notes.
const WIDTH: u32 = 1200;
const TITLE_HEIGHT: u32 = 50;
const PLOT_HEIGHT: u32 = 480;
const NOTE_HEIGHT: u32 = 19;
const MARGIN: u32 = 20;

/// The characters of a note that fit the width.
const NOTE_WIDTH: usize = 150;

const FONT: &str = "sans-serif";

/// The width of a back end's place on the axis, and of its bars together, in the axis's own units.
const PLACE: i32 = 100;
const BARS: i32 = 72;

/// An axis ends this much above its highest value, which leaves room for the labels and the legend.
const HEADROOM: f64 = 1.3;

/// Okabe and Ito's colours, which people with colour blindness can tell apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(213, 94, 0),
    RGBColor(204, 121, 167),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];
const GREY: RGBColor = RGBColor(150, 150, 150);

type Area<B> = DrawingArea<B, Shift>;
type Drawn<B> = Result<(), DrawingAreaErrorKind<<B as DrawingBackend>::ErrorType>>;

pub fn write_svg(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    let (notes, mut svg) = (notes(results), String::new());
    draw(SVGBackend::with_string(&mut svg, size(&notes)), results, &notes)?;
    out.write_all(svg.as_bytes())
}

pub fn write_png(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    let notes = notes(results);
    let (width, height) = size(&notes);
    let mut pixels = vec![0; 3 * (width * height) as usize];
    draw(BitMapBackend::with_buffer(&mut pixels, (width, height)), results, &notes)?;
    let mut encoder = png::Encoder::new(out, width, height);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels)?;
    Ok(writer.finish()?)
}

fn size(notes: &[String]) -> (u32, u32) {
    (WIDTH, TITLE_HEIGHT + PLOT_HEIGHT + notes.len() as u32 * NOTE_HEIGHT + MARGIN)
}

/// The lines under the plots: how to read them, and the settings of each workload.
fn notes(results: &Results) -> Vec<String> {
    let mut notes =
        vec!["The fastest run counts. A whisker reaches down to the slowest.".to_owned()];
    if !results.is_complete {
        notes[0] += " The benchmark was stopped before its end.";
    }
    let mut workloads: Vec<_> = (results.tables.iter())
        .map(|table| {
            let plot = match table.purpose {
                Purpose::Kernels => "Back ends",
                Purpose::Scaling => "Threads",
                Purpose::Given => "Settings",
            };
            (format!("{plot}, on {} cities:", table.cities), table.in_force.flags())
        })
        .collect();
    workloads.dedup();
    for (subject, flags) in workloads {
        notes.extend(wrap([subject].into_iter().chain(flags), NOTE_WIDTH));
    }
    notes
}

fn draw<B: DrawingBackend>(canvas: B, results: &Results, notes: &[String]) -> io::Result<()> {
    // The font is part of the program, since a server may have none.
    register_font(FONT, FontStyle::Normal, dejavu::sans::regular())
        .map_err(|_| io::Error::other("the built-in font is damaged"))?;
    draw_page(&canvas.into_drawing_area(), results, notes)
        .map_err(|cause| io::Error::other(cause.to_string()))
}

fn draw_page<B: DrawingBackend>(page: &Area<B>, results: &Results, notes: &[String]) -> Drawn<B> {
    page.fill(&WHITE)?;
    let (left, top) = (MARGIN as i32, MARGIN as i32);
    // XML has no way to write most control characters.
    let title = format!("{}: {}", results.title(), results.name).replace(char::is_control, " ");
    page.draw_text(&title, &(FONT, 24).into(), (left, top))?;
    let (plots, foot) = page.split_vertically(TITLE_HEIGHT).1.split_vertically(PLOT_HEIGHT);
    for (note, line) in notes.iter().zip(0..) {
        let note = note.replace(char::is_control, " ");
        foot.draw_text(&note, &(FONT, 15).into(), (left, line * NOTE_HEIGHT as i32))?;
    }
    let sweeps: Vec<_> = results.tables(Varies::Threads).collect();
    let panels = plots.split_evenly((1, if sweeps.is_empty() { 1 } else { 2 }));
    for table in results.tables(Varies::BackEnd) {
        draw_back_ends(&panels[0], table)?;
    }
    if let Some(panel) = panels.get(1) {
        draw_sweeps(panel, &sweeps)?;
    }
    page.present()
}

fn draw_back_ends<B: DrawingBackend>(panel: &Area<B>, table: &Table) -> Drawn<B> {
    let rows: Vec<_> = table.rows.iter().filter(|row| !row.runs.is_empty()).collect();
    let Some(baseline) = rows.first() else { return Ok(()) };
    let spans: &[_] = match table.purpose {
        Purpose::Kernels => &[(Span::Step, "an ant's step"), (Span::Iteration, "an iteration")],
        _ => &[(Span::Whole, "the whole run")],
    };
    let speedups = spans.iter().flat_map(|span| rows.iter().map(|row| table.speedup(row, span.0)));
    let highest = speedups.flatten().fold(1.0, f64::max);
    let places = rows.len() as i32;
    let centres: Vec<_> = (0..places).map(|place| place * PLACE + PLACE / 2).collect();
    let axis = (0..places * PLACE).with_key_points(centres.clone());
    let mut chart =
        frame(panel, &table.label()).build_cartesian_2d(axis, 0.0..highest * HEADROOM)?;
    let name =
        |x: &i32| rows.get((x / PLACE) as usize).map_or("", |row| row.simd.name()).to_owned();
    (chart.configure_mesh().disable_x_mesh().light_line_style(TRANSPARENT).label_style((FONT, 16)))
        .x_label_formatter(&name)
        .x_desc("back end")
        .y_desc(format!("speed-up over {}", baseline.simd))
        .draw()?;
    let width = BARS / spans.len() as i32;
    let above = TextStyle::from((FONT, 15)).pos(Pos::new(HPos::Center, VPos::Bottom));
    for (at, (&(span, label), colour)) in spans.iter().zip(COLOURS).enumerate() {
        let bars: Vec<_> = (rows.iter().zip(&centres))
            .filter_map(|(row, centre)| {
                Some((centre - BARS / 2 + at as i32 * width, range(table, row, span)?))
            })
            .collect();
        let fill = colour.filled();
        let bar =
            |&(x, [_, best]): &(i32, [f64; 2])| Rectangle::new([(x, 0.0), (x + width, best)], fill);
        (chart.draw_series(bars.iter().map(bar))?.label(label))
            .legend(move |(x, y)| Rectangle::new([(x, y - 5), (x + 18, y + 5)], fill));
        chart.draw_series(bars.iter().map(|&(x, range)| whisker(x + width / 2, range, BLACK)))?;
        chart.draw_series(bars.iter().map(|&(x, [_, best])| {
            let text = Text::new(format!("{best:.2}×"), (0, -4), above.clone());
            EmptyElement::at((x + width / 2, best)) + text
        }))?;
    }
    let mut legend = chart.configure_series_labels();
    legend.position(SeriesLabelPosition::UpperLeft).label_font((FONT, 15)).draw()
}

/// All `sweeps` have the same thread counts, except that the last may end early.
fn draw_sweeps<B: DrawingBackend>(panel: &Area<B>, sweeps: &[&Table]) -> Drawn<B> {
    let counts = &sweeps[0].rows;
    let (fewest, most) = (counts[0].threads as i32, counts[counts.len() - 1].threads as i32);
    let ideal = f64::from(most) / f64::from(fewest);
    let speedups =
        sweeps.iter().flat_map(|it| it.rows.iter().map(|row| it.speedup(row, Span::Whole)));
    let highest = speedups.flatten().fold(ideal, f64::max);
    let mut chart = frame(panel, "whole runs, set-up included")
        .build_cartesian_2d(0..most + 1, 0.0..highest * HEADROOM)?;
    (chart.configure_mesh().light_line_style(TRANSPARENT).label_style((FONT, 16)))
        .x_desc("threads")
        .y_desc(format!("speed-up over {}", counted(fewest as u64, "thread", "threads")))
        .draw()?;
    let key = |style: ShapeStyle| move |(x, y)| PathElement::new([(x, y), (x + 18, y)], style);
    let line = LineSeries::new([(fewest, 1.0), (most, ideal)], GREY);
    chart.draw_series(line)?.label("ideal").legend(key(GREY.into()));
    for (table, &colour) in sweeps.iter().zip(COLOURS.iter().cycle()) {
        let points: Vec<_> = (table.rows.iter())
            .filter_map(|row| Some((row.threads as i32, range(table, row, Span::Whole)?)))
            .collect();
        let style = colour.stroke_width(2);
        let curve = points.iter().map(|&(x, [_, best])| (x, best));
        chart
            .draw_series(LineSeries::new(curve.clone(), style))?
            .label(table.label())
            .legend(key(style));
        chart.draw_series(curve.map(|point| Circle::new(point, 4, colour.filled())))?;
        chart.draw_series(points.iter().map(|&(x, range)| whisker(x, range, colour)))?;
    }
    let mut legend = chart.configure_series_labels();
    legend.position(SeriesLabelPosition::UpperLeft).label_font((FONT, 15));
    legend.background_style(WHITE.mix(0.8)).draw()
}

/// A plot with its caption, and room for its axes.
fn frame<'a, B: DrawingBackend>(panel: &'a Area<B>, caption: &str) -> ChartBuilder<'a, 'static, B> {
    let mut builder = ChartBuilder::on(panel);
    builder.caption(caption, (FONT, 19)).margin(MARGIN).x_label_area_size(45).y_label_area_size(60);
    builder
}

/// The speed-ups of a row's slowest and fastest runs.
fn range(table: &Table, row: &Row, span: Span) -> Option<[f64; 2]> {
    Some([table.speedup_of(row.worst(span)?, span)?, table.speedup(row, span)?])
}

fn whisker(x: i32, [low, high]: [f64; 2], colour: RGBColor) -> PathElement<(i32, f64)> {
    PathElement::new([(x, low), (x, high)], colour)
}
