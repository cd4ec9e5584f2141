//! Work orders, with the fields of 14 CFR 43.9, and the later corrections to three of them.

use fastrand::Rng;

use crate::book::{Book, Kind, Table};
use crate::fleet::Airframe;
use crate::people::{INSPECTOR, MECHANICS, Person};
use crate::units::Hours;

#[derive(Default)]
pub(crate) struct Job<'a> {
    pub(crate) description: &'a str,
    pub(crate) category: &'a str,
    pub(crate) ata: u8,
    /// The usual labor, in whole hours.
    pub(crate) labor: u32,
    /// The approved data, where that is not the maintenance manual.
    pub(crate) data: Option<&'a str>,
    pub(crate) discrepancy: &'a str,
    pub(crate) deferral: &'a str,
}

pub(crate) struct WorkOrder {
    pub(crate) number: String,
    pub(crate) mechanic: &'static Person,
}

pub(crate) fn complete(book: &mut Book, rng: &mut Rng, airframe: &Airframe, job: &Job) -> WorkOrder {
    let mechanic = &MECHANICS[rng.u32(..MECHANICS.len() as u32) as usize];
    let manual = format!("{} maintenance manual, chapter {:02}", airframe.model, job.ata);
    let number = book.add(
        Kind::WorkOrder,
        airframe.tail,
        job.description,
        &[
            ("Category", &job.category),
            ("ATA", &format!("{:02}", job.ata)),
            ("Total time", &airframe.total_time),
            ("Total cycles", &airframe.cycles),
            ("Data used", &job.data.unwrap_or(&manual)),
            ("Labor hours", &Hours(rng.u32(job.labor * 8..=job.labor * 13))),
            ("Discrepancy", &job.discrepancy),
            ("MEL deferral cleared", &job.deferral),
            ("Performed by", &mechanic.name),
            ("Return to service signed by", &INSPECTOR.name),
            ("Certificate No", &INSPECTOR.certificate),
            ("Certificate kind", &INSPECTOR.certificate_kind),
        ],
    );
    WorkOrder { number, mechanic }
}

/// Three work orders again, each with one value mended. Times and cycles are left alone, since other files repeat them.
pub(crate) fn corrections(orders: &Table) -> Table {
    type Mend = fn(&str) -> String;
    let mends: [(&str, Mend); 3] = [
        ("Labor hours", |hours| format!("{:.1}", hours.parse::<f64>().unwrap_or_default() + 1.5)),
        ("Performed by", |name| MECHANICS[usize::from(name == MECHANICS[0].name)].name.to_owned()),
        ("Data used", |data| format!("{data}, revision 14")),
    ];
    let column = |name| orders.columns.iter().position(|column| *column == name).expect("a work order column");
    // No other file names the mechanic of a routine service, so these corrections contradict nothing.
    let category = column("Category");
    let latest_services = orders.rows.iter().rev().filter(|row| row[category] == "Servicing").step_by(4);
    let mut rows = Vec::new();
    for (row, (name, mend)) in latest_services.zip(mends) {
        let mut row = row.clone();
        row[column(name)] = mend(&row[column(name)]);
        rows.push(row);
    }
    rows.reverse();
    Table { record_type: orders.record_type, columns: orders.columns.clone(), rows }
}
