//! The range of values that a line chart shows.

use super::geometry::{Point, Rect, point};
use super::progress::ProgressHistory;

pub struct Chart {
    pub area: Rect,
}

impl Chart {
    /// A chart that holds `points`, with some air above and below.
    pub fn around(points: &[Point]) -> Self {
        let Rect { min, max } = Rect::around(points);
        let air = if max.y > min.y { (max.y - min.y) * 0.12 } else { (max.y * 0.05).max(0.5) };
        let right = if max.x > min.x { max.x } else { min.x + 1.0 };
        Self {
            area: Rect {
                min: point(min.x, (min.y - air).max(-air / 4.0)),
                max: point(right, max.y + air),
            },
        }
    }

    /// A chart of solves from their start. It leaves out the wild values of the first moments.
    pub fn over_time<'a>(histories: impl Iterator<Item = &'a ProgressHistory>) -> Self {
        let mut points = Vec::new();
        for progress in histories {
            let last = progress.latest;
            let sane = 0.85 * last.bound..=1.1 * last.objective.unwrap_or(f64::INFINITY);
            let values = [progress.costs(), progress.bounds()].concat();
            for [_, value] in values.into_iter().filter(|[_, value]| sane.contains(value)) {
                points.extend([point(0.0, value), point(last.seconds, value)]);
            }
        }
        Self::around(&points)
    }

    /// Where a value lies, from the top left corner.
    pub fn percent(&self, [x, y]: [f64; 2]) -> Point {
        let (Rect { min, max }, size) = (self.area, self.area.size());
        point((x - min.x) / size.x, ((max.y - y) / size.y).clamp(-1.0, 2.0)) * 100.0
    }
}

#[test]
fn a_chart_holds_its_points_with_air_even_when_they_coincide() {
    for points in [[point(0.0, 10.0), point(4.0, 20.0)], [point(1.0, 0.0); 2]] {
        let chart = Chart::around(&points);
        for Point { x, y } in points.map(|at| chart.percent([at.x, at.y])) {
            assert!((0.0..=100.0).contains(&x) && (5.0..95.0).contains(&y), "{x} {y}");
        }
    }
}
