//! The mapping that was last used for a layout. It is read from the sealed activity, so there is nothing else to keep.

use std::collections::BTreeSet;

use rusqlite::Connection;
use serde::Deserialize;
use tailproof_proof::catalog::ACTIVITY_CHAIN;

use super::Mapping;
use crate::Result;
use crate::cell::compare::column_key;
use crate::import::{IMPORTED, MAPPING_SAVED};
use crate::store::records::{self, Stored};
use crate::store::{self};

pub(super) struct Remembered {
    pub(super) mapping: Mapping,
    /// The columns that only one of the two files has.
    pub(super) drift: Vec<String>,
}

impl Remembered {
    /// The newest import with the same columns. If the type is known, one with most of them will do.
    pub(super) fn find(db: &Connection, columns: &[String], record_type: Option<&str>) -> Result<Option<Self>> {
        let sql = format!("{} WHERE chain = ? AND type IN (?, ?) ORDER BY seq DESC", records::SELECT);
        let keys = |columns: &[String]| {
            BTreeSet::from_iter(columns.iter().map(|name| column_key(name)).filter(|key| !key.is_empty()))
        };
        let (ours, mut similar) = (keys(columns), None);
        for body in store::all(db, &sql, (ACTIVITY_CHAIN, IMPORTED, MAPPING_SAVED), Stored::read)?
            .iter()
            .filter_map(Stored::parsed_body)
        {
            let earlier = body.fields.get("columns").and_then(|columns| Vec::<String>::deserialize(columns).ok());
            let mapping = body.fields.get("mapping").and_then(|mapping| Mapping::deserialize(mapping).ok());
            let Some((earlier, mut mapping)) = earlier.zip(mapping) else { continue };
            mapping.record_type = body.text("type").map(str::to_owned);
            if record_type.is_some() && mapping.record_type.as_deref() != record_type {
                continue;
            }
            let theirs = keys(&earlier);
            if theirs == ours {
                return Ok(Some(Self { mapping, drift: Vec::new() }));
            }
            if record_type.is_some()
                && similar.is_none()
                && ours.intersection(&theirs).count() * 10 >= ours.union(&theirs).count() * 7
            {
                let is_odd = |name: &&String| ours.contains(&column_key(name)) != theirs.contains(&column_key(name));
                similar =
                    Some(Self { mapping, drift: columns.iter().chain(&earlier).filter(is_odd).cloned().collect() });
            }
        }
        Ok(similar)
    }
}
