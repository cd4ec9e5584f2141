//! Reads rows straight from the pages of a database, for when the tree that leads to them is gone.
//!
//! It follows sections 1.6 and 2.1 of SQLite's file format. What it finds may be stale or garbled, so it is only of use
//! for rows that can be checked by themselves.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};

use rusqlite::types::Value;

/// SQLite's default, which every workspace has.
const PAGE: usize = 4096;
const TABLE_LEAF: u8 = 0x0d;
const MOST_ROW_BYTES: usize = 64 << 20;

fn page(mut file: &File, number: u64) -> Option<[u8; PAGE]> {
    let mut bytes = [0; PAGE];
    file.seek(SeekFrom::Start(number.checked_sub(1)? * PAGE as u64)).and_then(|_| file.read_exact(&mut bytes)).ok()?;
    Some(bytes)
}

fn big_endian(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |number, byte| number << 8 | u64::from(*byte))
}

fn varint(bytes: &mut &[u8]) -> Option<usize> {
    let length = bytes.iter().take(8).position(|byte| *byte < 0x80)? + 1;
    bytes.split_off(..length)?.iter().fold(0u64, |number, byte| number << 7 | u64::from(byte & 0x7f)).try_into().ok()
}

/// Its first column is its rowid.
fn row(file: &File, mut cell: &[u8]) -> Option<Vec<Value>> {
    let (length, rowid) = (varint(&mut cell).filter(|length| *length <= MOST_ROW_BYTES)?, varint(&mut cell)?);
    let (most, least) = (PAGE - 35, (PAGE - 12) * 32 / 255 - 23);
    let local = if length <= most {
        length
    } else {
        Some(least + (length - least) % (PAGE - 4)).filter(|fit| *fit <= most).unwrap_or(least)
    };
    let mut payload = cell.split_off(..local)?.to_vec();
    let mut next = cell.get(..4).map(big_endian);
    while payload.len() < length {
        let overflow = page(file, next?)?;
        next = Some(big_endian(&overflow[..4]));
        payload.extend(&overflow[4..]);
    }
    let (mut header, mut rest) = payload.split_at_checked(varint(&mut &payload[..])?)?;
    varint(&mut header)?;
    let mut values = Vec::new();
    while !header.is_empty() {
        values.push(match varint(&mut header)? {
            0 => Value::Null,
            kind @ 1..=6 => Value::Integer(big_endian(rest.split_off(..[1, 2, 3, 4, 6, 8][kind - 1])?) as i64),
            kind @ (8 | 9) => Value::Integer(kind as i64 - 8),
            kind @ 12.. if kind % 2 == 0 => Value::Blob(rest.split_off(..(kind - 12) / 2)?.to_vec()),
            kind @ 13.. => Value::Text(String::from_utf8(rest.split_off(..(kind - 13) / 2)?.to_vec()).ok()?),
            _ => return None,
        });
    }
    *values.first_mut()? = Value::Integer(rowid as i64);
    Some(values)
}

/// The rows of every table, in the order of their pages.
pub(super) fn rows(file: &File) -> impl Iterator<Item = Vec<Value>> {
    let leaves = (2..).map_while(|number| page(file, number)).filter(|page| page[0] == TABLE_LEAF);
    leaves.flat_map(|page| {
        let cells = page[8..].chunks(2).take(big_endian(&page[3..5]) as usize);
        Vec::from_iter(cells.filter_map(|start| row(file, page.get(big_endian(start) as usize..)?)))
    })
}
