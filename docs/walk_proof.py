"""Walks a record's proof to its checkpoint's root, and saves the checkpoint and its evidence.

Usage: python3 walk_proof.py http://127.0.0.1:8461 RECORD_HASH
"""

import base64
import hashlib
import json
import sys
from pathlib import Path
from urllib.request import urlopen


def sha384(data: bytes) -> bytes:
    return hashlib.sha384(data).digest()


def root_of(record: bytes, index: int, size: int, path: list[str]) -> bytes | None:
    """The path has a sibling for each level at which the node has one."""
    node, last, siblings = sha384(b"\0" + record), size - 1, [bytes.fromhex(step) for step in path]
    while last > 0 and siblings:
        if index % 2 == 1:
            node = sha384(b"\1" + siblings.pop(0) + node)
        elif index < last:
            node = sha384(b"\1" + node + siblings.pop(0))
        index, last = index // 2, last // 2
    return node if index == last == 0 and not siblings else None


server, wanted = sys.argv[1], bytes.fromhex(sys.argv[2])
with urlopen(f"{server}/api/provenance/record?hash={wanted.hex()}") as reply:
    proof = json.load(reply)

entry = json.dumps(proof["entry"], sort_keys=True, separators=(",", ":"), ensure_ascii=False)
before = f"{proof['previous']}:" if proof["previous"] else ""
if sha384((before + entry).encode()) != wanted:
    sys.exit("The entry does not have that hash.")

origin, size, root = proof["checkpoint"].split("\n")[:3]
index, signed = proof["index"], base64.b64decode(root)
if not 0 <= index < int(size) or root_of(wanted, index, int(size), proof["path"]) != signed:
    sys.exit("The path does not lead to the checkpoint's root.")
print(f"It is record {index} of {size} in {origin!r}, under the root {signed.hex()}")

Path("checkpoint.txt").write_bytes(proof["checkpoint"].encode())
for number, item in enumerate(proof["anchor"]["evidence"], 1):
    ending = {"rfc3161": "tsr", "ots": "ots"}.get(item["layer"], "json")
    Path(f"evidence-{number}.{ending}").write_bytes(base64.b64decode(item["bytes"]))
print("No time is proven until you check an evidence file against checkpoint.txt.")
