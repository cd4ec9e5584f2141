//! A defect from write-up to repair: the discrepancy, any MEL deferral, the work order and the parts exchanged.

use fastrand::Rng;
use jiff::civil::Date;

use crate::book::{Book, Field, Kind};
use crate::defects::{DEFECTS, Defect, Relief};
use crate::fleet::Airframe;
use crate::people::INSPECTOR;
use crate::shop::{self, Job, WorkOrder};
use crate::units::add_days;

struct OpenDefect {
    /// Its place in [`DEFECTS`].
    index: usize,
    discrepancy: String,
    deferral: Option<String>,
    repair_on: Date,
}

/// The defects of one aircraft.
pub(crate) struct DefectLog {
    /// Each is drawn at most once, so the aircraft's history does not repeat itself.
    to_come: Vec<usize>,
    open: Vec<OpenDefect>,
}

impl DefectLog {
    pub(crate) fn new(airframe: &Airframe) -> Self {
        let to_come = (0..DEFECTS.len()).filter(|index| airframe.is(DEFECTS[*index].types)).collect();
        Self { to_come, open: Vec::new() }
    }

    pub(crate) fn grounds_aircraft(&self) -> bool {
        self.open.iter().any(|defect| defect.deferral.is_none())
    }

    /// The numbers of the open deferrals, as a release lists them.
    pub(crate) fn deferrals(&self) -> String {
        self.open.iter().filter_map(|defect| defect.deferral.as_deref()).collect::<Vec<_>>().join("; ")
    }

    /// Writes up a defect found on the given flight, and defers it if the MEL allows.
    pub(crate) fn write_up(&mut self, book: &mut Book, rng: &mut Rng, airframe: &Airframe, flight_log: &str) {
        if self.to_come.is_empty() {
            return;
        }
        let index = self.to_come.swap_remove(rng.u32(..self.to_come.len() as u32) as usize);
        let defect = &DEFECTS[index];
        let discrepancy = book.add(
            Kind::Discrepancy,
            airframe.tail,
            defect.report,
            &[
                ("ATA", &defect.ata),
                ("Total time", &airframe.total_time),
                ("Total cycles", &airframe.cycles),
                ("Flight log", &flight_log),
                ("Reported by", &airframe.captain.name),
                (
                    "Disposition",
                    &if defect.relief.is_some() { "Deferred under the MEL" } else { "Repair before flight" },
                ),
            ],
        );
        let deferral = defect.relief.map(|relief| defer(book, airframe, index, relief, &discrepancy));
        let longest_wait = defect.relief.map_or(3, |(category, ..)| category.days().min(45));
        let repair_on = add_days(book.date(), rng.i32(longest_wait / 3..=longest_wait));
        self.open.push(OpenDefect { index, discrepancy, deferral, repair_on });
    }

    /// Makes the repairs planned for today, and says whether there were any.
    pub(crate) fn repair(&mut self, book: &mut Book, rng: &mut Rng, airframe: &Airframe) -> bool {
        let today = book.date();
        let due: Vec<_> = self.open.extract_if(.., |open| open.repair_on <= today).collect();
        for open in &due {
            let defect = &DEFECTS[open.index];
            let job = Job {
                description: defect.repair,
                category: "Repair",
                ata: defect.ata,
                labor: defect.labor,
                data: None,
                discrepancy: &open.discrepancy,
                deferral: open.deferral.as_deref().unwrap_or_default(),
            };
            let order = shop::complete(book, rng, airframe, &job);
            exchange_part(book, rng, airframe, open.index, &order);
        }
        !due.is_empty()
    }
}

fn defer(book: &mut Book, airframe: &Airframe, index: usize, relief: Relief, discrepancy: &str) -> String {
    let (category, item, condition) = relief;
    let due = add_days(book.date(), category.days());
    book.add(
        Kind::MelDeferral,
        airframe.tail,
        &format!("Deferred {item}, category {category:?}, repair by {due}"),
        &[
            ("MEL item", &format!("{}-{:02}", DEFECTS[index].ata, index + 1)),
            ("Category", &format!("{category:?}")),
            ("Repair due", &due),
            ("Condition", &condition),
            ("Discrepancy", &discrepancy),
            ("Deferred by", &INSPECTOR.name),
            ("Certificate No", &INSPECTOR.certificate),
        ],
    )
}

fn exchange_part(book: &mut Book, rng: &mut Rng, airframe: &Airframe, index: usize, order: &WorkOrder) {
    let Defect { part: Some(part), ata, report, repair, .. } = DEFECTS[index] else { return };
    let part_number = format!("SAMPLE-{ata}{}{index:02}-1", airframe.index + 1);
    let [off, on] = [10_000..50_000, 50_000..100_000].map(|range| format!("SAMPLE-{}", rng.u32(range)));
    let (fate, condition) =
        if repair.starts_with("Exchanged") { ("Returned as a core", "Overhauled") } else { ("Scrapped", "New") };
    let shared: [Field; 7] = [
        ("Part", &part),
        ("Part No", &part_number),
        ("Total time", &airframe.total_time),
        ("Total cycles", &airframe.cycles),
        ("Work order", &order.number),
        ("Performed by", &order.mechanic.name),
        ("Certificate No", &order.mechanic.certificate),
    ];

    let fields: [Field; 3] = [("Serial No", &off), ("Reason", &report), ("Disposition", &fate)];
    let description = format!("Removed {part}, S/N {off}");
    let removal = book.add(Kind::PartRemoval, airframe.tail, &description, &[&shared[..], &fields].concat());

    let tag = format!("SAMPLE-8130-{}", rng.u32(1_000..10_000));
    let fields: [Field; 4] =
        [("Serial No", &on), ("Condition", &condition), ("Release tag", &tag), ("Removal", &removal)];
    let description = format!("Installed {} {part}, S/N {on}", condition.to_lowercase());
    book.add(Kind::PartInstall, airframe.tail, &description, &[&shared[..], &fields].concat());
}
