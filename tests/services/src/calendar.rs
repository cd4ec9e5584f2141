//! An OpenTimestamps calendar with its pool, and a make-believe Bitcoin for it to write to.
//!
//! The bytes are written here by hand, so that the product's codec is not judged by itself.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use sha2::{Digest, Sha256};

use crate::{Behaviour, Request, Server};

type Answer = fn(&mut World, &Request, bool) -> Option<(u16, Vec<u8>)>;

const FIRST_HEIGHT: u32 = 900_000;
const PENDING: [u8; 9] = [0x00, 0x83, 0xdf, 0xe3, 0x0d, 0x2e, 0xf9, 0x0c, 0x8e];
const BITCOIN: [u8; 9] = [0x00, 0x05, 0x88, 0x96, 0x0d, 0x73, 0xd7, 0x19, 0x01];
const SHA256: u8 = 0x08;
const APPEND: u8 = 0xf0;
const PREPEND: u8 = 0xf1;
/// What a real calendar says, in turn, before it has a proof.
const NOT_YET: [&str; 3] = [
    "Not found",
    "Pending confirmation in Bitcoin blockchain",
    "Timestamped by transaction 00ff; waiting for 6 confirmations",
];

struct Commitment {
    at: u32,
    polls: usize,
    height: Option<u32>,
}

#[derive(Default)]
struct World {
    uri: String,
    commitments: BTreeMap<Vec<u8>, Commitment>,
    headers: Vec<Vec<u8>>,
}

pub struct Calendar {
    /// Takes digests, and cannot upgrade.
    pub pool: Server,
    /// The address in the pending attestations.
    pub own: Server,
    /// Each speaks both Esplora's API and Bitcoin Core's REST.
    pub sources: [Server; 2],
    world: Arc<Mutex<World>>,
}

fn now() -> u32 {
    jiff::Timestamp::now().as_second() as u32
}

fn double_hash(bytes: &[u8]) -> Vec<u8> {
    Sha256::digest(Sha256::digest(bytes)).to_vec()
}

fn counted(bytes: &[u8]) -> Vec<u8> {
    [&[bytes.len() as u8], bytes].concat()
}

fn block_hash(header: &[u8]) -> String {
    hex::encode(Vec::from_iter(double_hash(header).into_iter().rev()))
}

/// A header that meets the easiest target there is.
pub fn cheap_header(root: &[u8], time: u32) -> Vec<u8> {
    let with = |nonce: u32| {
        [&[2, 0, 0, 0][..], &[0; 32], root, &time.to_le_bytes(), &0x207f_ffff_u32.to_le_bytes(), &nonce.to_le_bytes()]
            .concat()
    };
    (0..1000).map(with).find(|header| double_hash(header)[31] < 0x7f).unwrap()
}

impl Calendar {
    pub fn start() -> Self {
        let world = Arc::<Mutex<World>>::default();
        let serve = |answer: Answer| {
            let world = world.clone();
            Server::start(move |request, behaviour| {
                answer(&mut world.lock().unwrap(), request, matches!(behaviour, Behaviour::OtherDigest))
                    .unwrap_or((404, b"Not found".into()))
            })
        };
        let own = serve(|world, request, lies| world.submit(request, lies).or_else(|| world.upgrade(request, lies)));
        world.lock().unwrap().uri = own.url.trim_end_matches('/').to_owned();
        Self { pool: serve(World::submit), own, sources: [serve(World::source), serve(World::source)], world }
    }

    /// Gives a block to each commitment that has waited this many seconds.
    pub fn mine_after(&self, seconds: u32) {
        let World { commitments, headers, .. } = &mut *self.world.lock().unwrap();
        for (message, commitment) in
            commitments.iter_mut().filter(|(_, one)| one.height.is_none() && one.at + seconds <= now())
        {
            commitment.height = Some(FIRST_HEIGHT + headers.len() as u32);
            headers.push(cheap_header(&double_hash(&[b"tx", &message[..]].concat()), now()));
        }
    }
}

impl World {
    fn submit(&mut self, request: &Request, lies: bool) -> Option<(u16, Vec<u8>)> {
        (request.path == "/digest" && request.body.len() <= 64).then_some(())?;
        let (at, salt, mac) = (now(), (self.commitments.len() as u64).to_be_bytes(), [7; 8]);
        let digest = if lies { &b"some other digest"[..] } else { &request.body };
        let message = [&at.to_be_bytes()[..], &Sha256::digest([digest, &salt].concat()), &mac].concat();
        self.commitments.insert(message, Commitment { at, polls: 0, height: None });
        let steps = [
            &[APPEND][..],
            &counted(&salt),
            &[SHA256, PREPEND],
            &counted(&at.to_be_bytes()),
            &[APPEND],
            &counted(&mac),
        ]
        .concat();
        Some((200, [&steps[..], &PENDING, &counted(&counted(self.uri.as_bytes()))].concat()))
    }

    fn upgrade(&mut self, request: &Request, lies: bool) -> Option<(u16, Vec<u8>)> {
        let commitment = self.commitments.get_mut(&hex::decode(request.path.strip_prefix("/timestamp/")?).ok()?)?;
        commitment.polls += 1;
        let Some(height) = commitment.height else { return Some((404, NOT_YET[(commitment.polls - 1).min(2)].into())) };
        let height = [height as u8 | 0x80, (height >> 7) as u8 | 0x80, (height >> 14) as u8];
        Some((
            200,
            [
                &[PREPEND][..],
                &counted(if lies { b"xx" } else { b"tx" }),
                &[SHA256, SHA256],
                &BITCOIN,
                &counted(&height),
            ]
            .concat(),
        ))
    }

    fn source(&mut self, request: &Request, lies: bool) -> Option<(u16, Vec<u8>)> {
        // A liar has the same roots, a year earlier.
        let told = |header: &Vec<u8>| if lies { cheap_header(&header[36..68], 1_700_000_000) } else { header.clone() };
        let text = match Vec::from_iter(request.path.trim_end_matches(".hex").split('/').skip(1))[..] {
            ["rest", "chaininfo.json"] => r#"{"chain":"main"}"#.to_owned(),
            ["block-height", height] | ["rest", "blockhashbyheight", height] => {
                block_hash(&told(self.headers.get(height.parse::<u32>().ok()?.checked_sub(FIRST_HEIGHT)? as usize)?))
            }
            ["blocks", "tip", "height"] => (FIRST_HEIGHT as usize + self.headers.len() - 1).to_string(),
            ["block", hash, "header"] | ["rest", "headers", "1", hash] => {
                hex::encode(self.headers.iter().map(told).find(|one| block_hash(one) == hash)?)
            }
            _ => return None,
        };
        Some((200, text.into()))
    }
}
