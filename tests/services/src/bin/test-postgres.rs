//! Runs PostgreSQL on loopback until standard input closes. Prints the password, then the address of its owner. Each
//! line that it is given becomes a role that can sync, whose address it prints.

use std::io;

use tailproof_services::{PASSWORD, Postgres};

fn main() -> io::Result<()> {
    let server = Postgres::start();
    println!("{PASSWORD}\n{}", server.url("admin"));
    io::stdin().lines().try_for_each(|role| role.map(|role| println!("{}", server.add_role(&role, "tailproof_writer"))))
}
