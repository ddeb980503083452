//! A team of native threads. The calling thread coordinates, so the monitor stays on it.

use super::coordinator::Team;
use super::member::Member;
use super::messages::{News, Order};
use crate::model::{Error, Instance, Solution};
use crate::solve::progress::{Monitor, Stopwatch};
use crate::solve::settings::Settings;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

/// The longest that the coordinator goes without a look at the stop signal.
const PATIENCE: Duration = Duration::from_millis(10);

struct StopFlag<'a> {
    clock: Stopwatch,
    stop: &'a AtomicBool,
}

impl Monitor for StopFlag<'_> {
    fn now(&mut self) -> f64 {
        self.clock.now()
    }

    fn should_stop(&mut self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }
}

pub fn solve(
    instance: &Instance,
    settings: &Settings,
    monitor: &mut dyn Monitor,
) -> Result<Solution, Error> {
    let mut team = Team::new(instance, settings, monitor.now());
    let (stop, (outbox, inbox)) = (&AtomicBool::new(false), channel());
    std::thread::scope(|scope| {
        let (mut mailboxes, mut threads) = (Vec::new(), Vec::new());
        let mut recruits = 0..1;
        let mut refusal = None;
        while refusal.is_none() && !team.is_over(monitor) {
            for number in recruits {
                let ((mailbox, orders), outbox) = (channel(), outbox.clone());
                mailboxes.push(mailbox);
                let work = move || serve(instance, settings, number, stop, &orders, &outbox);
                match std::thread::Builder::new().spawn_scoped(scope, work) {
                    Ok(thread) => threads.push(thread),
                    Err(error) => {
                        refusal = Some(Error::new(format!("could not start a thread: {error}")))
                    }
                }
            }
            match inbox.recv_timeout(PATIENCE) {
                Ok((number, news)) => team
                    .hear(number, news)
                    .into_iter()
                    .for_each(|(to, order)| _ = mailboxes[to].send(order)),
                // A thread that ended with no word has panicked, and the scope passes that on.
                Err(_) if threads.iter().any(|thread| thread.is_finished()) => break,
                Err(_) => {}
            }
            recruits = team.recruit(monitor.now());
        }
        stop.store(true, Ordering::Relaxed);
        refusal.map_or(Ok(()), Err)
    })?;
    inbox.try_iter().for_each(|(number, news)| _ = team.hear(number, news));
    team.outcome(monitor.now())
}

fn serve(
    instance: &Instance,
    settings: &Settings,
    number: usize,
    stop: &AtomicBool,
    orders: &Receiver<Order>,
    outbox: &Sender<(usize, News)>,
) {
    let monitor = &mut StopFlag { clock: Stopwatch::default(), stop };
    let tell = &mut |news| _ = outbox.send((number, news));
    let mut member = Member::<true>::start(instance, settings, number, monitor, tell);
    while let Some((next, order)) = member.and_then(|member| Some((member, orders.recv().ok()?))) {
        member = next.turn(order, monitor, tell);
    }
}
