//! Checkpoints: the signed note that commits to the whole log and to where each chain ends.

use serde::{Deserialize, Serialize};

use crate::digest::sha256;
use crate::record::Link;
use crate::text::{from_base64, to_base64};
use crate::tree::{Hash, MemoryTree, Subtrees};
use crate::{Malformed, PublicKey, Sha3, Sha384, Signature, SigningKey, Time, WorkspaceId};

const ORIGIN: &str = "tailproof/v1/";

/// Where one chain ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Head {
    pub chain: u32,
    pub length: u64,
    pub hash: Sha384,
    pub hash3: Sha3,
}

impl Head {
    pub fn new(chain: u32, length: u64, link: Link) -> Self {
        Self { chain, length, hash: link.hash, hash3: link.hash3 }
    }

    pub fn link(&self) -> Link {
        Link { hash: self.hash, hash3: self.hash3 }
    }

    pub fn leaf(&self) -> Sha384 {
        Sha384::leaf(format!("{} {} {} {}", self.chain, self.length, self.hash, self.hash3).as_bytes())
    }

    /// The root of the heads tree. `heads` has every chain, in order.
    pub fn root(heads: &[Head]) -> Sha384 {
        let Ok(root) = heads.iter().map(Head::leaf).collect::<MemoryTree<_>>().root(heads.len() as u64);
        root
    }
}

/// The six lines of a checkpoint.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Checkpoint {
    pub workspace: WorkspaceId,
    pub size: u64,
    pub root: Sha384,
    pub chains: u32,
    pub heads_root: Sha384,
    pub previous: Option<Sha384>,
    /// Only the workstation's claim. Proven time comes from anchors.
    pub time: Time,
}

impl Checkpoint {
    /// The whole of `checkpoint.txt`.
    pub fn sign(&self, key: &SigningKey) -> String {
        let name = format!("{ORIGIN}{}", self.workspace);
        let lines = format!(
            "{name}\n{}\n{}\nchains {} {}\nprevious {}\ntime {}\n",
            self.size,
            to_base64(&self.root.0),
            self.chains,
            to_base64(&self.heads_root.0),
            self.previous.map_or_else(|| "none".to_owned(), |digest| to_base64(&digest.0)),
            self.time,
        );
        let signature = [&key_id(&name, &key.public())[..], &key.sign(lines.as_bytes()).0].concat();
        format!("{lines}\n— {name} {}\n", to_base64(&signature))
    }
}

fn key_id(name: &str, key: &PublicKey) -> [u8; 4] {
    let [a, b, c, d, ..] = sha256(&[name.as_bytes(), b"\n\x01", &key.0].concat());
    [a, b, c, d]
}

/// A `checkpoint.txt` that has been read. Its signature has not been checked.
#[derive(Debug, Clone)]
pub struct Note {
    pub checkpoint: Checkpoint,
    text: String,
    signed_length: usize,
    signatures: Vec<[u8; 68]>,
}

impl Note {
    pub fn parse(bytes: &[u8]) -> Result<Self, Malformed> {
        let text = std::str::from_utf8(bytes).map_err(|error| Malformed(format!("it is not UTF-8: {error}")))?;
        let (lines, signature_lines) = text
            .strip_suffix('\n')
            .and_then(|text| text.split_once("\n\n"))
            .ok_or_else(|| Malformed("expected six lines, a blank line and a signature line".into()))?;
        let Ok([name, size, root, chains, previous, time]) =
            <[&str; 6]>::try_from(lines.split('\n').collect::<Vec<_>>())
        else {
            return Err(Malformed("expected six lines before the signature".into()));
        };
        let (chains, heads_root) = line(4, chains, "chains ", |rest| {
            let (count, root) = rest.split_once(' ').unwrap_or((rest, ""));
            Ok((number(count)?, Sha384(from_base64(root)?)))
        })?;
        let checkpoint = Checkpoint {
            workspace: line(1, name, ORIGIN, str::parse)?,
            size: line(2, size, "", number)?,
            root: line(3, root, "", from_base64).map(Sha384)?,
            chains,
            heads_root,
            previous: line(5, previous, "previous ", |rest| match rest {
                "none" => Ok(None),
                digest => Ok(Some(Sha384(from_base64(digest)?))),
            })?,
            time: line(6, time, "time ", str::parse)?,
        };

        // A signed note may carry other parties' signatures too. Readers pass over those.
        let mut signatures = Vec::new();
        for (place, text) in signature_lines.split('\n').enumerate() {
            signatures.extend(line(8 + place, text, "— ", |rest| match rest.split_once(' ') {
                Some((signer, signature)) if signer == name => from_base64(signature).map(Some),
                Some(_) => Ok(None),
                None => Err(Malformed::expected("a name and a signature", rest)),
            })?);
        }
        Ok(Self { checkpoint, text: text.to_owned(), signed_length: lines.len() + 1, signatures })
    }

    /// The whole file, which is what gets anchored.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn digest(&self) -> Sha384 {
        Sha384::of(self.text.as_bytes())
    }

    pub(crate) fn is_signed_by(&self, key: &PublicKey) -> bool {
        let id = key_id(&format!("{ORIGIN}{}", self.checkpoint.workspace), key);
        let signed = &self.text.as_bytes()[..self.signed_length];
        let mut theirs = self.signatures.iter().filter_map(|line| line.strip_prefix(&id)?.try_into().ok());
        theirs.next().is_some_and(|signature| key.signed(signed, &Signature(signature)))
    }
}

fn line<T>(
    number: usize,
    text: &str,
    prefix: &str,
    read: impl FnOnce(&str) -> Result<T, Malformed>,
) -> Result<T, Malformed> {
    let rest = text.strip_prefix(prefix).ok_or_else(|| Malformed::expected(&format!("{prefix:?}"), text));
    rest.and_then(read).map_err(|cause| Malformed(format!("line {number}: {cause}")))
}

/// A count from 1, in its one decimal spelling.
fn number<T: std::str::FromStr>(text: &str) -> Result<T, Malformed> {
    let number = text.parse().ok().filter(|_| !text.starts_with(['0', '+']));
    number.ok_or_else(|| Malformed::expected("a number from 1", text))
}
