//! Draws time against the size of the input, on logarithmic axes.

/// Lines of one colour. A point is in megabytes and seconds.
pub(crate) struct Series {
    pub(crate) name: &'static str,
    pub(crate) lines: Vec<Vec<(f64, f64)>>,
}

/// Each axis starts at a thousandth of its unit, and has a tick at each power of ten.
const ORIGIN: f64 = 0.001;
const SIZES: [&str; 6] = ["1 kB", "10 kB", "100 kB", "1 MB", "10 MB", "100 MB"];
const TIMES: [&str; 6] = ["1 ms", "10 ms", "100 ms", "1 s", "10 s", "100 s"];
const COLOURS: [&str; 3] = ["#0072b2", "#d55e00", "#009e73"];
const LEFT: f64 = 70.0;
const BOTTOM: f64 = 400.0;
const DECADE_WIDTH: f64 = 122.0;
const DECADE_HEIGHT: f64 = 72.0;

pub(crate) fn svg(series: &[Series]) -> String {
    let mut svg = String::from(
        "<svg xmlns='http://www.w3.org/2000/svg' width='720' height='450' font-family='sans-serif' \
         font-size='13'>\n<rect width='720' height='450' fill='white'/>\n",
    );
    svg +=
        &text((LEFT, 24.0), "start", "black", "Time of the whole process, one line for each shape");
    let end = ORIGIN * 10_f64.powi(SIZES.len() as i32 - 1);
    for (decade, (size, time)) in (0..).zip(SIZES.iter().zip(TIMES)) {
        let tick = ORIGIN * 10_f64.powi(decade);
        svg += &line(&[(tick, ORIGIN), (tick, end)], "stroke='#ddd'");
        svg += &line(&[(ORIGIN, tick), (end, tick)], "stroke='#ddd'");
        let (x, y) = place((tick, tick));
        svg += &text((x, BOTTOM + 18.0), "middle", "black", size);
        svg += &text((LEFT - 8.0, y + 4.0), "end", "black", time);
    }
    svg +=
        &text((LEFT + 2.5 * DECADE_WIDTH, BOTTOM + 40.0), "middle", "black", "size of the input");
    svg += &line(&[(0.1, ORIGIN), (end, 1.0)], "stroke='black' stroke-dasharray='5 4'");
    svg += &text(place((8.0, 0.04)), "start", "black", "linear, 100 MB/s");
    for (row, (Series { name, lines }, colour)) in (0..).zip(series.iter().zip(COLOURS)) {
        svg += &text((LEFT + 12.0, 60.0 + 18.0 * f64::from(row)), "start", colour, name);
        let style = format!("stroke='{colour}' stroke-opacity='0.6'");
        svg.extend(lines.iter().map(|points| line(points, &style)));
    }
    svg + "</svg>\n"
}

fn place((megabytes, seconds): (f64, f64)) -> (f64, f64) {
    let decades = |value: f64| (value / ORIGIN).log10();
    (LEFT + decades(megabytes) * DECADE_WIDTH, BOTTOM - decades(seconds) * DECADE_HEIGHT)
}

fn line(points: &[(f64, f64)], style: &str) -> String {
    let points: Vec<_> =
        points.iter().map(|&point| place(point)).map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
    format!("<polyline points='{}' fill='none' {style}/>\n", points.join(" "))
}

fn text((x, y): (f64, f64), anchor: &str, colour: &str, words: &str) -> String {
    format!("<text x='{x:.1}' y='{y:.1}' text-anchor='{anchor}' fill='{colour}'>{words}</text>\n")
}
