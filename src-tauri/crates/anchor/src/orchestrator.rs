//! Works through the queue once. Each endpoint has a task of its own, so none can hold up another.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::time::Duration;

use tailproof_ledger::anchors::{Anchor, Attempt, Endpoint, Selection, SetbackKind};
use tailproof_ledger::{Problem, Result, State, Workspace};
use tailproof_proof::Time;
use tailproof_proof::checkpoint::Note;
use tailproof_proof::report::Layer;
use tokio::task::JoinSet;

use crate::job::{Job, block_on, stopped};
use crate::{AnchorRun, Host, Services, evm, ots, rfc3161};

/// For what is due and that these services cannot do.
const SET_ASIDE: Duration = Duration::from_secs(10 * 60);

/// Its methods block, so call them from a thread that may.
pub struct Orchestrator<'a> {
    pub workspace: &'a Workspace,
    pub services: &'a Services,
    pub host: Arc<dyn Host>,
}

impl Orchestrator<'_> {
    /// Brings the checkpoint up to date, and sends all that is unsent. A person has asked, so it does not
    /// wait for backoffs, and it tries again what failed for this checkpoint and costs nothing.
    pub fn anchor(&self) -> Result<AnchorRun> {
        let (workspace, endpoints) = (self.workspace, self.services.endpoints());
        if endpoints.is_empty() {
            return Err(Problem::input(
                "None of the chosen layers is set up.",
                "Choose other layers, name their services, or set up the EVM wallet.",
            ));
        }
        let note = workspace.current_checkpoint()?.map_or_else(|| workspace.checkpoint(&*self.host.signer()?), Ok)?;
        let (_lock, size) = (workspace.lock_anchoring()?, note.checkpoint.size);
        workspace.queue(size, &endpoints)?;
        let mut work = self.unsent()?;
        let is_free_to_retry =
            |anchor: &Anchor| anchor.state == State::Failed && !anchor.replaced && anchor.endpoint.layer != Layer::Evm;
        work.extend(workspace.anchors_of(size)?.into_iter().filter(is_free_to_retry));
        self.pass(work, true)?;
        self.outcome(&note, self.services.layers().into_iter().map(|layer| (layer, size)).collect())
    }

    /// Asks again for what has failed or expired, or for the anchors named, and submits what is waiting.
    pub fn reanchor(&self, selection: &Selection) -> Result<AnchorRun> {
        let (workspace, mut endpoints) = (self.workspace, self.services.endpoints());
        endpoints.retain(|endpoint| selection.layer.is_none_or(|layer| layer == endpoint.layer));
        let newest = workspace.newest_checkpoint()?;
        let newest =
            newest.ok_or_else(|| Problem::input("Nothing has been anchored yet.", "Anchor the records first."))?;
        let _lock = workspace.lock_anchoring()?;

        let mut chosen = workspace.selected_anchors(selection)?;
        let mut asked: BTreeSet<_> = chosen.iter().map(|anchor| (anchor.endpoint.layer, anchor.size)).collect();
        chosen.retain(|anchor| endpoints.iter().any(|endpoint| endpoint.layer == anchor.endpoint.layer));
        if !chosen.is_empty() {
            workspace.requeue(&*self.host.signer()?, &chosen, &endpoints)?;
            self.host.changed();
        }
        if selection.ids.is_empty() {
            // What is stuck at an endpoint that has since been given up goes to the new ones too.
            for stuck in self
                .unsent()?
                .into_iter()
                .filter(|anchor| endpoints.iter().any(|one| one.layer == anchor.endpoint.layer))
            {
                let others = Vec::from_iter(endpoints.iter().filter(|one| one.layer == stuck.endpoint.layer).cloned());
                workspace.queue(stuck.size, &others)?;
                asked.insert((stuck.endpoint.layer, stuck.size));
            }
        }
        let mut work = self.unsent()?;
        work.retain(|anchor| asked.contains(&(anchor.endpoint.layer, anchor.size)));
        self.pass(work, true)?;
        let note =
            asked.iter().map(|(_, size)| *size).max().map_or(Ok(newest), |size| workspace.checkpoint_at(size))?;
        self.outcome(&note, asked)
    }

    /// Polls everything that is waiting, once. Gives each anchor that was tried, as it now stands.
    pub fn upgrade(&self) -> Result<Vec<Anchor>> {
        let _lock = self.workspace.lock_anchoring()?;
        let mut tried = Vec::new();
        for before in self.pass(self.workspace.waiting_anchors()?, false)? {
            tried.extend(self.workspace.anchors_of(before.size)?.into_iter().filter(|after| after.id == before.id));
        }
        Ok(tried)
    }

    /// The background's turn: only what is due, and never what has failed.
    pub(crate) fn run_due(&self, now: Time) -> Result<()> {
        let _lock = self.workspace.lock_anchoring()?;
        let due = || {
            Ok::<_, Problem>(Vec::from_iter(
                self.workspace.waiting_anchors()?.into_iter().filter(|anchor| anchor.next_at <= Some(now)),
            ))
        };
        self.pass(due()?, false)?;
        let later = Time(now.0.checked_add(self.services.pace.unwrap_or(SET_ASIDE)).unwrap_or(now.0));
        due()?.iter().try_for_each(|untouched| self.workspace.postpone(untouched.id, later))
    }

    fn unsent(&self) -> Result<Vec<Anchor>> {
        Ok(self.workspace.waiting_anchors()?.into_iter().filter(|anchor| anchor.state == State::Pending).collect())
    }

    fn outcome(&self, note: &Note, asked: BTreeSet<(Layer, u64)>) -> Result<AnchorRun> {
        AnchorRun::of(self.workspace, note, &asked, self.services)
    }

    /// Gives those of the anchors that these services could do something for.
    fn pass(&self, mut anchors: Vec<Anchor>, await_mining: bool) -> Result<Vec<Anchor>> {
        let (job, endpoints) = (Job::new(self.workspace, self.services, &self.host)?, self.services.endpoints());
        let layers = self.services.layers();
        // What was sent is followed up on its layer, even if new checkpoints now go to other endpoints.
        let is_followed = |anchor: &Anchor| {
            (anchor.state < State::Pending || anchor.payment.is_some()) && layers.contains(&anchor.endpoint.layer)
        };
        anchors.retain(|anchor| endpoints.contains(&anchor.endpoint) || is_followed(anchor));
        let mut groups: BTreeMap<Endpoint, Vec<Anchor>> = BTreeMap::new();
        for anchor in anchors.iter().filter(|anchor| anchor.endpoint.layer != Layer::Evm) {
            groups.entry(anchor.endpoint.clone()).or_default().push(anchor.clone());
        }
        let paid: Vec<_> = anchors.iter().filter(|anchor| anchor.endpoint.layer == Layer::Evm).cloned().collect();

        block_on(async {
            let mut tasks = JoinSet::new();
            groups.into_values().for_each(|group| _ = tasks.spawn(one_endpoint(job.clone(), group)));
            if !paid.is_empty() {
                tasks.spawn(evm::advance(job.clone(), paid, await_mining));
            }
            // Every task finishes before any error is passed on.
            let mut results = Vec::new();
            while let Some(result) = tasks.join_next().await {
                results.push(result.map_err(stopped).flatten());
            }
            results.into_iter().collect::<Result<()>>()
        })??;
        Ok(anchors)
    }
}

