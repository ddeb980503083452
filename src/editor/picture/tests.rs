use super::labels::width;
use super::*;
use crate::editor::answers::Answer;
use crate::editor::canvas::{CanvasState, Drag};
use crate::editor::geometry::{Point, Rect, point};
use crate::editor::testing::{commodity, node, solved_triangle, triangle};
use crate::editor::{document::Document, results::Fate, selection::Selection};
use crate::model::*;
use rand::{Rng, SeedableRng};

fn pens(scene: Scene, ink: Ink) -> Vec<Pen> {
    let pen = |shape| if let Shape::Line { pen, .. } = shape { Some(pen) } else { None };
    scene.draw().shapes.into_iter().filter_map(pen).filter(|pen| pen.ink == ink).collect()
}

fn texts(picture: Picture) -> Vec<String> {
    let text = |shape| if let Shape::Text { text, .. } = shape { Some(text) } else { None };
    picture.shapes.into_iter().filter_map(text).collect()
}

fn legend(scene: Scene) -> Vec<&'static str> {
    scene.legend().into_iter().map(|(_, label)| label).collect()
}

/// The triangle after `change`, with its commodity on `arcs`.
fn designed(arcs: &[usize], change: impl Fn(&mut Draft)) -> Document {
    let mut draft = triangle().draft().clone();
    change(&mut draft);
    let mut document = Document::new(Instance::new(draft).unwrap(), 1.0);
    let routes = [arcs.iter().copied().map(ArcId::new).collect()];
    let design = check_routes(document.instance(), 1.0, &routes).unwrap();
    document.record(document.key(), Answer::own(design));
    document
}

#[test]
fn opened_arcs_stand_apart_from_candidates_and_a_picked_route_from_both() {
    let (mut document, canvas) = (solved_triangle(), CanvasState::default());
    let count = |document: &Document, ink| pens(Scene::new(document, &canvas), ink).len();
    assert_eq!([Ink::Open, Ink::Candidate, Ink::Route].map(|ink| count(&document, ink)), [2, 1, 0]);
    document.selection = Selection::of(commodity(0));
    assert_eq!(count(&document, Ink::Route), 2);
}

#[test]
fn dragging_a_node_leaves_the_still_shapes_as_they_are() {
    let mut document = solved_triangle();
    document.selection = Selection::of(node(1));
    let [first, second] = [10.0, 50.0].map(|x| {
        let mut canvas = CanvasState::default();
        canvas.drag = Some(Drag::Move { from: point(0.0, 0.0) });
        canvas.pointer = Some(point(x, 0.0));
        Scene::new(&document, &canvas).draw()
    });
    let still = first.still;
    assert_eq!(first.shapes[..still], second.shapes[..still]);
    assert_ne!(first.shapes[still], second.shapes[still]);
    let resting = Picture { shapes: first.shapes[..still].to_vec(), ..first };
    assert_eq!(texts(resting), ["A", "C", "cost 50 · time 5"]);
}

#[test]
fn a_fractional_arc_is_dashed_and_thinner() {
    let (document, canvas) = (solved_triangle(), CanvasState::default());
    let relaxation = Some(&[0.5, 0.0, 1.0][..]);
    let pens = pens(Scene { relaxation, ..Scene::new(&document, &canvas) }, Ink::Open);
    assert!(pens[0].dash.is_some() && pens[1].dash.is_none() && pens[0].width < pens[1].width);
}

#[test]
fn a_picked_commodity_shows_its_backup_beside_its_route() {
    let backup = Backup { disjoint: Disjoint::Link, limits: vec![None] };
    let mut document = designed(&[2, 0, 1], |it| it.commodities[0].backup = Some(backup.clone()));
    document.selection = Selection::of(commodity(0));
    let canvas = CanvasState::default();
    let scene = Scene::new(&document, &canvas);
    assert_eq!([Ink::Route, Ink::Backup].map(|ink| pens(scene, ink).len()), [1, 2]);
    assert_eq!(legend(scene), ["Built", "Route", "Backup", "Demand"]);
}

