//! Recurrent training and the checks of 14 CFR 135.293, 135.297 and 135.299, counted from each pilot's base month.

use fastrand::Rng;

use crate::book::{Book, Kind};
use crate::fleet::{AIRPLANES, Airframe};
use crate::flights::Trip;
use crate::people::{CHECK_PILOT, PILOTS, Person, SAFETY_MANAGER};
use crate::units::calendar_months;

/// Yearly courses: the months after the base month, the course, its hours and its instructor.
const COURSES: [(i32, &str, u32, &str); 4] = [
    (3, "Crew resource management", 4, SAFETY_MANAGER),
    (4, "Hazardous materials recognition", 2, CHECK_PILOT),
    (8, "Emergency drills and evacuation", 4, CHECK_PILOT),
    (10, "Safety management refresher", 2, SAFETY_MANAGER),
];

#[derive(Default)]
pub(crate) struct Roster {
    /// Pilots who are in class or in the simulator today.
    busy: Vec<&'static str>,
    /// Captains whose next trip is a line check.
    line_check_due: Vec<&'static str>,
}

impl Roster {
    pub(crate) fn can_crew(&self, airframe: &Airframe) -> bool {
        airframe.crew().all(|pilot| !self.busy.contains(&pilot.name))
    }

    pub(crate) fn needs_line_check(&self, airframe: &Airframe) -> bool {
        self.line_check_due.contains(&airframe.captain.name)
    }

    /// Holds the day's courses and checks.
    pub(crate) fn train(&mut self, book: &mut Book, rng: &mut Rng, fleet: &[Airframe]) {
        self.busy.clear();
        for (seat, pilot) in (0..).zip(&PILOTS) {
            let month = (i32::from(book.date().month()) + 5 * seat) % 12;
            let day = i32::from(book.date().day()) - 3 - 2 * seat;
            let types: Vec<_> = fleet.iter().filter(|a| a.crew().any(|crew| crew.name == pilot.name)).collect();
            if self.attend(book, rng, pilot, &types, month, day) {
                self.busy.push(pilot.name);
            }
        }
    }

    /// `month` counts from the pilot's base month, and `day` from the day of the month that their training starts.
    fn attend(
        &mut self,
        book: &mut Book,
        rng: &mut Rng,
        pilot: &'static Person,
        types: &[&Airframe],
        month: i32,
        day: i32,
    ) -> bool {
        let first = types[0];
        let is_captain = first.captain.name == pilot.name;
        if (month, day) == (1, 0) && is_captain {
            self.line_check_due.push(pilot.name);
        }
        if let Some((_, name, hours, instructor)) = COURSES.into_iter().find(|course| (course.0, 0) == (month, day)) {
            course(book, rng, pilot, name, hours, instructor);
            return true;
        }
        // In the base month each type takes three days: two of training, then the check.
        let mut attended = false;
        for (start, airframe) in (0..).step_by(3).zip(types).filter(|_| month == 0) {
            let model = airframe.model;
            match day - start {
                0 => course(book, rng, pilot, &format!("Recurrent ground training, {model}"), 8, CHECK_PILOT),
                1 => course(book, rng, pilot, &format!("Recurrent simulator training, {model}"), 4, CHECK_PILOT),
                2 => check(book, pilot, airframe, ("Knowledge and competency check", "135.293", 12), None),
                _ => continue,
            }
            attended = true;
        }
        // The helicopter flies by visual rules only, so its pilot takes no instrument check.
        if month % 6 == 0 && day == 2 && is_captain && first.is(AIRPLANES) {
            // A captain of two types alternates between them.
            let airframe = types[month as usize / 6 % types.len()];
            check(book, pilot, airframe, ("Instrument proficiency check", "135.297", 6), None);
            attended = true;
        }
        attended
    }

    /// Records a line check on the trip just flown, if its captain was due one.
    pub(crate) fn observe(&mut self, book: &mut Book, airframe: &Airframe, trip: &Trip) {
        if self.needs_line_check(airframe) {
            self.line_check_due.retain(|name| *name != airframe.captain.name);
            check(book, airframe.captain, airframe, ("Line check", "135.299", 12), Some(trip));
        }
    }
}

fn course(book: &mut Book, rng: &mut Rng, pilot: &Person, name: &str, hours: u32, instructor: &str) {
    book.add(
        Kind::Training,
        pilot.name,
        &format!("{name}, {hours} h"),
        &[
            ("Course", &name),
            ("Hours", &hours),
            ("Score (%)", &(rng.u32(43..=50) * 2)),
            ("Result", &"Satisfactory"),
            ("Next due", &calendar_months(book.date(), 12)),
            ("Pilot certificate", &pilot.certificate),
            ("Certified by", &instructor),
        ],
    );
}

fn check(book: &mut Book, pilot: &Person, airframe: &Airframe, rule: (&str, &str, i32), trip: Option<&Trip>) {
    let (name, section, months) = rule;
    book.add(
        Kind::CurrencyCheck,
        pilot.name,
        &format!("{name} passed, {}", airframe.model),
        &[
            ("Check", &name),
            ("Basis", &format!("14 CFR {section}")),
            ("Type flown", &airframe.model),
            ("Seat", &if airframe.captain.name == pilot.name { "PIC" } else { "SIC" }),
            ("Conducted in", &trip.map_or("Simulator".to_owned(), |trip| format!("Flight, {}", trip.route))),
            ("Flight log", &trip.map_or("", |trip| &trip.last_flight_log)),
            ("Result", &"Satisfactory"),
            ("Next due", &calendar_months(book.date(), months)),
            ("Pilot certificate", &pilot.certificate),
            ("Certificate kind", &pilot.certificate_kind),
            ("Check pilot", &CHECK_PILOT),
        ],
    );
}
