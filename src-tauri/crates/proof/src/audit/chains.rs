//! The rules that tie a record to the others in its chain.

use super::examined::{Content, not_in_log, unreadable};
use super::{Audit, Examined};
use crate::Time;
use crate::catalog::{ACTIVITY_CHAIN, CHAIN_OPENED, CHAIN_RENAMED, ChainKind, KEY_CHAIN_TYPES, KEYS_CHAIN};
use crate::record::Link;
use crate::report::{Break, CheckName};

/// A chain, as far as it has been fed.
pub(super) struct Chain {
    pub(super) name: Option<String>,
    pub(super) kind: ChainKind,
    pub(super) length: u64,
    pub(super) withheld: u64,
    pub(super) link: Option<Link>,
    first_not_in_log: Option<u64>,
    next_seq: u64,
    first_index: Option<u64>,
    last: Option<(u64, Time)>,
}

impl Chain {
    fn new(number: u32) -> Self {
        let (name, kind) = match number {
            KEYS_CHAIN => (Some("Keys".to_owned()), ChainKind::Keys),
            ACTIVITY_CHAIN => (None, ChainKind::Activity),
            _ => (None, ChainKind::Company),
        };
        Self {
            name,
            kind,
            length: 0,
            withheld: 0,
            link: None,
            first_not_in_log: None,
            next_seq: 0,
            first_index: None,
            last: None,
        }
    }

    pub(super) fn name_or_number(&self, number: u32) -> String {
        self.name.clone().unwrap_or_else(|| format!("Chain {number}"))
    }

    fn order_fault(&self, number: u32, record: &Content) -> Option<Break> {
        let entry = &record.entry;
        let fault = |cause| Some(Break::new(CheckName::Sequence, cause));
        if entry.seq != self.next_seq {
            return Some(
                fault("it is missing, or another record stands in its place")?.values(self.next_seq, entry.seq),
            );
        }
        if entry.chain != number {
            return Some(fault("it names another chain")?.values(number, entry.chain));
        }
        match self.last {
            Some((index, _)) if record.index <= index => fault("it comes earlier in the log than the record before it"),
            Some((_, time)) if entry.recorded_at < time => fault("it claims to be sealed before the record before it"),
            _ => None,
        }
    }

    fn note_name(&mut self, record: &Content) {
        let Some(body) = &record.body else { return };
        if [CHAIN_OPENED, CHAIN_RENAMED].contains(&record.entry.record_type.as_str()) {
            self.name = body.text("name").map(str::to_owned).or(self.name.take());
        }
        if record.entry.record_type == CHAIN_OPENED {
            self.kind = body.text("kind").and_then(ChainKind::named).unwrap_or(self.kind);
        }
    }
}

