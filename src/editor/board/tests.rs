use super::*;
use crate::editor::geometry::point;
use crate::editor::selection::caption;
use crate::editor::testing::{arc, commodity, node, triangle};

// Where the default camera shows the triangle's nodes.
const A: Point = point(240.0, 300.0);
const B: Point = point(400.0, 180.0);
const C: Point = point(560.0, 300.0);

fn mouse(at: Point) -> Contact {
    Contact { at, ..Contact::default() }
}

fn drag(board: &mut Board, session: &mut Session, from: Point, to: Point) {
    board.press(session, mouse(from));
    board.slide(session, mouse(to));
    board.release(session, mouse(to)).unwrap();
}

fn with(tool: Tool) -> (Board, Session) {
    (Board { tool, ..Board::default() }, triangle())
}

fn type_keys(board: &mut Board, session: &mut Session, keys: &str) {
    for key in keys.split(' ') {
        board.run(session, Command::for_key(key, false, false).unwrap()).unwrap();
    }
}

#[test]
fn dragging_a_node_is_one_step_of_undo() {
    let (mut board, mut session) = with(Tool::Select);
    drag(&mut board, &mut session, B, B + point(30.0, 40.0));
    assert_eq!(session.draft().nodes[1].position, Some([30.0, -80.0]));
    session.undo().unwrap();
    assert!(!session.can_undo());
}

#[test]
fn a_link_dragged_into_the_open_ends_at_a_new_node() {
    let (mut board, mut session) = with(Tool::Connect(Connection::Link));
    drag(&mut board, &mut session, C, point(560.0, 500.0));
    assert_eq!(caption(session.draft(), arc(3)), "C ↔ D");
}

#[test]
fn two_clicks_make_a_commodity() {
    let (mut board, mut session) = with(Tool::Connect(Connection::Commodity));
    drag(&mut board, &mut session, B, B);
    drag(&mut board, &mut session, C, C);
    assert_eq!(caption(session.draft(), commodity(1)), "B → C");
}

#[test]
fn a_grip_moves_an_end_to_another_node_but_never_makes_a_loop() {
    let (mut board, mut session) = with(Tool::Select);
    session.selection = Selection::of(arc(2));
    for (target, expected) in [(A, "A → C"), (B, "A → B")] {
        let grip = board.project(&session).grips(arc(2)).unwrap()[1];
        drag(&mut board, &mut session, grip, target);
        assert_eq!(caption(session.draft(), arc(2)), expected);
    }
}

#[test]
fn a_marquee_selects_nodes_and_the_arcs_between_them() {
    let (mut board, mut session) = with(Tool::Marquee);
    drag(&mut board, &mut session, point(100.0, 100.0), point(450.0, 400.0));
    assert_eq!(session.selection.items().collect::<Vec<_>>(), [node(0), node(1), arc(0)]);
}

#[test]
fn a_second_finger_turns_a_drag_into_a_pinch() {
    let (mut board, mut session) = with(Tool::Select);
    let finger = |id, at| Contact { id, at, touch: true, ..Contact::default() };
    board.press(&session, finger(1, A));
    board.press(&session, finger(2, C));
    board.slide(&mut session, finger(2, point(880.0, 300.0)));
    board.release(&mut session, finger(2, C)).unwrap();
    board.release(&mut session, finger(1, A)).unwrap();
    assert_eq!(board.camera.scale, 2.0);
    assert_eq!(board.project(&session).points[0], A);
    assert!(!session.can_undo());
}

#[test]
fn keys_alone_add_a_node_and_join_it() {
    let (mut board, mut session) = with(Tool::Select);
    type_keys(&mut board, &mut session, "n Enter a Enter . Enter");
    assert_eq!(caption(session.draft(), arc(3)), "D → A");
}
