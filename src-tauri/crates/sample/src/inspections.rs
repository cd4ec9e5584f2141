//! Scheduled maintenance: inspections, with the fields of 14 CFR 43.11, and routine servicing.

use fastrand::Rng;

use crate::book::{Book, Kind};
use crate::fleet::{AIRPLANES, ALL, Airframe, BELL, JETS, TURBOPROPS, Types};
use crate::people::INSPECTOR;
use crate::shop::{self, Job};
use crate::units::calendar_months;

/// Work is planned in months of 30 days, so it always falls a little before its calendar limit.
const MONTH: i32 = 30;

/// The four phases of the operator's inspection program: their extent on an airplane, and on the helicopter.
const PHASES: [(&str, &str); 4] = [
    ("powerplant and fuel system", "engine and fuel system"),
    ("landing gear, wheels and brakes", "main rotor, mast and transmission"),
    ("wings and flight controls", "tail boom, tail rotor and drive shaft"),
    ("fuselage, cabin and tail", "cabin, skids and flight controls"),
];

const FINDINGS: [&str; 6] = [
    "No defects found",
    "No defects found",
    "Two loose cowling fasteners replaced",
    "Light surface corrosion at an antenna base cleaned and treated",
    "Wire bundle touching a bracket rerouted and clamped",
    "Faded fuel placard replaced",
];

/// The aircraft concerned, the interval in months, the ATA chapter, the hours of labor and the work.
const SERVICES: [(Types, i32, u8, u32, &str); 7] = [
    (TURBOPROPS | BELL, 4, 72, 2, "Washed engine compressor and made a drying run"),
    (JETS, 6, 79, 1, "Took oil samples from both engines and replaced the filters"),
    (AIRPLANES, 8, 12, 3, "Lubricated landing gear and flight control hinges"),
    (BELL, 3, 12, 2, "Greased swashplate and drive shaft bearings"),
    (ALL, 12, 25, 1, "Restocked first aid kit and checked survival equipment"),
    (ALL, 12, 28, 2, "Tested fuel sumps for water and microbes, none found"),
    (TURBOPROPS, 16, 61, 3, "Made dynamic propeller balance, now below 0.1 ips"),
];

struct Inspection<'a> {
    name: &'a str,
    extent: &'a str,
    basis: &'a str,
    months: i32,
    ata: u8,
    labor: u32,
    findings: &'a str,
}

/// Does the work that falls on this day of the simulation, and says whether there was any.
pub(crate) fn perform(book: &mut Book, rng: &mut Rng, airframe: &Airframe, day: i32) -> bool {
    // Each aircraft is at its own point in the program, so they reach the hangar one at a time.
    let day = day + 17 + 211 * airframe.index as i32;
    let due = |months: i32, shift: i32| (day + shift) % (months * MONTH) == 0;
    let mut inspections = Vec::new();

    let phase = (day / (6 * MONTH)) as usize % PHASES.len();
    let name = format!("Phase {} inspection", phase + 1);
    if due(6, 0) {
        let extent = if airframe.is(BELL) { PHASES[phase].1 } else { PHASES[phase].0 };
        let findings = FINDINGS[rng.u32(..FINDINGS.len() as u32) as usize];
        let basis = "Inspection program SAMPLE-AAIP, 14 CFR 135.419";
        inspections.push(Inspection { name: &name, extent, basis, months: 6, ata: 5, labor: 9, findings });
    }
    if due(12, 0) {
        inspections.push(Inspection {
            name: "ELT inspection",
            extent: "mounting, battery, crash sensor and signal",
            basis: "14 CFR 91.207(d)",
            months: 12,
            ata: 25,
            labor: 1,
            findings: "No defects found",
        });
    }
    if due(24, 6 * MONTH) {
        inspections.push(Inspection {
            name: "Altimeter and transponder inspection",
            extent: "static system, altitude reporting and replies",
            basis: "14 CFR 91.411 and 91.413",
            months: 24,
            ata: 34,
            labor: 5,
            findings: "Within tolerance; tests run by repair station SAMPLE-R300",
        });
    }
    for inspection in &inspections {
        sign_off(book, rng, airframe, inspection);
    }

    let mut worked = !inspections.is_empty();
    for (types, months, ata, labor, description) in SERVICES {
        if airframe.is(types) && due(months, i32::from(ata) * 7) {
            let job = Job { description, category: "Servicing", ata, labor, ..Job::default() };
            shop::complete(book, rng, airframe, &job);
            worked = true;
        }
    }
    worked
}

fn sign_off(book: &mut Book, rng: &mut Rng, airframe: &Airframe, inspection: &Inspection) {
    let Inspection { name, extent, basis, months, ata, labor, findings } = *inspection;
    let description = format!("{name} completed");
    let job =
        Job { description: &description, category: "Inspection", ata, labor, data: Some(basis), ..Job::default() };
    let order = shop::complete(book, rng, airframe, &job);
    book.add(
        Kind::Inspection,
        airframe.tail,
        &format!("{name}: {extent}"),
        &[
            ("Inspection type", &name),
            ("Extent", &extent),
            ("Basis", &basis),
            ("Total time", &airframe.total_time),
            ("Total cycles", &airframe.cycles),
            ("Findings", &findings),
            ("Next due", &calendar_months(book.date(), months)),
            ("Work order", &order.number),
            (
                "Statement",
                &"I certify that this inspection was done as stated and approve the aircraft for return to service.",
            ),
            ("Signed by", &INSPECTOR.name),
            ("Certificate No", &INSPECTOR.certificate),
            ("Certificate kind", &INSPECTOR.certificate_kind),
        ],
    );
}
