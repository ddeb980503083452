use super::*;
use crate::editor::geometry::{Point, point};
use crate::editor::items::caption;
use crate::editor::testing::{arc, commodity, node, solved_triangle, triangle};
use crate::editor::{document::Document, edits::Connection, selection::Selection};
use crate::model::Instance;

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

/// The triangle on the equator, at 0°, 1° and 3°, with costs of 2 per km. A degree is 100 pixels.
fn on_the_map(tool: Tool) -> (CanvasState, Document) {
    let (mut canvas, document) = with(tool);
    let mut draft = document.draft().clone();
    for (at, (east, cost)) in [(0.0, 222.38), (1.0, 444.78), (3.0, 667.16)].into_iter().enumerate()
    {
        (draft.nodes[at].location, draft.arcs[at].opening_cost) = (Some([east, 0.0]), cost);
    }
    canvas.camera.scale = 100.0;
    (canvas, Document::new(Instance::new(draft).unwrap(), 1.0))
}

#[test]
fn a_node_dragged_on_the_map_takes_its_lengths_along_in_one_step() {
    let (mut canvas, mut document) = on_the_map(Tool::Select);
    let before = document.draft().clone();
    drag(&mut canvas, &mut document, point(500.0, 300.0), point(600.0, 300.0));
    assert_eq!(document.draft().nodes[1].location, Some([2.0, 0.0]));
    assert_eq!([0, 1].map(|at| document.draft().arcs[at].opening_cost), [444.78, 222.38]);
    document.undo().unwrap();
    assert_eq!(document.draft(), &before);
}

#[test]
fn a_node_added_on_the_map_has_a_location_and_its_link_the_cost_per_km_of_the_others() {
    let (mut canvas, mut document) = on_the_map(Tool::Connect(Connection::Link));
    drag(&mut canvas, &mut document, point(400.0, 300.0), point(400.0, 200.0));
    assert_eq!(document.draft().nodes[3].location, Some([0.0, 1.0]));
    assert_eq!(document.draft().arcs[3].opening_cost, 222.38);
    assert_eq!(canvas.naming, Some(Naming::Offered));
    canvas.run(&mut document, Command::Duplicate).unwrap();
    assert_eq!(document.draft().nodes[4].location, Some([0.36, 0.64]));
}

#[test]
fn no_letter_changes_the_network_and_a_capital_names_the_selected_node() {
    let (mut canvas, mut document) = with(Tool::Select);
    for letter in ('a'..='z').chain('A'..='Z') {
        document.selection = Selection::of(node(1));
        let command = Command::for_key(&letter.to_string(), false, false);
        command.into_iter().for_each(|command| canvas.run(&mut document, command).unwrap());
        assert_eq!(canvas.naming, letter.is_uppercase().then_some(Naming::Begun(letter)));
    }
    assert!(!document.can_undo());
}

#[test]
fn a_hidden_candidate_cannot_be_picked() {
    let (mut canvas, mut document) = (CanvasState::default(), solved_triangle());
    let found = |canvas: &CanvasState, document: &Document| {
        [C, B].map(|end| canvas.item_at(document, mouse(A.towards(end, 0.5))))
    };
    assert_eq!(found(&canvas, &document), [Some(arc(2)), Some(arc(0))]);
    canvas.run(&mut document, Command::ToggleUnused).unwrap();
    assert_eq!(found(&canvas, &document), [None, Some(arc(0))]);
}

#[test]
fn the_menu_selects_what_is_under_it_and_offers_what_would_change_that() {
    let (mut canvas, mut document) = (CanvasState::default(), solved_triangle());
    let mut labels = |at| {
        canvas.open_menu(&mut document, mouse(at));
        actions(&canvas, &document).into_iter().map(|(label, _)| label).collect::<Vec<_>>()
    };
    let candidate = ["Always build", "Never build", "Duplicate", "Delete"];
    assert_eq!(labels(A.towards(C, 0.5)), candidate);
    assert_eq!(labels(A.towards(B, 0.5)), [&["What if this fails?"], &candidate[..]].concat());
    assert_eq!(labels(point(20.0, 20.0))[0], "Add a site here");
}
