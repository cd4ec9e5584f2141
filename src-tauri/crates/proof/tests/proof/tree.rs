use serde_json::Value;
use sha2::Digest;
use tailproof_proof::Sha384;
use tailproof_proof::tree::{Edge, Hash, MemoryTree, Subtrees, check_consistency, check_inclusion};

use crate::{corpus_json, unhex};

/// Of any length, as some vectors give a hash of the wrong one.
#[derive(Debug, Clone, PartialEq)]
struct Sha256(Vec<u8>);

impl AsRef<[u8]> for Sha256 {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl Hash for Sha256 {
    fn digest(parts: &[&[u8]]) -> Self {
        Self(sha2::Sha256::digest(parts.concat()).to_vec())
    }
}

#[test]
fn the_public_vectors_get_their_answers() {
    let Some(vectors) = corpus_json("rfc6962/rfc6962.json") else { return };
    let hash = |value: &Value| Sha256(unhex(value));
    let list = |value: &Value| value.as_array().into_iter().flatten().map(hash).collect::<Vec<_>>();
    let number = |value: &Value| value.as_u64().unwrap();

    let leaves: Vec<_> = list(&vectors["leaves"]).iter().map(|data| Sha256::leaf(&data.0)).collect();
    assert_eq!(leaves, list(&vectors["leaf_hashes"]));
    let tree: MemoryTree<_> = leaves.into_iter().collect();
    assert_eq!(Vec::from_iter((0..=8).map(|size| tree.root(size).unwrap())), list(&vectors["roots"]));

    let (inclusion, consistency) =
        (vectors["inclusion"].as_array().unwrap(), vectors["consistency"].as_array().unwrap());
    assert!(!inclusion.is_empty() && !consistency.is_empty());
    for case in inclusion {
        let (index, size) = (number(&case["leafIdx"]), number(&case["treeSize"]));
        let holds = check_inclusion(&hash(&case["leafHash"]), index, size, &list(&case["proof"]), &hash(&case["root"]));
        // The product's digests are fixed arrays, so there a leaf of the wrong length is refused as it is read.
        let is_digest = unhex(&case["leafHash"]).len() == 32;
        assert_eq!(is_digest && holds, case["wantErr"] == false, "inclusion {}", case["name"]);
    }
    for case in consistency {
        let (old, new) = (number(&case["size1"]), number(&case["size2"]));
        let holds = check_consistency(old, &hash(&case["root1"]), new, &hash(&case["root2"]), &list(&case["proof"]));
        assert_eq!(holds, case["wantErr"] == false, "consistency {}", case["name"]);
    }
}

/// RFC 6962 §2.1, as it is written. It judges the fast code.
mod literal {
    use tailproof_proof::Sha384;

    fn split(count: usize) -> usize {
        count.next_power_of_two() / 2
    }

    pub(super) fn root(leaves: &[Sha384]) -> Sha384 {
        match leaves {
            [] => Sha384::of(&[]),
            [leaf] => *leaf,
            _ => {
                let (left, right) = leaves.split_at(split(leaves.len()));
                Sha384::of(&[&[1][..], &root(left).0, &root(right).0].concat())
            }
        }
    }

    pub(super) fn path(m: usize, leaves: &[Sha384]) -> Vec<Sha384> {
        let (left, right) = leaves.split_at(split(leaves.len()));
        match leaves.len() {
            1 => Vec::new(),
            _ if m < left.len() => [path(m, left), vec![root(right)]].concat(),
            _ => [path(m - left.len(), right), vec![root(left)]].concat(),
        }
    }

    pub(super) fn subproof(m: usize, leaves: &[Sha384], whole: bool) -> Vec<Sha384> {
        let (left, right) = leaves.split_at(split(leaves.len()));
        match m == leaves.len() {
            true => Vec::from_iter((!whole).then(|| root(leaves))),
            _ if m <= left.len() => [subproof(m, left, whole), vec![root(right)]].concat(),
            _ => [subproof(m - left.len(), right, false), vec![root(left)]].concat(),
        }
    }
}

fn leaves(count: u8) -> Vec<Sha384> {
    (0..count).map(|n| Sha384::leaf(&[n])).collect()
}

#[test]
fn every_root_and_proof_of_every_small_tree_is_the_literal_one() {
    let all = leaves(40);
    let (tree, mut edge) = (all.iter().copied().collect::<MemoryTree<_>>(), Edge::empty());
    for size in 1..=all.len() as u64 {
        let leaves = &all[..size as usize];
        for (level, completed) in (0..).zip(edge.push(leaves[leaves.len() - 1])) {
            assert_eq!(Ok(completed), tree.subtree(level, (size >> level) - 1));
        }
        let root = literal::root(leaves);
        assert_eq!([tree.root(size).unwrap(), edge.root(), Edge::load(&tree, size).unwrap().root()], [root; 3]);
        for (index, leaf) in (0..).zip(leaves) {
            let (path, proof) =
                (tree.prove_inclusion(index, size).unwrap(), tree.prove_consistency(index + 1, size).unwrap());
            assert_eq!(path, literal::path(index as usize, leaves));
            assert_eq!(proof, literal::subproof(index as usize + 1, leaves, true));
            assert!(check_inclusion(leaf, index, size, &path, &root));
            assert!(check_consistency(index + 1, &tree.root(index + 1).unwrap(), size, &root, &proof));
        }
    }
}

/// The list with each bit flipped in turn, then one item short, then one too long.
fn spoiled(hashes: &[Sha384]) -> Vec<Vec<Sha384>> {
    let flip = |bit: usize| {
        let mut copy = hashes.to_vec();
        copy[bit / 384].0[bit % 384 / 8] ^= 1 << (bit % 8);
        copy
    };
    let short = (hashes.len() > 2).then(|| hashes[..hashes.len() - 1].to_vec());
    (0..hashes.len() * 384).map(flip).chain(short).chain([[hashes, &hashes[..1]].concat()]).collect()
}

#[test]
fn no_proof_survives_a_flipped_bit_or_a_wrong_length() {
    let all = leaves(7);
    let tree: MemoryTree<_> = all.iter().copied().collect();
    for (size, index) in (1..=7).flat_map(|size| (0..size).map(move |index| (size, index))) {
        let root = tree.root(size).unwrap();
        let inclusion = [vec![all[index as usize], root], tree.prove_inclusion(index, size).unwrap()].concat();
        assert!(!spoiled(&inclusion).iter().any(|bad| check_inclusion(&bad[0], index, size, &bad[2..], &bad[1])));
        assert!(
            !(0..9).any(|other| other != index && check_inclusion(&inclusion[0], other, size, &inclusion[2..], &root))
        );

        let consistency =
            [vec![tree.root(index + 1).unwrap(), root], tree.prove_consistency(index + 1, size).unwrap()].concat();
        assert!(!spoiled(&consistency).iter().any(|bad| check_consistency(
            index + 1,
            &bad[0],
            size,
            &bad[1],
            &bad[2..]
        )));
    }
}
