//! A model of what each side of a branch gains.

/// The powers of an arc's opening, of 1 less that, of its flow and of its cost, in what each side
/// gains: closing by the flow that it displaces, and opening by what is left to pay. They were
/// fitted to the times of whole searches, and choose better than short probes do.
const CLOSING_POWERS: [f64; 4] = [1.0, -0.3, 0.83, 0.4];
const OPENING_POWERS: [f64; 4] = [-0.15, 1.45, 0.1, 1.0];
/// Keeps those powers finite.
const LEAST_FACTOR: f64 = 0.01;

/// `cost` is in typical arc costs.
pub fn modelled_gains(opening: f64, flow: f64, cost: f64) -> [f64; 2] {
    let opening = opening.clamp(LEAST_FACTOR, 1.0 - LEAST_FACTOR);
    let logs = [opening, 1.0 - opening, flow.max(LEAST_FACTOR), cost].map(f64::ln);
    [CLOSING_POWERS, OPENING_POWERS]
        .map(|powers| powers.iter().zip(logs).map(|(power, log)| power * log).sum::<f64>().exp())
}
