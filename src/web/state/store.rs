//! The one `State` of the page, and who hears when it changes.

use super::data::State;
use std::cell::RefCell;
use yew::prelude::*;

/// What has changed. `Everything` includes the two before it, which come far more often.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Nothing,
    /// The figures of a running solve.
    Progress,
    /// What the canvas shows, but nothing that is written beside it.
    Picture,
    Everything,
}

thread_local! {
    static STATE: RefCell<State> = RefCell::new(State::new(wake));
    static LISTENERS: RefCell<Vec<(Change, Callback<()>)>> = RefCell::default();
}

pub fn read<T>(look: impl FnOnce(&State) -> T) -> T {
    STATE.with_borrow(look)
}

pub fn update<T>(change: impl FnOnce(&mut State) -> T) -> T {
    let result = STATE.with_borrow_mut(|state| {
        let result = change(state);
        state.settle();
        result
    });
    announce(Change::Everything);
    result
}

/// For what happens many times a second: `change` says how much it has changed.
pub fn adjust(change: impl FnOnce(&mut State) -> Change) {
    match STATE.with_borrow_mut(change) {
        Change::Everything => update(|_| ()),
        change => announce(change),
    }
}

/// An event handler that makes `change`.
pub fn act<Event>(change: impl Fn(&mut State) + 'static) -> Callback<Event> {
    Callback::from(move |_| update(&change))
}

/// Takes in the news of the running solves.
fn wake() {
    adjust(|state| {
        state.solving.main.make_room(state.canvas.drag.is_some());
        let eventful = state.solving.poll(&mut state.current.document);
        if eventful { Change::Everything } else { Change::Progress }
    });
}

fn announce(change: Change) {
    for (interest, listener) in LISTENERS.with_borrow(Clone::clone) {
        if change == interest || change == Change::Everything {
            listener.emit(());
        }
    }
}

/// A place among the listeners, for as long as this is kept.
struct Subscription(Callback<()>);

impl Drop for Subscription {
    fn drop(&mut self) {
        LISTENERS.with_borrow_mut(|all| all.retain(|(_, other)| *other != self.0));
    }
}

/// Calls `listener` after each change of the kind `interest`, from the component's first render
/// on. An effect would be too late: after a slow render, Yew lets events in before the effects.
#[hook]
pub fn use_listener(interest: Change, listener: Callback<()>) {
    use_memo((), move |()| {
        LISTENERS.with_borrow_mut(|listeners| listeners.push((interest, listener.clone())));
        Subscription(listener)
    });
}

/// Renders the component again after each change of the kind `interest`.
#[hook]
pub fn use_store(interest: Change) {
    let again = use_force_update();
    use_listener(interest, Callback::from(move |()| again.force_update()));
}
