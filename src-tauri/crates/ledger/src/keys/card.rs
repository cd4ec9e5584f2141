//! The workspace's fingerprint on one page, to print, sign and hand over ahead of any bundle.

use std::path::Path;

use crate::disk::write_for_user;
use crate::print::{BODY, NAVY, SMALL, Sheet, Style, TITLE, WASH, cell};
use crate::{Result, Workspace};

impl Workspace {
    pub fn print_fingerprint(&self, out: &Path) -> Result<()> {
        let (mut sheet, operator) = (Sheet::new(), self.operator()?);
        let large = |fingerprint: &str| cell(Style { size: 19.0, ..BODY.fixed() }, fingerprint);
        sheet.text(BODY.bold().soft(), "TAILPROOF WORKSPACE FINGERPRINT");
        sheet.text(TITLE, &operator);
        sheet.gap(8.0);
        sheet.panel(&large(&self.id.fingerprint()), WASH, NAVY);
        sheet.text(BODY, "Every bundle of our records shows this fingerprint. Compare all eight groups. A bundle that shows another was not made in our workspace, whatever name it carries.");
        sheet.text(BODY, "Take this page only from a person whom you know to speak for us, and apart from any bundle. The fingerprint is not a secret, and it stays the same when we change keys.");

        let keys = self.keys()?;
        for key in keys.iter().filter(|key| !key.endorsed) {
            sheet.heading(13.0, "A key that replaced a lost one");
            sheet.text(
                BODY,
                &format!(
                    "It was added on {}. When you verify a bundle, give this fingerprint too.",
                    key.added_at.in_words()
                ),
            );
            sheet.panel(&large(&key.fingerprint), WASH, NAVY);
        }
        sheet.heading(13.0, "Keys");
        sheet.table(&[("Name", 0.0), ("Fingerprint", 206.0), ("Added", 112.0), ("State", 60.0)], "Keys");
        for key in &keys {
            sheet.row(&[
                cell(SMALL, &key.name),
                cell(SMALL.fixed(), &key.fingerprint),
                cell(SMALL, key.added_at.in_words()),
                cell(SMALL, key.state.word()),
            ]);
        }
        for label in ["Given by", "Signature", "Date"] {
            sheet.gap(26.0);
            sheet.fact(label, 70.0, &cell(BODY.soft(), "_".repeat(60)));
        }
        let title = format!("Fingerprint of {operator}");
        write_for_user(out, &sheet.finish(&title, &format!("Printed on {}", crate::now().in_words()))?)
    }
}
