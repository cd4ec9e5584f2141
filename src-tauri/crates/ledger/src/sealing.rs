//! Hashes, links and signs a batch of drafts, on all cores. It touches no database.

use std::collections::BTreeMap;

use rayon::prelude::*;
use tailproof_proof::record::{Body, BodyDigest, Entry, Link};
use tailproof_proof::{Signature, SigningKey, Time, WorkspaceId};

use crate::Result;
use crate::writer::Draft;

/// The end of a chain.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tip {
    pub(crate) length: u64,
    pub(crate) last: Option<(Link, Time)>,
}

pub(crate) struct Signed {
    pub(crate) entry: Entry,
    /// The entry's and the body's canonical texts.
    pub(crate) text: String,
    pub(crate) body: String,
    pub(crate) link: Link,
    pub(crate) signature: Signature,
}

/// `tips` must have the end of each draft's chain, and moves on with them.
pub(crate) fn sign(
    mut drafts: Vec<Draft>,
    tips: &mut BTreeMap<u32, Tip>,
    workspace: WorkspaceId,
    key: &SigningKey,
) -> Result<Vec<Signed>> {
    let bodies = drafts.par_iter_mut().map(|draft| {
        let mut body = Body::new(&crate::random()?, std::mem::take(&mut draft.fields), draft.source.take());
        (body.attachments, body.reason) = (std::mem::take(&mut draft.attachments), draft.reason.take());
        let text = body.canonical();
        Ok((BodyDigest::of(&text), text))
    });
    let bodies: Vec<_> = bodies.collect::<Result<_>>()?;

    // Each link needs the one before it, so this part alone is done in order.
    let (now, mut linked) = (crate::now(), Vec::with_capacity(drafts.len()));
    for (draft, (digest, body)) in drafts.iter().zip(bodies) {
        let tip = tips.entry(draft.chain).or_default();
        let entry = Entry {
            v: 1,
            workspace,
            chain: draft.chain,
            seq: tip.length,
            record_type: draft.record_type.to_owned(),
            date: draft.date,
            // Time never runs backwards within a chain, even if the clock does.
            recorded_at: tip.last.map_or(now, |(_, before)| before.max(now)),
            supersedes: draft.supersedes,
            key: key.public(),
            body: digest,
        };
        let text = entry.canonical();
        let link = Link::after(tip.last.as_ref().map(|(link, _)| link), &text);
        *tip = Tip { length: tip.length + 1, last: Some((link, entry.recorded_at)) };
        linked.push((entry, text, body, link));
    }
    Ok(linked
        .into_par_iter()
        .map(|(entry, text, body, link)| Signed { entry, text, body, link, signature: link.sign(key) })
        .collect())
}
