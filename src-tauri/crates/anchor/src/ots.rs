//! OpenTimestamps calendars: submitting a digest, and later fetching its path to a Bitcoin block.

use tailproof_ledger::anchors::SetbackKind::{Faulted, Refused, Unreachable, Waiting};
use tailproof_ledger::anchors::{Attempt, Evidence, Setback};
use tailproof_proof::ots::{Attested, Headers, MOST_REPLY_BYTES, Proof, Witness, is_public_calendar};

use crate::http::Fetched;
use crate::{Service, Services, bitcoin};

/// One calendar names itself once, and puts a digest in one block. This leaves room to spare.
const MOST_ATTESTATIONS: usize = 8;
/// A calendar that still knows nothing of a digest after this long has probably lost it.
const OVERDUE_SECONDS: i64 = 3 * 24 * 60 * 60;

fn not_a_proof(cause: impl std::fmt::Display) -> Setback {
    Faulted.because(format!("its reply is not a proof ({cause})"))
}

pub(crate) async fn submit(calendar: &Service, data: &[u8], services: &Services) -> Result<Attempt, Setback> {
    let nonce = tailproof_ledger::random().map_err(|problem| Unreachable.because(problem.message))?;
    let (url, body) = (calendar.path("digest"), Proof::commitment(data, &nonce).into());
    let reply = services.net.post(&url, "application/x-www-form-urlencoded", body, MOST_REPLY_BYTES).await?;
    let proof = Proof::begin(data, &nonce, &reply).map_err(not_a_proof)?;
    let attestations = proof.attestations();
    if attestations.len() > MOST_ATTESTATIONS
        || !attestations.iter().all(|one| matches!(one.witness, Witness::Pending(_)))
    {
        return Err(Refused.because("its reply claims more than a calendar can promise for a new digest"));
    }
    Ok(Attempt::Accepted(Some(Evidence::alone(proof.to_bytes()))))
}

/// An upgrade is kept only once a header bears it out. `age` is the seconds since the digest was submitted.
pub(crate) async fn upgrade(held: &[u8], age: i64, services: &Services) -> Result<Attempt, Setback> {
    let mut proof =
        Proof::parse(held).map_err(|cause| Refused.because(format!("the stored proof cannot be read ({cause})")))?;
    let mut setback = Waiting.because("the calendar has not put it in a block yet");
    for Attested { witness, message } in proof.attestations() {
        if let (Witness::Pending(uri), true) = (witness, heights(&proof).is_empty()) {
            match fetch(&uri, &message, age, services).await {
                Ok(reply) => proof = proof.upgraded(&message, &reply).map_err(not_a_proof)?,
                Err(later) => setback = later,
            }
        }
    }
    let heights = heights(&proof);
    if heights.is_empty() || heights.len() > MOST_ATTESTATIONS {
        return Err(setback);
    }

    let (mut headers, mut agreed) = (Headers::new(), true);
    for height in heights {
        let found = bitcoin::header(height, services).await?;
        agreed &= found.is_agreed;
        headers.insert(height, found.header);
    }
    let main_chain =
        |height| headers.get(&height).copied().filter(|_| agreed).ok_or_else(|| bitcoin::ONE_SOURCE.to_owned());
    let finding = proof.judge(proof.digest(), &headers, &main_chain).into();
    Ok(Attempt::Witnessed { evidence: Evidence::with_headers(proof.to_bytes(), &headers), finding, is_final: agreed })
}

fn heights(proof: &Proof) -> Vec<u64> {
    let height = |one: Attested| if let Witness::Bitcoin(height) = one.witness { Some(height) } else { None };
    proof.attestations().into_iter().filter_map(height).collect()
}

/// A pool cannot upgrade. The calendar to ask is the one that the attestation names, if it may be asked.
async fn fetch(uri: &str, message: &[u8], age: i64, services: &Services) -> Result<Vec<u8>, Setback> {
    let named = services.calendars.iter().find(|calendar| calendar.is_at(uri)).cloned();
    let public = || Service::at(uri, "", &[]).ok().filter(|_| !services.is_fixed && is_public_calendar(uri));
    let unknown = || {
        Unreachable
            .because(format!("its proof is kept by {uri}, which is not among the calendars that may be contacted"))
    };
    let url = named.or_else(public).ok_or_else(unknown)?.path(&format!("timestamp/{}", hex::encode(message)));
    match services.net.get(&url, MOST_REPLY_BYTES).await? {
        Fetched::Found(reply) => Ok(reply),
        // No 404 is final, so polling goes on either way.
        Fetched::NotFound(_) if age > OVERDUE_SECONDS => {
            Err(Faulted.because("it is days overdue, so consider re-anchoring it"))
        }
        Fetched::NotFound(said) if said.is_empty() => Err(Waiting.because("the calendar has nothing for it yet")),
        Fetched::NotFound(said) => Err(Waiting.because(format!("the calendar says {said:?}"))),
    }
}
