//! Asks one authority for a timestamp, and judges what comes back.

use std::time::Duration;

use tailproof_ledger::anchors::SetbackKind::{Faulted, Refused, Unreachable};
use tailproof_ledger::anchors::{Attempt, Evidence, Setback};
use tailproof_proof::Time;
use tailproof_proof::rfc3161::{Certificate, MOST_REPLY_BYTES, Reply, Request};

use crate::{Service, Services};

pub(crate) async fn stamp(
    authority: &Service,
    data: &[u8],
    last_contact: Option<Time>,
    services: &Services,
) -> Result<Attempt, Setback> {
    tokio::time::sleep(remaining(authority.pause(), last_contact, tailproof_ledger::now())).await;
    let mut answer = ask(authority, Request::sha384, data, services).await?;
    if matches!(&answer.1, Reply::Refused(refusal) if refusal.is_about_the_algorithm()) {
        tokio::time::sleep(authority.pause()).await;
        answer = ask(authority, Request::sha256, data, services).await?;
    }
    match answer {
        (bytes, Reply::Granted(token)) => {
            let judgement = token.judge(data, &[], &services.policy().trust);
            let chain = judgement.stamp().iter().flat_map(|stamp| &stamp.chain).map(Certificate::to_pem).collect();
            let (evidence, finding) = (Evidence::with_certificates(bytes, chain), token.finding(&judgement).into());
            Ok(Attempt::Witnessed { evidence, finding, is_final: true })
        }
        (_, Reply::Refused(refusal)) => {
            Err(if refusal.is_temporary() { Faulted } else { Refused }.because(refusal.to_string()))
        }
    }
}

async fn ask(
    authority: &Service,
    make: fn(&[u8], [u8; 16]) -> Request,
    data: &[u8],
    services: &Services,
) -> Result<(Vec<u8>, Reply), Setback> {
    let request = make(data, tailproof_ledger::random().map_err(|problem| Unreachable.because(problem.message))?);
    let bytes = services
        .net
        .post(&authority.address, "application/timestamp-query", request.to_der(), MOST_REPLY_BYTES)
        .await?;
    // Authorities label their replies in more than one way, so the bytes decide. A hotel's login page ends up here.
    let reply =
        Reply::parse(&bytes).map_err(|cause| Faulted.because(format!("its reply is not a timestamp ({cause})")))?;
    if matches!(&reply, Reply::Granted(token) if !request.is_echoed_by(token)) {
        return Err(Refused.because("its token does not carry our nonce, so it answers another request"));
    }
    Ok((bytes, reply))
}

/// What is left of a pause. A clock that went back gives a whole one, and no more.
fn remaining(pause: Duration, last_contact: Option<Time>, now: Time) -> Duration {
    let since = |last: Time| Duration::try_from(now.0.duration_since(last.0)).unwrap_or_default();
    last_contact.map_or(Duration::ZERO, |last| pause.saturating_sub(since(last)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sectigo_is_left_fifteen_seconds_between_requests() {
        let services =
            Services::new(&Default::default(), Default::default(), Default::default(), Default::default()).unwrap();
        let at = |second: u8| format!("2026-01-01T00:00:{second:02}Z").parse().unwrap();
        let wait = |last| remaining(services.authorities[1].pause(), last, at(30)).as_secs();
        assert_eq!([None, Some(at(26)), Some(at(5)), Some(at(59))].map(wait), [0, 11, 0, 15]);
    }
}
