//! What the screens and `status` show. Text comes from the sealed bytes, and each record shown is checked again
//! as it is read, so a change made since the last verification shows too.

mod anchors;
mod attention;
mod chart;
mod coverage;
mod filter;
mod fleet;
mod history;
mod layers;
mod record;
mod status;
mod timeline;
mod wording;

pub use anchors::{AnchorFilter, AnchorRow, AnchorsPage, CheckpointRow};
pub use attention::{Action, Attention, Severity};
pub use chart::FleetMonth;
pub use coverage::{Layers, StateCounts};
pub use filter::{TimelineFilter, TimelineMonth};
pub use fleet::{ChainSummary, Fleet};
pub use history::HistoryItem;
pub use layers::{LayerStatus, LayerView, Step};
pub(crate) use record::changes;
pub use record::{Field, PathStep, Proof, RecordView};
pub use status::Status;
pub(crate) use timeline::timeline_rows;
pub use timeline::{CheckpointMark, TimelineOrder, TimelinePage, TimelineRow};
pub(crate) use wording::summary;
