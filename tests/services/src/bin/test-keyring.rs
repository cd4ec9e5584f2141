//! Runs a private session bus with an unlocked GNOME Keyring until standard input closes. Prints the bus's address.

use std::io;

fn main() -> io::Result<()> {
    let keyring = tailproof_services::Keyring::start();
    println!("{}", keyring.bus);
    io::copy(&mut io::stdin(), &mut io::sink()).map(drop)
}
