//! Sound inputs for each parser, for a fuzzer to start from.

use std::fs;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use tailproof_services::corpus;

pub(crate) const ENDINGS: [&str; 6] = [".csv", ".json", ".jsonl", ".xlsx", ".xls", ".ods"];
const LARGEST: usize = 16 << 10;

const TABLES: [(u8, &str); 6] = [
    (0, "Tail,Date,Order,Work\nN101TP,01/05/2026,WO-1,\"Oil,\n\"\"and\"\" filter\"\nn202tp,13/05/2026,WO-2,Tire\n"),
    (0, "sep=;\r\nLog of N101TP\r\n\r\nDate;Time;;Work\r\n;Total;Cycles;\r\n5 Jan 26;1,5;2;Öl\r\nTotal;1,5;2;\r\n"),
    (0, "Aircraft\nReg\tMake\nC-GABC\tCessna\n\nFlights\nDate\tAircraftID\tPIC\n45000\tN1 / N22\tJo Reyes\n"),
    (0, "<h1>Log</h1><table><tr><th>Tail<th colspan=2>Work<tr><td rowspan=2>N1<td>A&amp;B<br>C<tr><td><td>D</table>"),
    (
        1,
        r#"{"count":1,"rows":[{"tail":"N101TP","date":"2026-01-05T23:00:00-08:00","n":12345678901234567890,"a":{"b":[1]}}]}"#,
    ),
    (2, "{\"tail\":\"N101TP\",\"at\":1767225600000}\n{\"tail\":\"N202TP\",\"work\":null}\n"),
];

fn own(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

pub(crate) fn released(name: &str) -> Vec<u8> {
    fs::read(own("formats/1").join(name)).unwrap()
}

pub(crate) static BUNDLE: LazyLock<Vec<(String, Vec<u8>)>> = LazyLock::new(|| {
    let mut zip = zip::ZipArchive::new(Cursor::new(released("bundle.zip"))).unwrap();
    let places = 0..zip.len();
    let read = |place| {
        let (mut file, mut bytes) = (zip.by_index(place).unwrap(), Vec::new());
        file.read_to_end(&mut bytes).unwrap();
        (file.name().unwrap().into_owned(), bytes)
    };
    places.map(read).collect()
});

pub(crate) fn in_bundle(ending: &str) -> &'static [u8] {
    &BUNDLE.iter().find(|(name, _)| name.ends_with(ending)).unwrap().1
}

fn in_corpus(folders: &[&str]) -> Vec<Vec<u8>> {
    let entries = folders.iter().filter_map(|folder| corpus(folder)).flat_map(|folder| fs::read_dir(folder).unwrap());
    let mut paths =
        Vec::from_iter(entries.map(|entry| entry.unwrap().path()).filter(|path| !path.ends_with("cases.json")));
    paths.sort();
    paths.iter().filter_map(|path| fs::read(path).ok()).filter(|bytes| bytes.len() <= LARGEST).collect()
}

pub fn seeds(target: &str) -> Vec<Vec<u8>> {
    let behind = |pick: u8, bytes: &[u8]| [&[pick], bytes].concat();
    let with = |ending, folders| [vec![in_bundle(ending).to_vec()], in_corpus(folders)].concat();
    match target {
        "json" => {
            vec![in_bundle("heads.json").into(), r#"{"é\u0000":[1e21,-0.0,0.1,"\ud83d\ude00",null,true],"":{}}"#.into()]
        }
        "token" => with(".tsr", &["rfc3161"]),
        "ots" => with(".ots", &["ots"]),
        "checkpoint" => with("checkpoint.txt", &[]),
        "bundle" => (0..).zip(BUNDLE.iter()).map(|(pick, (_, bytes))| behind(pick, bytes)).collect(),
        "ledger" => {
            let own = r#"{"aircraftId":"N101TP","records":[{"chainSequence":0,"recordHash":"00","data":{"1":1.5}}]}"#;
            let vendors = ["ledgers/planeconnection", "ledgers/airindex", "ledgers/firsttry", "ledgers/vorion"];
            [vec![own.into()], in_corpus(&vendors)].concat()
        }
        "table" => {
            let workbook =
                |pick: u8| behind(pick, &fs::read(own(&format!("files/log{}", ENDINGS[usize::from(pick)]))).unwrap());
            TABLES.iter().map(|(pick, text)| behind(*pick, text.as_bytes())).chain((3..6).map(workbook)).collect()
        }
        other => panic!("there is no target {other}"),
    }
}
