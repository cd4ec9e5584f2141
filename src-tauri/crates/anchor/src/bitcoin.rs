//! Bitcoin block headers, from the user's own node or from Esplora sources that agree.

use tailproof_ledger::anchors::Setback;
use tailproof_ledger::anchors::SetbackKind::{Faulted, Unreachable};
use tailproof_proof::ots::Header;

use crate::http::Fetched;
use crate::{Service, Services};

pub(crate) const ONE_SOURCE: &str = "only one source was asked, and it takes two to place it on the main chain";

pub(crate) struct Found {
    pub(crate) header: Header,
    /// Whether it is known to be on the main chain.
    pub(crate) is_agreed: bool,
}

pub(crate) async fn header(height: u64, services: &Services) -> Result<Found, Setback> {
    if let Some(node) = &services.bitcoin_core {
        return from_core(node, height, services)
            .await
            .map(|header| Found { header, is_agreed: true })
            .map_err(blame(node));
    }
    let (mut headers, mut setback) = (Vec::new(), Unreachable.because("there is no source of Bitcoin headers to ask"));
    for source in &services.esplora {
        let paths = (format!("block-height/{height}"), |hash: &str| format!("block/{hash}/header"));
        match by_height(source, height, paths, services).await {
            Ok(header) => headers.push(header),
            Err(failed) => setback = blame(source)(failed),
        }
    }
    match headers[..] {
        [first, ..] if headers.iter().any(|other| *other != first) => {
            Err(Faulted.because(format!("the header sources disagree about block {height}")))
        }
        [header, _, ..] => Ok(Found { header, is_agreed: true }),
        [header] if services.esplora.len() == 1 => Ok(Found { header, is_agreed: false }),
        _ => Err(setback),
    }
}

fn blame(source: &Service) -> impl Fn(Setback) -> Setback {
    |mut setback| {
        setback.reason = format!("{} gave no header, as {}", source.name, setback.reason);
        setback
    }
}

async fn text(source: &Service, path: &str, services: &Services) -> Result<String, Setback> {
    match services.net.get(&source.path(path), 16 << 10).await? {
        Fetched::Found(bytes) => Ok(String::from_utf8_lossy(&bytes).trim().to_owned()),
        Fetched::NotFound(_) => Err(Faulted.because("it answered HTTP 404")),
    }
}

/// Gives a clause on what it answered.
pub(crate) async fn try_source(source: &Service, is_core: bool, services: &Services) -> Result<String, Setback> {
    if is_core {
        return require_main_chain(source, services).await.map(|()| "it is a node of Bitcoin's main chain".to_owned());
    }
    let height: Option<u64> = text(source, "blocks/tip/height", services).await?.parse().ok();
    height
        .map(|height| format!("its newest block is {height}"))
        .ok_or_else(|| Faulted.because("its reply is not a block's height"))
}

async fn require_main_chain(node: &Service, services: &Services) -> Result<(), Setback> {
    let info: serde_json::Value =
        serde_json::from_str(&text(node, "rest/chaininfo.json", services).await?).unwrap_or_default();
    (info["chain"] == "main").then_some(()).ok_or_else(|| Faulted.because("it is not a node of Bitcoin's main chain"))
}

async fn from_core(node: &Service, height: u64, services: &Services) -> Result<Header, Setback> {
    require_main_chain(node, services).await?;
    // The older form of the second path, which every version takes.
    by_height(
        node,
        height,
        (format!("rest/blockhashbyheight/{height}.hex"), |hash: &str| format!("rest/headers/1/{hash}.hex")),
        services,
    )
    .await
}

/// `paths` are those of the block's hash, and then of its header.
async fn by_height(
    source: &Service,
    height: u64,
    paths: (String, impl Fn(&str) -> String),
    services: &Services,
) -> Result<Header, Setback> {
    let hash = text(source, &paths.0, services).await?;
    if !hex::decode(&hash).is_ok_and(|bytes| bytes.len() == 32) {
        return Err(Faulted.because("its reply is not a block hash"));
    }
    let header =
        hex::decode(text(source, &paths.1(&hash), services).await?).ok().and_then(|bytes| Header::parse(&bytes).ok());
    let header = header.filter(|header| header.block_hash().eq_ignore_ascii_case(&hash) && header.meets_its_target());
    header.ok_or_else(|| Faulted.because(format!("its reply is not the mined header of block {height}")))
}
