use super::*;
use crate::editor::geometry::{Point, point};
use crate::editor::items::caption;
use crate::editor::testing::{arc, commodity, node, triangle};
use crate::editor::{document::Document, edits::Connection, selection::Selection};

// Where the default camera shows the triangle's nodes.
const A: Point = point(240.0, 300.0);
const B: Point = point(400.0, 180.0);
const C: Point = point(560.0, 300.0);

fn mouse(at: Point) -> Contact {
    Contact { at, ..Contact::default() }
}

fn drag(canvas: &mut CanvasState, document: &mut Document, from: Point, to: Point) {
    canvas.press(document, mouse(from));
    canvas.slide(document, mouse(to));
    canvas.release(document, mouse(to)).unwrap();
}

fn with(tool: Tool) -> (CanvasState, Document) {
    (CanvasState { tool, ..CanvasState::default() }, triangle())
}

fn type_keys(canvas: &mut CanvasState, document: &mut Document, keys: &str) {
    for key in keys.split(' ') {
        canvas.run(document, Command::for_key(key, false, false).unwrap()).unwrap();
    }
}

#[test]
fn dragging_a_node_is_one_step_of_undo() {
    let (mut canvas, mut document) = with(Tool::Select);
    drag(&mut canvas, &mut document, B, B + point(30.0, 40.0));
    assert_eq!(document.draft().nodes[1].position, Some([30.0, -80.0]));
    document.undo().unwrap();
    assert!(!document.can_undo());
}

#[test]
fn a_link_dragged_into_the_open_ends_at_a_new_node() {
    let (mut canvas, mut document) = with(Tool::Connect(Connection::Link));
    drag(&mut canvas, &mut document, C, point(560.0, 500.0));
    assert_eq!(caption(document.draft(), arc(3)), "C ↔ D");
}

#[test]
fn two_clicks_make_a_commodity() {
    let (mut canvas, mut document) = with(Tool::Connect(Connection::Commodity));
    drag(&mut canvas, &mut document, B, B);
    drag(&mut canvas, &mut document, C, C);
    assert_eq!(caption(document.draft(), commodity(1)), "B → C");
}

#[test]
fn a_grip_moves_an_end_to_another_node_but_never_makes_a_loop() {
    let (mut canvas, mut document) = with(Tool::Select);
    document.selection = Selection::of(arc(2));
    for (target, expected) in [(A, "A → C"), (B, "A → B")] {
        let grip = canvas.project(&document).grips(arc(2)).unwrap()[1];
        drag(&mut canvas, &mut document, grip, target);
        assert_eq!(caption(document.draft(), arc(2)), expected);
    }
}

#[test]
fn a_marquee_selects_nodes_and_the_arcs_between_them() {
    let (mut canvas, mut document) = with(Tool::Marquee);
    drag(&mut canvas, &mut document, point(100.0, 100.0), point(450.0, 400.0));
    assert_eq!(document.selection.items().collect::<Vec<_>>(), [node(0), node(1), arc(0)]);
}

#[test]
fn a_second_finger_turns_a_drag_into_a_pinch() {
    let (mut canvas, mut document) = with(Tool::Select);
    let finger = |id, at| Contact { id, at, touch: true, ..Contact::default() };
    canvas.press(&document, finger(1, A));
    canvas.press(&document, finger(2, C));
    canvas.slide(&mut document, finger(2, point(880.0, 300.0)));
    canvas.release(&mut document, finger(2, C)).unwrap();
    canvas.release(&mut document, finger(1, A)).unwrap();
    assert_eq!(canvas.camera.scale, 2.0);
    assert_eq!(canvas.project(&document).points[0], A);
    assert!(!document.can_undo());
}

#[test]
fn keys_alone_add_a_node_and_join_it() {
    let (mut canvas, mut document) = with(Tool::Select);
    type_keys(&mut canvas, &mut document, "n Enter a Enter . Enter");
    assert_eq!(caption(document.draft(), arc(3)), "D → A");
}
