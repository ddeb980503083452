//! Line charts. Only the lines stretch with the box; text keeps its size.

use crate::editor::chart::Chart;
use crate::editor::geometry::{Point, Rect};
use crate::editor::numbers::{exact, grouped, ticks};
use crate::editor::progress::ProgressHistory;
use yew::prelude::*;

pub struct Line {
    pub class: Classes,
    pub points: Vec<[f64; 2]>,
}

/// The style that puts an element at a point of the chart.
pub fn place(chart: &Chart, at: [f64; 2]) -> String {
    let Point { x, y } = chart.percent(at);
    format!("left:{x:.2}%;top:{y:.2}%")
}

pub fn view(chart: &Chart, label: &'static str, unit: &str, lines: &[Line], marks: Html) -> Html {
    let Rect { min, max } = chart.area;
    let level =
        |y| html!(<span class="level" style={place(chart, [min.x, y])}><b>{grouped(y)}</b></span>);
    let tick =
        |x| html!(<span class="tick" style={place(chart, [x, min.y])}>{exact(x) + unit}</span>);
    let line = |line: &Line| {
        let corners = line.points.iter().map(|&at| chart.percent(at));
        let points: String = corners.map(|Point { x, y }| format!("{x:.2},{y:.2} ")).collect();
        html!(<polyline class={line.class.clone()} {points} />)
    };
    let margin = format!(
        "--digits:{}",
        ticks(min.y, max.y, 5).into_iter().map(|y| grouped(y).len()).max().unwrap_or(1)
    );
    html! {
        <div class="chart" role="group" aria-label={label} style={margin}>
            <div aria-hidden="true">
                { for ticks(min.y, max.y, 5).into_iter().map(level) }
                { for ticks(min.x, max.x, 5).into_iter().map(tick) }
                <svg viewBox="0 0 100 100" preserveAspectRatio="none">
                    { for lines.iter().map(line) }
                </svg>
            </div>
            {marks}
        </div>
    }
}

/// The cost of a solve as a full line that ends in a dot, and its bound as a dashed one.
pub fn progress_lines(progress: &ProgressHistory, class: &'static str) -> [Line; 3] {
    let end = progress.costs().last().map_or(Vec::new(), |&end| vec![end; 2]);
    [
        Line { class: classes!(class, "dot"), points: end },
        Line { class: classes!(class), points: progress.costs() },
        Line { class: classes!(class, "dashed"), points: progress.bounds() },
    ]
}

/// Says what the full and the dashed line of `progress_lines` stand for.
pub fn key(class: &'static str, [cost, bound]: [&'static str; 2]) -> Html {
    html! {
        <ul class="chart-key">
            <li><i {class} />{cost}</li>
            <li><i class={classes!(class, "dashed")} />{bound}</li>
        </ul>
    }
}
