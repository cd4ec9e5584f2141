//! Asks one authority for a timestamp, and judges what comes back.

use tailproof_ledger::Attempt;
use tailproof_proof::rfc3161::{MOST_REPLY_BYTES, Reply, Request};

use crate::{Authority, Services, http};

pub(crate) async fn stamp(authority: &Authority, data: &[u8], services: &Services) -> Attempt {
    let mut reply = ask(authority, Request::sha384, data, services).await;
    if matches!(&reply, Ok((_, Reply::Refused(refusal))) if refusal.is_about_the_algorithm()) {
        tokio::time::sleep(authority.pause).await;
        reply = ask(authority, Request::sha256, data, services).await;
    }
    match reply {
        Ok((reply, Reply::Granted(token))) => {
            Attempt::Answered { reply, judgement: token.judge(data, &[], &services.trust) }
        }
        Ok((_, Reply::Refused(refusal))) if refusal.is_temporary() => Attempt::Faulted(refusal.to_string()),
        Ok((_, Reply::Refused(refusal))) => Attempt::Refused(refusal.to_string()),
        Err(attempt) => *attempt,
    }
}

async fn ask(
    authority: &Authority,
    make: fn(&[u8], [u8; 16]) -> Request,
    data: &[u8],
    services: &Services,
) -> Result<(Vec<u8>, Reply), Box<Attempt>> {
    let request = make(data, tailproof_ledger::random().map_err(|problem| Attempt::Unreachable(problem.message))?);
    let bytes =
        http::post(&authority.address, "application/timestamp-query", request.to_der(), MOST_REPLY_BYTES, services)
            .await?;
    // Authorities label their replies in more than one way, so the bytes decide. A hotel's login page ends up here.
    let reply =
        Reply::parse(&bytes).map_err(|cause| Attempt::Faulted(format!("its reply is not a timestamp ({cause})")))?;
    if matches!(&reply, Reply::Granted(token) if !request.is_echoed_by(token)) {
        return Err(Box::new(Attempt::Refused(
            "its token does not carry our nonce, so it answers another request".to_owned(),
        )));
    }
    Ok((bytes, reply))
}
