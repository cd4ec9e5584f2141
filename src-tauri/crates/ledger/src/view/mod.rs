//! What the screens and `status` show. Text comes from the sealed bytes, and each record shown is checked again
//! as it is read, so a change made since the last verification shows too.

mod anchors;
mod attention;
mod coverage;
mod fleet;
mod history;
mod layers;
mod record;
mod status;
mod timeline;

pub use anchors::{AnchorFilter, AnchorRow, AnchorsPage, CheckpointRow};
pub use attention::{Action, Attention, Severity};
pub use coverage::{Layers, StateCounts};
pub use fleet::{ChainSummary, Fleet};
pub use history::HistoryItem;
pub use layers::{LayerStatus, LayerView, Step};
pub use record::{Field, RecordView};
pub use status::Status;
pub use timeline::{CheckpointMark, TimelineOrder, TimelinePage, TimelineRow};
