//! What a run of anchoring reports.

use std::collections::BTreeSet;

use serde::Serialize;
use tailproof_ledger::anchors::Anchor;
use tailproof_ledger::view::Layers;
use tailproof_ledger::{Result, State, Workspace};
use tailproof_proof::checkpoint::Note;
use tailproof_proof::report::Layer;
use tailproof_proof::{Sha384, Time};
use ts_rs::TS;

use crate::Services;

#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct AnchorRun {
    /// Of the newest checkpoint that the run was about.
    pub size: u64,
    pub root: Sha384,
    /// The hash of the log tree.
    pub algorithm: &'static str,
    /// That checkpoint's earliest trusted time.
    pub anchored_at: Option<Time>,
    /// Whether every layer that took part succeeded.
    pub all_succeeded: bool,
    pub layers: Layers<LayerResult>,
}

#[derive(Debug, Clone, Default, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct LayerResult {
    /// Whether it took part.
    pub set_up: bool,
    /// A token gives trusted time, a calendar has committed, or a transaction is sent.
    pub succeeded: bool,
    pub endpoints: Vec<EndpointResult>,
}

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct EndpointResult {
    pub id: u64,
    pub checkpoint: u64,
    pub name: String,
    pub url: String,
    pub state: State,
    pub time: Option<Time>,
    pub error: Option<String>,
}

impl From<Anchor> for EndpointResult {
    fn from(Anchor { id, size, endpoint, state, time, error, .. }: Anchor) -> Self {
        Self { id, checkpoint: size, name: endpoint.name, url: endpoint.address, state, time, error }
    }
}

impl AnchorRun {
    /// `asked` are the checkpoints that each layer was to serve, and `note` is the newest of them.
    pub(crate) fn of(
        workspace: &Workspace,
        note: &Note,
        asked: &BTreeSet<(Layer, u64)>,
        services: &Services,
    ) -> Result<Self> {
        let (mut anchors, endpoints) = (Vec::new(), services.endpoints());
        for (layer, size) in asked {
            let is_shown = |anchor: &Anchor| anchor.state != State::Pending || endpoints.contains(&anchor.endpoint);
            anchors.extend(
                workspace
                    .anchors_of(*size)?
                    .into_iter()
                    .filter(|anchor| anchor.endpoint.layer == *layer && !anchor.replaced && is_shown(anchor)),
            );
        }
        anchors.sort_by_key(|anchor| (anchor.size, anchor.endpoint.name.clone()));
        let layers = Layers::of(|layer| {
            let own: Vec<_> = anchors.iter().filter(|anchor| anchor.endpoint.layer == layer).cloned().collect();
            let is_good =
                |anchor: &Anchor| if layer == Layer::Rfc3161 { anchor.dates() } else { anchor.state < State::Pending };
            let sizes: Vec<_> = asked.iter().filter(|(of, _)| *of == layer).map(|(_, size)| *size).collect();
            let succeeded = !sizes.is_empty()
                && sizes.iter().all(|size| own.iter().any(|anchor| anchor.size == *size && is_good(anchor)));
            LayerResult { set_up: !sizes.is_empty(), succeeded, endpoints: own.into_iter().map(Into::into).collect() }
        });
        let size = note.checkpoint.size;
        Ok(Self {
            size,
            root: note.checkpoint.root,
            algorithm: "sha384",
            anchored_at: workspace
                .anchors_of(size)?
                .iter()
                .filter(|anchor| anchor.dates())
                .filter_map(|anchor| anchor.time)
                .min(),
            all_succeeded: layers.each().iter().all(|(_, layer)| layer.succeeded || !layer.set_up),
            layers,
        })
    }
}