#[test]
fn a_failure_takes_down_its_arc_the_opened_arcs_of_its_node_or_all_with_its_risk() {
    let document =
        designed(&[0, 1], |it| (1..3).for_each(|at| it.arcs[at].risks = vec!["duct".into()]));
    let canvas = CanvasState::default();
    for (failure, count) in [
        (Failure::Arc(ArcId::new(0)), 1),
        (Failure::Node("A".into()), 1),
        (Failure::Node("B".into()), 2),
        (Failure::Risk("duct".into()), 2),
    ] {
        let scene = Scene { failure: Some(&failure), ..Scene::new(&document, &canvas) };
        assert_eq!(pens(scene, Ink::Danger).len(), count, "{failure:?}");
        assert!(legend(scene).contains(&"Failed"));
    }
}

#[test]
fn a_failure_shows_the_arcs_that_take_over_or_the_commodity_that_is_lost() {
    let (document, canvas) = (solved_triangle(), CanvasState::default());
    for (fate, counts) in [(Fate::Rerouted(vec![ArcId::new(2)]), [1, 0]), (Fate::CutOff, [0, 1])] {
        let scene =
            Scene { fates: &[(CommodityId::new(0), fate)], ..Scene::new(&document, &canvas) };
        assert_eq!([Ink::Backup, Ink::Danger].map(|ink| pens(scene, ink).len()), counts);
    }
}

#[test]
fn loads_stand_against_capacities_and_a_full_arc_stands_out() {
    let document =
        designed(&[0, 1], |it| (it.arcs[0].capacity, it.arcs[1].capacity) = (Some(1.0), Some(4.0)));
    let canvas = CanvasState::default();
    let scene = Scene::new(&document, &canvas);
    assert_eq!(texts(scene.draw()), ["A", "B", "C", "1 of 1", "1 of 4"]);
    assert_eq!([Ink::Full, Ink::Open].map(|ink| pens(scene, ink).len()), [1, 1]);
    assert!(legend(scene).contains(&"Full"));
}

#[test]
fn a_poster_has_the_name_the_legend_and_no_claim_that_is_not_proven() {
    let canvas = CanvasState::default();
    for (document, verdict) in [
        (solved_triangle(), "Total cost 20 · proven optimal"),
        (designed(&[2], |it| it.currency = "€".into()), "Total cost €50 · not proven optimal"),
    ] {
        let texts = texts(Scene::new(&document, &canvas).poster(None));
        let last = ["Built", "Candidate", "Demand", "Triangle", verdict];
        assert_eq!(texts[texts.len() - last.len()..], last);
    }
}

#[test]
fn on_a_crowded_map_every_name_is_nearest_its_own_node_or_has_a_line_to_it() {
    for seed in 0..10 {
        let mut random = rand_pcg::Pcg32::seed_from_u64(seed);
        let site = |at| {
            let location = Some([random.random_range(6.0..15.0), random.random_range(47.0..55.0)]);
            Node { location, ..Node::new(format!("Neustadt {at}"), None) }
        };
        let draft = Draft { nodes: (0..50).map(site).collect(), ..Draft::default() };
        let document = Document::new(Instance::new(draft).unwrap(), 1.0);
        let mut canvas = CanvasState::default();
        canvas.resize(&document, point(960.0, 700.0));
        let points = canvas.project(&document).points;
        let nearest = |distance: &dyn Fn(Point) -> f64| {
            (0..50).min_by(|&a, &b| distance(points[a]).total_cmp(&distance(points[b]))).unwrap()
        };
        let (mut leader, mut areas) = (None, Vec::<Rect>::new());
        for shape in Scene::new(&document, &canvas).draw().shapes {
            match shape {
                Shape::Line { curve, .. } => leader = Some(nearest(&|p| p.distance(curve.from))),
                Shape::Text { at, anchor, text, size, ink: Ink::Text, .. } => {
                    let extent = point(width(&text, size), size);
                    let shift = point(extent.x * (1.0 - f64::from(anchor as u8)) / 2.0, 0.0);
                    let area = Rect::centred(at + shift, extent);
                    let owner = leader.take().unwrap_or_else(|| nearest(&|p| area.distance(p)));
                    assert_eq!(text, format!("Neustadt {owner}"));
                    assert!(areas.iter().all(|other| !other.meets(area)));
                    areas.push(area);
                }
                _ => {}
            }
        }
        assert_eq!(areas.len(), 50, "seed {seed}");
    }
}
