//! A bundle's `README.txt`: what it holds, and how to check it.

use tailproof_proof::audit::LIMITS;
use tailproof_proof::bundle::checkpoint_folder;
use tailproof_proof::{Time, count};

use super::anchors::{Carried, Stamped};
use super::plan::Plan;
use crate::{Result, Workspace};

const WIDTH: usize = 88;

pub(super) fn text(
    workspace: &Workspace,
    plan: &Plan,
    last: u64,
    exported_at: Time,
    carried: &Carried,
) -> Result<String> {
    let names: Vec<_> = plan.chains.iter().skip(1).map(|(chain, _)| chain.name.as_str()).collect();
    let (disclosed, withheld) = (count(plan.preview.disclosed, "record"), plan.preview.withheld);
    let mut out = "TAILPROOF BUNDLE\n\n".to_owned();
    for (label, value) in [
        ("Operator", workspace.operator()?),
        ("Fingerprint", workspace.id.fingerprint()),
        ("Exported", exported_at.in_words()),
        ("Chains", names.join(", ")),
        ("Types", plan.scope.types_in_words()),
        ("Dates", plan.scope.dates_in_words()),
        ("Contents", format!("{disclosed} disclosed, {withheld} withheld")),
    ] {
        out += &wrap(&format!("{label:<13}"), &value);
    }
    out += "\n";
    out += &wrap(
        "",
        "This page is a guide, and proves nothing. The evidence is in the other files. A withheld record still shows its type, dates and place in its chain.",
    );

    out += "\nTO READ THE RECORDS\n\n";
    out += &wrap(
        "",
        "report.pdf is for reading and printing. records.csv has every field, for a spreadsheet. The documents are in the folder attachments.",
    );

    out += "\nTO CHECK THE BUNDLE IN A BROWSER\n\n";
    out += &wrap(
        "",
        "Open verify.html, and give it the bundle's ZIP file. It needs no network, and installs nothing. The operator could have changed the copy in this bundle, so the one to trust is a copy that you got another way.",
    );

    out += "\nTO CHECK IT WITH TAILPROOF\n\n";
    out += &wrap(
        "",
        "Use a copy of Tailproof that did not come with this bundle. It needs no network. Ask the operator for their fingerprint by another route, and give it as FINGERPRINT.",
    );
    out += "\n    tailproof verify-bundle BUNDLE.zip --signer \"FINGERPRINT\"\n";

    if !plan.preview.timestamped {
        out += "\n";
        out += &wrap("", "This bundle is UNPROVEN: its newest records have no trusted timestamp.");
    }
    if !carried.tokens.is_empty() {
        out += "\nTO CHECK THE TIME WITH OPENSSL\n\n";
        out += &wrap(
            "",
            "Unpack the bundle and run these in its folder. Each should end with \"Verification: OK\". For ROOT.pem, give the path of your own copy of the root certificate that is named, kept outside the folder. A root that came with the bundle would prove nothing.",
        );
    }
    carried.tokens.iter().for_each(|stamp| out += &stamp.instructions(last));
    out += &blockchains(carried, &checkpoint_folder(last));

    out += "\nWHAT THIS DOES NOT PROVE\n\n";
    LIMITS.iter().for_each(|limit| out += &wrap("- ", limit));
    Ok(out)
}

fn blockchains(carried: &Carried, folder: &str) -> String {
    let mut out = String::new();
    if let Some(blocks) = &carried.blocks {
        let state = match blocks.first_key_value() {
            Some((height, header)) => format!(
                "The proof leads to block {height}, whose hash should be {}. Compare that with a block explorer, or give Tailproof two of them with --esplora.",
                header.block_hash()
            ),
            None => "The proof was still waiting for a Bitcoin block, and \"ots upgrade\" can complete it.".to_owned(),
        };
        out += "\nTO CHECK THE TIME ON BITCOIN\n\n";
        out += &wrap(
            "",
            &format!(
                "{state} Run the OpenTimestamps client on a COPY of the folder: it may rewrite the file, and the bundle would then read as altered."
            ),
        );
        out += &format!("\n    ots verify {folder}checkpoint.txt.ots\n");
    }
    for (chain_id, receipt) in &carried.receipts {
        out += "\nTO CHECK THE TIME ON AN EVM CHAIN\n\n";
        out += &wrap(
            "",
            &format!(
                "Find this transaction in a block explorer for {}, or give Tailproof a node with --rpc. It should hold the digest that the command prints. Use the time of its block, and not one that the contract states.",
                tailproof_proof::evm::chain_name(*chain_id)
            ),
        );
        out += "\n";
        receipt.facts().iter().for_each(|(name, value)| out += &wrap(&format!("    {name:<13}"), value));
        out += &format!("\n    sha256sum {folder}checkpoint.txt\n");
    }
    out
}

impl Stamped {
    fn instructions(&self, size: u64) -> String {
        let root = match self.root.public_root() {
            Some(name) => {
                format!("The root is \"{name}\", from the authority's site or your system's certificate store.")
            }
            None => format!(
                "The root is \"{}\", which is not one that Tailproof knows. Get it from that authority, and give it to Tailproof too, with --trust. Its SHA-256 fingerprint should be {}",
                self.root.name(),
                self.root.fingerprint(),
            ),
        };
        let worth = if self.trusted { "" } else { " It is signed with SHA-1, so it only corroborates." };
        let (stem, folder, seconds) = (&self.stem, checkpoint_folder(size), self.time.0.as_second());
        format!(
            "\n{}\n    openssl ts -verify -data {folder}checkpoint.txt -in {folder}{stem}.tsr -untrusted {folder}{stem}.pem -attime {seconds} -CAfile ROOT.pem\n",
            wrap("", &format!("Stamped on {}.{worth} {root}", self.time.in_words())),
        )
    }
}

/// Fills lines under a hanging label. Line breaks and control characters in a user's text become spaces, so that
/// a name cannot pose as part of the instructions.
fn wrap(label: &str, text: &str) -> String {
    let mut lines = vec![label.to_owned()];
    for word in text.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty()) {
        match lines.last_mut() {
            Some(line) if line.len() == label.len() => *line += word,
            Some(line) if line.chars().count() + word.chars().count() < WIDTH => *line += &format!(" {word}"),
            _ => lines.push(" ".repeat(label.len()) + word),
        }
    }
    lines.join("\n") + "\n"
}
