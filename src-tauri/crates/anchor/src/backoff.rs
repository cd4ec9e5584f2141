//! How long to leave an anchor before the next try or poll.

use std::time::Duration;

use tailproof_ledger::State;
use tailproof_ledger::anchors::{Anchor, Attempt, Setback, SetbackKind};
use tailproof_proof::report::Layer;

const MINUTE: Duration = Duration::from_secs(60);
const LONGEST: Duration = Duration::from_secs(6 * 60 * 60);

pub(crate) fn wait(anchor: &Anchor, attempt: &Attempt, pace: Option<Duration>) -> Duration {
    let setback = if let Attempt::Setback(setback) = attempt { Some(setback) } else { None };
    let age = Duration::from_secs(tailproof_ledger::now().seconds_since(anchor.queued_at).max(0).unsigned_abs());
    let is_sent = anchor.state < State::Pending || setback.is_none();
    let [dice] = tailproof_ledger::random().unwrap_or([128]);
    let wait =
        pace.unwrap_or_else(|| jitter(base(anchor.endpoint.layer, setback, anchor.failures, is_sent, age), dice));
    wait.max(setback.and_then(|setback| setback.retry_after).unwrap_or_default())
}

fn base(layer: Layer, setback: Option<&Setback>, failures: u32, is_sent: bool, age: Duration) -> Duration {
    match (setback.map(|setback| setback.kind), layer) {
        (Some(SetbackKind::Faulted | SetbackKind::Refused), _) => (MINUTE * 4u32.pow(failures.min(5))).min(LONGEST),
        // The network may be back at any moment, and asking costs the service nothing.
        (Some(SetbackKind::Unreachable), _) => MINUTE * 2,
        // A block takes hours to come, so the longer it has been, the less there is to gain by asking often.
        (_, Layer::Ots) => (age / 4).clamp(MINUTE * 10, LONGEST),
        _ if is_sent => (age / 4).clamp(MINUTE / 12, MINUTE * 10),
        _ => MINUTE * 5,
    }
}

/// From three quarters to five quarters, so that workstations which failed together do not come back together.
fn jitter(wait: Duration, dice: u8) -> Duration {
    wait.mul_f64(0.75 + f64::from(dice) / 510.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn faults_back_off_from_a_minute_to_hours() {
        let fault = SetbackKind::Faulted.because("");
        let minutes = [0, 1, 2, 3, 4, 99]
            .map(|failures| base(Layer::Rfc3161, Some(&fault), failures, false, Duration::ZERO).as_secs() / 60);
        assert_eq!(minutes, [1, 4, 16, 64, 256, 360]);
        assert_eq!([0, 255].map(|dice| jitter(MINUTE, dice).as_secs()), [45, 75]);
    }

    #[test]
    fn a_calendar_is_polled_less_often_as_the_wait_grows() {
        let minutes = [0, 120, 100_000].map(|age| base(Layer::Ots, None, 0, true, MINUTE * age).as_secs() / 60);
        assert_eq!(minutes, [10, 30, 360]);
    }
}
