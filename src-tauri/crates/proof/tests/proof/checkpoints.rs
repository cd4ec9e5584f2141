use tailproof_proof::checkpoint::{Checkpoint, Note};
use tailproof_proof::{Sha384, SigningKey};

fn signed() -> (Checkpoint, String) {
    let key = SigningKey::from_seed(&[1; 32]);
    let checkpoint = Checkpoint {
        workspace: key.public().workspace_id(),
        size: 12,
        root: Sha384::of(b"log"),
        chains: 3,
        heads_root: Sha384::of(b"heads"),
        previous: None,
        time: "2026-03-15T10:30:45.123Z".parse().unwrap(),
    };
    let text = checkpoint.sign(&key);
    (checkpoint, text)
}

#[test]
fn a_note_reads_back_even_with_another_partys_signature() {
    let (checkpoint, text) = signed();
    for text in [text.clone(), text + "— witness.example AAAA\n"] {
        assert_eq!(Note::parse(text.as_bytes()).unwrap().checkpoint, checkpoint);
    }
}

#[test]
fn a_malformed_note_is_refused_by_line() {
    let (_, text) = signed();
    for (from, to, expected) in [
        ("\n12\n", "\n012\n", "line 2"),
        ("\n12\n", "\n0\n", "line 2"),
        ("chains 3", "chains -3", "line 4"),
        ("previous none", "previous AAAA", "line 5"),
        (".123Z", ".123", "line 6"),
        ("— ", "- ", "line 8"),
        ("\n", "\r\n", "six lines"),
    ] {
        let error = Note::parse(text.replace(from, to).as_bytes()).unwrap_err().to_string();
        assert!(error.contains(expected), "{to:?}: {error}");
    }
    assert!((0..text.len()).all(|length| Note::parse(&text.as_bytes()[..length]).is_err()));
}
