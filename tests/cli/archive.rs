//! The cold archive, in a folder and on an S3 server.

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};

use rand::{Rng, SeedableRng};
use serde_json::{Value, json};
use tailproof_services::{Authority, Behaviour, Relay};

use crate::desk::{Desk, each, python};

const KEYS: [(&str, &str); 3] =
    [("AWS_ACCESS_KEY_ID", "made-up"), ("AWS_SECRET_ACCESS_KEY", "made-up"), ("AWS_EC2_METADATA_DISABLED", "true")];

/// Moto, with the bucket `cold` under object lock.
struct S3 {
    port: u16,
    process: Child,
}

impl S3 {
    fn start() -> Self {
        let mut process = python("moto_server")
            .args(["--host", "127.0.0.1", "--port", "0"])
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut lines = BufReader::new(process.stderr.take().unwrap()).lines().map_while(Result::ok);
        let port =
            lines.find_map(|line| line.split_once("Running on http://127.0.0.1:")?.1.trim().parse().ok()).unwrap();
        std::thread::spawn(move || lines.count());
        let this = Self { port, process };
        this.ask("s3.create_bucket(Bucket='cold', ObjectLockEnabledForBucket=True)['Location']");
        this
    }

    /// The value of an expression, by Amazon's own client.
    fn ask(&self, expression: &str) -> Value {
        let script = format!(
            "import boto3, json; s3 = boto3.client('s3', 'us-east-1', endpoint_url='http://127.0.0.1:{}'); print(json.dumps({expression}))",
            self.port
        );
        let output = python("python").args(["-c", &script]).envs(KEYS).output().unwrap();
        serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&output.stderr)))
    }

    /// How many objects it has, and how many uploads that are neither finished nor given up.
    fn holdings(&self) -> Value {
        self.ask("[s3.list_objects_v2(Bucket='cold')['KeyCount'], len(s3.list_multipart_uploads(Bucket='cold').get('Uploads', []))]")
    }
}

impl Drop for S3 {
    fn drop(&mut self) {
        _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

fn two_years() -> (Desk, Authority) {
    let desk = Desk::new();
    desk.import("work_order", "Tail,Date,Work\nN101TP,2023-03-31,Oil\nN101TP,2024-02-01,Tire\n,2024-12-31,Hangar\nN101TP,2099-01-01,Not yet\n");
    desk.import("safety_report", "Tail,Date,Work\nN202TP,2024-02-29,Bird\n");
    (desk, Authority::start(Behaviour::Honest))
}

fn logged(desk: &Desk) -> u64 {
    desk.count("records WHERE chain = 1 AND type = 'archived'")
}

#[test]
fn each_closed_period_is_archived_once_and_again_when_it_gains_a_record() {
    let ((desk, authority), words) = (two_years(), ["archive", "--to", "shelf"]);
    desk.refuses(&words, &["shelf"]);
    desk.write("shelf/notes.txt", "mine");
    let due = |period| desk.json(0, &[&words[..], &["--dry-run", "--period", period]].concat())["due"].take();
    assert_eq!(
        [due("quarter"), due("month")],
        [json!(["2023-Q1", "2024-Q1", "2024-Q4"]), json!(["2023-03", "2024-02", "2024-12"])]
    );
    desk.refuses(&words, &["no trusted timestamp"]);

    let archive = || (desk.anchor(&authority, 0), desk.trusting(&authority, 0, &words)["archived"].take()).1;
    let first = archive();
    assert_eq!([each(&first, "period"), each(&first, "records")], [json!(["2023", "2024"]), json!([1, 3])]);
    assert_eq!(archive(), json!([]));
    desk.json(0, &["record", "correct", "N101TP", "1", "--reason", "Wrong year", "--date", "2099-02-02"]);
    let second = archive();
    assert_eq!([each(&second, "period"), each(&second, "records")], [json!(["2023"]), json!([2])]);
    for one in [&first[0], &first[1], &second[0]] {
        desk.trusting(&authority, 0, &["verify-bundle", &format!("shelf/{}", one["file"].as_str().unwrap())]);
    }
    assert_eq!(logged(&desk), 3);

    desk.write("scan.pdf", "scan");
    desk.json(0, &["record", "attach", "N101TP", "4", "scan.pdf"]);
    desk.anchor(&authority, 0);
    std::fs::rename(desk.path("workspace/files"), desk.path("aside")).unwrap();
    assert_eq!(each(&desk.trusting(&authority, 3, &words)["archived"], "period"), json!(["2023"]));
    assert_eq!(archive(), json!([]));
    std::fs::rename(desk.path("aside"), desk.path("workspace/files")).unwrap();
    assert_eq!(each(&archive(), "complete"), json!([true]));
}

#[test]
fn an_upload_that_fails_or_comes_back_changed_does_not_count() {
    let ((mut desk, authority), s3) = (two_years(), S3::start());
    let (relay, mut scan) = (Relay::to(s3.port), vec![0; 18 << 20]);
    rand::rngs::SmallRng::seed_from_u64(1).fill_bytes(&mut scan);
    desk.write("scan.pdf", scan);
    desk.json(0, &["record", "attach", "N101TP", "2", "scan.pdf"]);
    desk.anchor(&authority, 0);
    let endpoint = format!("http://127.0.0.1:{}", relay.port);
    let words = [
        "archive",
        "--to",
        "s3://cold/example air/",
        "--endpoint",
        &endpoint,
        "--trust",
        authority.root.to_str().unwrap(),
    ];
    desk.refuses(&words, &["AWS_ACCESS_KEY_ID"]);
    desk.env.extend(KEYS.map(|(name, value)| (name, value.to_owned())));
    desk.refuses(&["archive", "--to", "s3://absent", "--endpoint", &endpoint], &["bucket does not exist"]);
    desk.refuses(
        &["archive", "--to", "s3://cold", "--endpoint", &endpoint.replace("//", "//:secret@")],
        &["no user or password"],
    );

    // The small year goes up whole, and the large one is cut in its second part.
    relay.allow(12 << 20);
    assert_eq!(desk.refuses(&words, &["s3://cold", "run this again"]), "remote");
    assert_eq!((s3.holdings(), logged(&desk)), (json!([1, 0]), 1));
    relay.allow(i64::MAX);
    relay.spoil();
    desk.refuses(&words, &["2024", "did not come back"]);
    assert_eq!(logged(&desk), 1);

    let archived = desk.json(0, &words)["archived"].take();
    assert_eq!((each(&archived, "period"), s3.holdings(), logged(&desk)), (json!(["2024"]), json!([3, 0]), 2));
    s3.ask(&format!(
        "s3.download_file('cold', 'example air/' + {}, {})",
        archived[0]["file"],
        json!(desk.path("got.zip"))
    ));
    desk.trusting(&authority, 0, &["verify-bundle", "got.zip"]);
}
