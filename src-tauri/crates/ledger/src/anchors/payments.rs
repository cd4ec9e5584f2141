//! The wallet's payments. Each is committed with its signed bytes before anything is sent.

use rusqlite::{Connection, params};
use tailproof_proof::Time;
use tailproof_proof::catalog::{self, ACTIVITY_CHAIN};

use super::{Anchor, select};
use crate::{Result, Workspace, store};

/// One use of one nonce.
#[derive(Debug, Clone)]
pub struct Payment {
    /// 0 until it is stored.
    pub id: u64,
    pub chain_id: u64,
    pub nonce: u64,
    /// Nothing if it deploys one.
    pub contract: Option<String>,
    pub input: Vec<u8>,
    pub gas: u64,
    /// Oldest first. Each later one offers more.
    pub transactions: Vec<SignedTransaction>,
}

/// Fees are in wei for a unit of gas.
#[derive(Debug, Clone)]
pub struct SignedTransaction {
    pub hash: String,
    pub raw: Vec<u8>,
    pub tip: u64,
    pub cap: u64,
    pub at: Time,
}

fn add(db: &Connection, payment: u64, SignedTransaction { hash, raw, tip, cap, at }: &SignedTransaction) -> Result<()> {
    db.execute(
        "INSERT INTO transactions VALUES (NULL, ?, ?, ?, ?, ?, ?)",
        params![payment, hash, raw, tip, cap, at.to_string()],
    )?;
    Ok(())
}

impl Workspace {
    /// Stores a payment, and ties to it the anchors that it is for. Gives its id.
    pub fn begin_payment(&self, payment: &Payment, anchors: &[Anchor]) -> Result<u64> {
        let Payment { chain_id, nonce, contract, input, gas, transactions, .. } = payment;
        let db = store::write(&self.db)?;
        db.execute(
            "INSERT INTO payments VALUES (NULL, ?, ?, ?, ?, ?, 1)",
            params![chain_id, nonce, contract, input, gas],
        )?;
        let id = db.last_insert_rowid().unsigned_abs();
        transactions.iter().try_for_each(|transaction| add(&db, id, transaction))?;
        for anchor in anchors {
            db.execute("UPDATE anchors SET payment = ? WHERE id = ?", [id, anchor.id])?;
        }
        db.commit()?;
        Ok(id)
    }

    pub fn add_transaction(&self, payment: u64, transaction: &SignedTransaction) -> Result<()> {
        add(&self.db, payment, transaction)
    }

    /// For when nothing more can become of it.
    pub fn close_payment(&self, payment: u64) -> Result<()> {
        Ok(self.db.execute("UPDATE payments SET open = 0 WHERE id = ?", [payment]).map(drop)?)
    }

    /// By nonce.
    pub fn open_payments(&self, chain_id: u64) -> Result<Vec<Payment>> {
        let sql = "SELECT id, nonce, contract, input, gas FROM payments WHERE chain_id = ? AND open ORDER BY nonce";
        let mut payments = store::all(&self.db, sql, [chain_id], |row| {
            let (id, nonce, contract, input, gas) = row.try_into()?;
            Ok(Payment { id, chain_id, nonce, contract, input, gas, transactions: Vec::new() })
        })?;
        for payment in &mut payments {
            payment.transactions = transactions(&self.db, payment.id)?;
        }
        Ok(payments)
    }

    /// The anchors that wait on a payment, or that gave up on it.
    pub fn anchors_paid_by(&self, payment: u64) -> Result<Vec<Anchor>> {
        let mut anchors = select(&self.db, "payment = ?", [payment])?;
        anchors.retain(Anchor::counts);
        Ok(anchors)
    }

    /// The type of the operator's records that a checkpoint adds: `mixed` for several, and `none` for none.
    pub fn type_tag(&self, size: u64) -> Result<String> {
        let sql = "SELECT DISTINCT type FROM records NOT INDEXED WHERE chain != ?2 AND idx < ?1
                   AND idx >= (SELECT coalesce(max(size), 0) FROM checkpoints WHERE size < ?1)";
        let mut types: Vec<String> = store::all(&self.db, sql, (size, ACTIVITY_CHAIN), |row| row.get(0))?;
        types.retain(|name| !catalog::is_system(name));
        Ok(if types.len() > 1 { "mixed".to_owned() } else { types.pop().unwrap_or_else(|| "none".to_owned()) })
    }
}

impl Anchor {
    /// Those signed for its payment, if it has one.
    pub(crate) fn transactions(&self, db: &Connection) -> Result<Vec<SignedTransaction>> {
        self.payment.map_or(Ok(Vec::new()), |payment| transactions(db, payment))
    }
}

fn transactions(db: &Connection, payment: u64) -> Result<Vec<SignedTransaction>> {
    store::all(db, "SELECT hash, raw, tip, cap, at FROM transactions WHERE payment = ? ORDER BY id", [payment], |row| {
        let at = store::time(row, 4)?.unwrap_or_else(crate::now);
        Ok(SignedTransaction { hash: row.get(0)?, raw: row.get(1)?, tip: row.get(2)?, cap: row.get(3)?, at })
    })
}
