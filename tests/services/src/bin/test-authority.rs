//! Runs a timestamp authority on loopback until standard input closes. Prints its address, then its root's path.

use std::io;

use tailproof_services::{Authority, Behaviour};

fn main() -> io::Result<()> {
    let authority = Authority::start(Behaviour::Honest);
    println!("{}\n{}", authority.url, authority.root.display());
    io::copy(&mut io::stdin(), &mut io::sink()).map(drop)
}
