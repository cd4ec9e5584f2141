//! The six aircraft: what each one is, and its state as the simulation runs.

use crate::loading::Stations;
use crate::people::{PILOTS, Person};
use crate::units::Hours;

/// An aircraft of the sample fleet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Aircraft {
    pub tail: &'static str,
    pub make: &'static str,
    pub model: &'static str,
    pub serial: &'static str,
}

/// Every aircraft that the files mention.
pub const FLEET: [Aircraft; 6] = [
    Aircraft { tail: "N101SA", make: "Beechcraft", model: "King Air 350", serial: "SAMPLE-0412" },
    Aircraft { tail: "N102SA", make: "Pilatus", model: "PC-12 NG", serial: "SAMPLE-1377" },
    Aircraft { tail: "N103SA", make: "Cessna", model: "Citation CJ3", serial: "SAMPLE-0268" },
    Aircraft { tail: "N104SA", make: "Cessna", model: "208B Grand Caravan", serial: "SAMPLE-2051" },
    Aircraft { tail: "N105SA", make: "Embraer", model: "Phenom 300", serial: "SAMPLE-0339" },
    Aircraft { tail: "N106SA", make: "Bell", model: "407GX", serial: "SAMPLE-5406" },
];

/// A set of aircraft, with one bit for each place in [`FLEET`].
pub(crate) type Types = u8;

pub(crate) const KING_AIR: Types = 1;
pub(crate) const PC12: Types = 1 << 1;
pub(crate) const CJ3: Types = 1 << 2;
pub(crate) const CARAVAN: Types = 1 << 3;
pub(crate) const PHENOM: Types = 1 << 4;
pub(crate) const BELL: Types = 1 << 5;
pub(crate) const JETS: Types = CJ3 | PHENOM;
pub(crate) const TURBOPROPS: Types = KING_AIR | PC12 | CARAVAN;
pub(crate) const TWINS: Types = JETS | KING_AIR;
pub(crate) const PRESSURIZED: Types = TWINS | PC12;
pub(crate) const AIRPLANES: Types = JETS | TURBOPROPS;
pub(crate) const ALL: Types = AIRPLANES | BELL;

pub(crate) struct Airframe {
    /// Its place in [`FLEET`].
    pub(crate) index: usize,
    pub(crate) tail: &'static str,
    pub(crate) model: &'static str,
    pub(crate) captain: &'static Person,
    pub(crate) first_officer: Option<&'static Person>,
    pub(crate) knots: u32,
    pub(crate) pounds_per_hour: u32,
    pub(crate) most_passengers: u32,
    pub(crate) stations: Stations,
    pub(crate) total_time: Hours,
    /// One for each takeoff and landing.
    pub(crate) cycles: u32,
}

impl Airframe {
    pub(crate) fn is(&self, types: Types) -> bool {
        types & (1 << self.index) != 0
    }

    pub(crate) fn crew(&self) -> impl Iterator<Item = &'static Person> + use<> {
        std::iter::once(self.captain).chain(self.first_officer)
    }

    pub(crate) fn first_officer_name(&self) -> &'static str {
        self.first_officer.map_or("", |pilot| pilot.name)
    }
}

/// The fleet as it stands on the first morning.
pub(crate) fn airframes() -> Vec<Airframe> {
    // Captain, first officer, knots, fuel flow, most passengers, total time in tenths, cycles.
    let figures = [
        (0, Some(1), 290, 750, 7, 61_284, 5_402),
        (2, None, 255, 430, 6, 38_717, 3_166),
        (3, Some(4), 390, 900, 5, 44_092, 3_391),
        (2, None, 165, 350, 7, 72_455, 8_810),
        (5, Some(6), 420, 1_100, 6, 26_538, 1_947),
        (7, None, 120, 300, 4, 33_161, 7_025),
    ];
    let mut fleet = Vec::new();
    for (index, row) in figures.into_iter().enumerate() {
        let (captain, first_officer, knots, pounds_per_hour, most_passengers, tenths, cycles) = row;
        fleet.push(Airframe {
            index,
            tail: FLEET[index].tail,
            model: FLEET[index].model,
            captain: &PILOTS[captain],
            first_officer: first_officer.map(|pilot: usize| &PILOTS[pilot]),
            knots,
            pounds_per_hour,
            most_passengers,
            stations: Stations::of(index),
            total_time: Hours(tenths),
            cycles,
        });
    }
    fleet
}