/// Newest first. Once the endpoint is down or asks for a rest, the others wait with the same reason.
async fn one_endpoint(job: Job, anchors: Vec<Anchor>) -> Result<()> {
    let mut down = None;
    for anchor in anchors.iter().rev() {
        let attempt = match down.clone() {
            Some(setback) => Attempt::Setback(setback),
            None => attempt(&job, anchor).await?,
        };
        if let Attempt::Setback(setback) = &attempt
            && (setback.kind == SetbackKind::Unreachable || setback.retry_after.is_some())
        {
            down = Some(setback.clone());
        }
        job.record(anchor, attempt)?;
    }
    Ok(())
}

async fn attempt(job: &Job, anchor: &Anchor) -> Result<Attempt> {
    let (services, data, address) = (&job.services, job.checkpoint(anchor)?, &anchor.endpoint.address);
    let held = job.store(|workspace| workspace.evidence(anchor))?.filter(|_| anchor.state < State::Pending);
    let listed = if anchor.endpoint.layer == Layer::Ots { &services.calendars } else { &services.authorities };
    let result = match (anchor.endpoint.layer, held, listed.iter().find(|service| service.url == *address)) {
        (Layer::Ots, Some(held), _) => {
            ots::upgrade(&held.bytes, tailproof_ledger::now().seconds_since(anchor.queued_at), services).await
        }
        (Layer::Ots, None, Some(calendar)) => ots::submit(calendar, &data, services).await,
        (_, _, Some(authority)) => {
            rfc3161::stamp(authority, &data, job.store(|workspace| workspace.last_contact(address))?, services).await
        }
        (_, _, None) => Err(SetbackKind::Unreachable.because("it is no longer among the services")),
    };
    Ok(result.unwrap_or_else(Attempt::Setback))
}
