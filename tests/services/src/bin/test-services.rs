//! Runs services for every layer on loopback, until standard input closes.
//!
//! It prints `NAME=value` lines and then an empty one. Each line of input is an address to fund, and is answered.
//! The argument is how many seconds a Bitcoin block takes; an EVM block is final in about half of that.

use std::sync::Arc;
use std::time::Duration;

use tailproof_services::{Anvil, Authority, Behaviour, Calendar};

fn main() {
    let seconds: u32 = std::env::args().nth(1).and_then(|seconds| seconds.parse().ok()).unwrap_or(40);
    let once = |behaviour| Authority::start(Behaviour::Once(Box::new(behaviour)));
    let (good, flaky, brief) =
        (Authority::start(Behaviour::Honest), once(Behaviour::Status(403)), once(Behaviour::ShortLived));
    let anvil = Anvil::start(80002, &["--block-time", "1", "--slots-in-an-epoch", &(seconds / 4).max(1).to_string()]);
    let calendar = Arc::new(Calendar::start());

    for (name, authority) in [("GOOD", &good), ("FLAKY", &flaky), ("BRIEF", &brief)] {
        println!("{name}_TSA={}\n{name}_ROOT={}", authority.url, authority.root.display());
    }
    let [first, second] = &calendar.sources;
    println!(
        "POOL={}\nCALENDAR={}\nESPLORA_1={}\nESPLORA_2={}\nRPC={}\n",
        calendar.pool.url, calendar.own.url, first.url, second.url, anvil.url
    );

    std::thread::spawn(move || {
        loop {
            calendar.mine_after(seconds);
            std::thread::sleep(Duration::from_millis(200));
        }
    });
    for address in std::io::stdin().lines().map_while(Result::ok) {
        anvil.set_balance(address.trim(), 5);
        println!("funded");
    }
}
