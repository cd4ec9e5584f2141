#[path = "../../git_sha.rs"]
mod git_sha;

fn main() {
    git_sha::export();
}