impl Audit<'_> {
    pub(super) fn chain(&mut self, number: u32) -> &mut Chain {
        self.chains.entry(number).or_insert_with(|| Chain::new(number))
    }

    /// How many records of a chain have been fed.
    pub fn length(&self, chain: u32) -> u64 {
        self.chains.get(&chain).map_or(0, |chain| chain.length)
    }

    /// A chain's kind and name, as its sealed records give them.
    pub fn title(&self, chain: u32) -> Option<(ChainKind, &str)> {
        self.chains.get(&chain).and_then(|chain| Some((chain.kind, chain.name.as_deref()?)))
    }

    /// The chain that a record will count towards. That is its own, unless its entry is changed and it fits the
    /// place where it was found. So a record whose `chain` was edited is blamed where it stood.
    pub(crate) fn place(&self, record: &Examined) -> u32 {
        let found_in = record.filed_under;
        let Ok(Content { entry, entry_text, link, .. }) = &record.content else { return found_in };
        let fits = self.chains.get(&found_in).map_or(0, |chain| chain.next_seq) == entry.seq;
        let follows_its_own = || {
            let before = self.chains.get(&entry.chain).and_then(|chain| chain.link);
            Link::after(before.as_ref(), entry_text).hash == link.hash
        };
        if entry.chain != found_in && fits && !follows_its_own() { found_in } else { entry.chain }
    }

    /// Starts a chain part-way, after a record that an earlier audit has checked.
    pub fn resume_after(&mut self, record: &Examined) {
        let Ok(Content { index, entry, link, .. }) = &record.content else { return };
        let chain = self.chain(record.filed_under);
        (chain.length, chain.next_seq) = (entry.seq.saturating_add(1), entry.seq.saturating_add(1));
        (chain.link, chain.last) = (Some(*link), Some((*index, entry.recorded_at)));
    }

    /// Takes the next record, and gives the chain and position that it stands at.
    pub fn record(&mut self, record: &Examined) -> (u32, u64) {
        let number = self.place(record);
        let position = self.length(number);
        let faults = match &record.content {
            Ok(content) => self.follow(number, content),
            Err(cause) => {
                self.chain(number).next_seq += 1;
                for check in [CheckName::Body, CheckName::Hash, CheckName::Hash3, CheckName::Signature, CheckName::Key]
                {
                    self.findings.skip(check, "A record could not be read.");
                }
                vec![unreadable(cause)]
            }
        };
        faults.into_iter().for_each(|fault| self.fail(fault.at(number, position)));
        self.chain(number).length += 1;
        self.records += 1;
        (number, position)
    }

    fn follow(&mut self, number: u32, record: &Content) -> Vec<Break> {
        let entry = &record.entry;
        let chain = self.chain(number);
        let mut faults = Vec::from_iter(chain.order_fault(number, record));
        faults.extend(record.faults(chain.link.as_ref()));

        chain.note_name(record);
        chain.withheld += u64::from(record.is_withheld);
        chain.first_not_in_log = chain.first_not_in_log.or((!record.in_log).then_some(chain.length));
        chain.first_index = chain.first_index.or((chain.length == 0).then_some(record.index));
        chain.link = Some(record.link);
        chain.next_seq = entry.seq.saturating_add(1).min(u64::MAX >> 1);
        chain.last = Some((record.index, entry.recorded_at));

        faults.extend(self.form_fault(number, record));
        faults.extend(self.keys.follow(number, record, &mut self.findings));
        self.bodies += u64::from(!record.is_withheld);
        self.in_log += u64::from(record.in_log);
        self.witnesses.compare(record.index, entry);
        faults
    }

    fn form_fault(&mut self, number: u32, record: &Content) -> Option<Break> {
        let entry = &record.entry;
        let workspace = *self.workspace.get_or_insert_with(|| entry.key.workspace_id());
        let opens = entry.record_type == CHAIN_OPENED;
        let lacks = |field, is_valid: fn(&str) -> bool| {
            record.body.as_ref().is_some_and(|body| !body.text(field).is_some_and(is_valid))
        };
        let fault = |cause| Some(Break::new(CheckName::Entry, cause));
        if entry.v != 1 {
            Some(fault("it is not in format 1")?.values(1, entry.v))
        } else if entry.workspace != workspace {
            Some(fault("it belongs to another workspace")?.values(workspace, entry.workspace))
        } else if entry.supersedes.is_some_and(|seq| seq >= entry.seq) {
            fault("it claims to correct a record that does not come before it")
        } else if KEY_CHAIN_TYPES.contains(&entry.record_type.as_str()) != (number == KEYS_CHAIN) {
            fault("records of its type do not belong in this chain")
        } else if number != KEYS_CHAIN && opens != (entry.seq == 0) {
            fault("a chain must be opened by its first record, and by no other")
        } else if opens && lacks("kind", |kind| ChainKind::named(kind).is_some_and(|kind| kind != ChainKind::Keys)) {
            fault("it opens a chain of no known kind")
        } else if (opens || entry.record_type == CHAIN_RENAMED) && lacks("name", |_| true) {
            fault("it gives the chain no name")
        } else {
            None
        }
    }

    /// The findings that had to wait for the whole picture.
    pub(super) fn settle_chains(&mut self) {
        // When no record at all leads to the root, it is the checkpoint that is from elsewhere.
        if self.in_log == 0 && self.checkpoints > 0 {
            self.findings.fail(Break::new(CheckName::Inclusion, "none of the records leads to the checkpoint's root"));
        }
        let mut opened_before = None;
        let mut names = std::collections::HashSet::new();
        for (&number, chain) in &self.chains {
            if let Some(seq) = chain.first_not_in_log.filter(|_| self.in_log > 0) {
                self.findings.fail(not_in_log().at(number, seq));
            }
            if chain.first_index.is_some() && chain.first_index < opened_before {
                self.findings
                    .fail(Break::new(CheckName::Sequence, "it opens before a chain with a lower number").at(number, 0));
            }
            opened_before = chain.first_index;
            if let Some(name) = chain.name.as_ref().filter(|name| !names.insert((chain.kind, name.to_uppercase()))) {
                self.findings.warn(format!("More than one chain is named {name}."));
            }
        }
    }
}
