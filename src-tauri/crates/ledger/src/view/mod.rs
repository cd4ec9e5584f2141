//! What the screens and `status` show. Text comes from the sealed bytes, and each record shown is checked again
//! as it is read, so a change made since the last verification shows too.

mod coverage;
mod fleet;
mod history;
mod record;
mod status;
mod timeline;

pub use coverage::StateCounts;
pub use fleet::{Action, Attention, ChainSummary, Fleet, Severity};
pub use history::HistoryItem;
pub use record::{Field, LayerStatus, LayerView, RecordView, Step};
pub use status::{Layers, Status};
pub use timeline::{CheckpointMark, TimelineOrder, TimelinePage, TimelineRow};
