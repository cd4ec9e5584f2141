//! The verifier that runs in a browser, in real Chromium with no network, as a second opinion.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

pub(crate) struct Browser(Child, BufReader<ChildStdout>);

impl Browser {
    pub(crate) fn start() -> Self {
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../verifier/tests/judge.js");
        let mut child = Command::new("node").arg(script).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let answers = BufReader::new(child.stdout.take().unwrap());
        Self(child, answers)
    }

    /// What the page displays for a case, as `verifier/tests/page.js` describes one.
    pub(crate) fn judge(&mut self, case: &Value) -> Value {
        writeln!(self.0.stdin.as_mut().unwrap(), "{case}").unwrap();
        let mut answer = String::new();
        self.1.read_line(&mut answer).unwrap();
        serde_json::from_str(&answer).unwrap()
    }

    /// Requires the verdict and the first break of the command line's report.
    #[track_caller]
    pub(crate) fn agrees(&mut self, case: &Value, report: &Value) {
        let gist = |said: &Value| {
            json!([
                said["verdict"],
                said["firstBreak"]["check"],
                said["firstBreak"]["chain"],
                said["firstBreak"]["seq"]
            ])
        };
        let page = self.judge(case);
        assert_eq!(gist(&page), gist(report), "{case}\n{}\n{}", page["summary"], report["summary"]);
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        drop(self.0.stdin.take());
        _ = self.0.wait();
    }
}
