//! Airworthiness directives, service bulletins and major alterations. Every number and subject is invented.

use fastrand::Rng;

use crate::book::{Book, Field, Kind};
use crate::fleet::{ALL, Airframe, BELL, CARAVAN, CJ3, JETS, KING_AIR, PC12, PHENOM, TURBOPROPS, Types};
use crate::people::INSPECTOR;
use crate::shop::{self, Job};
use crate::units::calendar_months;

use Task::{Alteration, Bulletin, Directive};

#[derive(Clone, Copy)]
enum Task {
    Directive { yearly: bool },
    Bulletin,
    Alteration { pounds: u32 },
}

/// The task, the aircraft concerned, the day that work on the fleet starts, the ATA chapter and the work.
const TASKS: [(Task, Types, i32, u8, &str); 20] = [
    (Directive { yearly: true }, KING_AIR, 40, 55, "Inspected elevator hinge brackets for cracks, none found"),
    (Directive { yearly: true }, BELL, 25, 65, "Inspected tail rotor drive couplings, no fretting found"),
    (Directive { yearly: true }, CARAVAN, 130, 57, "Inspected wing strut fittings for corrosion, none found"),
    (Directive { yearly: false }, TURBOPROPS, 205, 73, "Replaced fuel line support clamps"),
    (Directive { yearly: false }, CJ3, 290, 27, "Checked torque of rudder trim actuator bolts"),
    (Directive { yearly: false }, PHENOM, 380, 36, "Inspected bleed air duct clamps and retorqued two"),
    (Directive { yearly: false }, ALL, 470, 25, "Checked seat belt buckle lot numbers, none affected"),
    (Directive { yearly: false }, PC12, 640, 27, "Inspected flap drive shaft ends, no wear found"),
    (Bulletin, JETS, 75, 34, "Loaded revised flight display software"),
    (Bulletin, PC12, 150, 52, "Fitted improved cargo door drain valve"),
    (Bulletin, KING_AIR, 245, 32, "Added chafe sleeve to nose gear wiring"),
    (Bulletin, BELL, 310, 71, "Fitted stronger engine cowl latches"),
    (Bulletin, TURBOPROPS, 410, 79, "Replaced oil filler cap seal with the later type"),
    (Bulletin, CARAVAN, 545, 53, "Added drain holes under the cabin floor"),
    (Bulletin, JETS, 665, 24, "Replaced battery bonding strap"),
    (Alteration { pounds: 6 }, CARAVAN | BELL, 95, 23, "Installed satellite tracker and antenna"),
    (Alteration { pounds: 19 }, CJ3, 225, 44, "Installed cabin internet system with two belly antennas"),
    (Alteration { pounds: 4 }, KING_AIR | PC12, 355, 25, "Installed cabin charging outlets"),
    (Alteration { pounds: 14 }, BELL, 520, 71, "Installed engine inlet barrier filter"),
    (Alteration { pounds: 5 }, PHENOM, 600, 31, "Installed flight data monitoring recorder"),
];

/// Does the tasks that fall on this day of the simulation, and says whether there were any.
pub(crate) fn perform(book: &mut Book, rng: &mut Rng, airframe: &mut Airframe, day: i32) -> bool {
    let mut worked = false;
    for (serial, (task, types, start, ata, work)) in (1..).zip(TASKS) {
        let elapsed = day - start - 4 * airframe.index as i32;
        let repeats = matches!(task, Directive { yearly: true }) && elapsed == 357;
        if airframe.is(types) && (elapsed == 0 || repeats) {
            record(book, rng, airframe, task, serial, ata, work);
            worked = true;
        }
    }
    worked
}

fn record(book: &mut Book, rng: &mut Rng, airframe: &mut Airframe, task: Task, serial: u32, ata: u8, work: &str) {
    let (kind, category, labor, document) = match task {
        Directive { .. } => (Kind::AdCompliance, "Airworthiness directive", 3, format!("SAMPLE-AD-{serial:03}")),
        Bulletin => (Kind::SbCompliance, "Service bulletin", 4, format!("SAMPLE-SB-{ata}-{serial:02}")),
        Alteration { .. } => (Kind::Form337, "Major alteration", 8, format!("SAMPLE-STC-{serial:03}")),
    };
    let job = Job { description: work, category, ata, labor, data: Some(&document), ..Job::default() };
    let order = shop::complete(book, rng, airframe, &job);

    let particulars = match task {
        Directive { yearly } => vec![
            ("AD No", document.clone()),
            ("Revision", "Original".to_owned()),
            ("Method of compliance", work.to_owned()),
            ("Recurring", if yearly { "Every 12 months" } else { "No" }.to_owned()),
            ("Next due", if yearly { calendar_months(book.date(), 12).to_string() } else { String::new() }),
        ],
        Bulletin => vec![
            ("SB No", document.clone()),
            ("Priority", if serial.is_multiple_of(3) { "Mandatory" } else { "Recommended" }.to_owned()),
        ],
        Alteration { pounds } => vec![
            ("Repair or alteration", "Alteration".to_owned()),
            ("Approved data", document.clone()),
            ("Weight change (lb)", pounds.to_string()),
            ("New empty weight (lb)", airframe.stations.add_equipment(pounds).to_string()),
        ],
    };
    let mut fields: Vec<Field> = particulars.iter().map(|(column, value)| (*column, value as _)).collect();
    fields.extend_from_slice(&[
        ("Total time", &airframe.total_time),
        ("Total cycles", &airframe.cycles),
        ("Work order", &order.number),
        ("Performed by", &order.mechanic.name),
        ("Signed by", &INSPECTOR.name),
        ("Certificate No", &INSPECTOR.certificate),
        ("Certificate kind", &INSPECTOR.certificate_kind),
    ]);
    book.add(kind, airframe.tail, &format!("{work} ({document})"), &fields);
}
