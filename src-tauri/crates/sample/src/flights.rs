//! One day's trip and its paperwork: risk assessment, release, and each leg's log, manifest and border filing.

use fastrand::Rng;

use crate::airports::{self, Airport};
use crate::book::{Book, Kind};
use crate::fleet::{AIRPLANES, Airframe, BELL};
use crate::loading::{self, Party};
use crate::people::{DIRECTOR_OF_OPERATIONS, FLIGHT_FOLLOWERS};
use crate::units::{Clock, Hours};

/// A risk score from here up needs the director of operations.
const ELEVATED_RISK: u32 = 10;

pub(crate) struct Leg {
    pub(crate) from: Airport,
    pub(crate) to: Airport,
    pub(crate) party: Party,
    pub(crate) fuel: u32,
    off: Clock,
    on: Clock,
    time: Hours,
}

/// What later records need to know of a trip.
pub(crate) struct Trip {
    pub(crate) route: String,
    pub(crate) last_flight_log: String,
}

/// Flies a trip. `deferrals` lists the aircraft's open MEL items.
pub(crate) fn fly(book: &mut Book, rng: &mut Rng, airframe: &mut Airframe, deferrals: &str) -> Trip {
    let stops = airports::route(airframe, rng);
    let route = stops.iter().map(|stop| stop.code).collect::<Vec<_>>().join("-");
    let legs = plan(rng, airframe, &stops);
    let assessment = assess(book, rng, airframe, &route, &legs, deferrals);
    let hours = Hours(legs.iter().map(|leg| leg.time.0).sum());
    let rules = if airframe.is(BELL) { "VFR" } else { "IFR" };
    let release = book.add(
        Kind::DispatchRelease,
        airframe.tail,
        &format!("Released {route}, {rules}, {} in command", airframe.captain.name),
        &[
            ("Route", &route),
            ("Flight rules", &rules),
            ("Planned departure (MT)", &Clock(legs[0].off.0 / 15 * 15)),
            ("Planned hours", &hours),
            ("Departure fuel (lb)", &legs[0].fuel),
            ("PIC", &airframe.captain.name),
            ("SIC", &airframe.first_officer_name()),
            ("Risk assessment", &assessment),
            ("Open MEL items", &deferrals),
            ("Flight follower", &FLIGHT_FOLLOWERS[usize::from(rng.bool())]),
            ("Released by", &DIRECTOR_OF_OPERATIONS),
        ],
    );

    let mut flight_log = String::new();
    for leg in &legs {
        flight_log = log(book, airframe, leg, &release);
        if leg.party.count > 0 {
            loading::manifest(book, airframe, leg, &flight_log);
        }
        if leg.from.is_foreign() || leg.to.is_foreign() {
            file_eapis(book, rng, airframe, leg, &flight_log);
        }
    }
    Trip { route, last_flight_log: flight_log }
}

fn plan(rng: &mut Rng, airframe: &Airframe, stops: &[Airport]) -> Vec<Leg> {
    let party = Party::book(airframe, rng);
    // A drop-off comes home empty and a pick-up goes out empty.
    let empty_leg = match rng.u32(..4) {
        0 => Some(0),
        1 => Some(stops.len() - 2),
        _ => None,
    };
    let climb_and_approach = if airframe.is(AIRPLANES) { 2 } else { 1 };
    let mut off = Clock(rng.u32(6 * 60..9 * 60 + 30));
    let mut legs = Vec::new();
    for (index, pair) in stops.windows(2).enumerate() {
        let (from, to) = (pair[0], pair[1]);
        let time = Hours(from.miles_to(to) * 10 / airframe.knots + climb_and_approach + rng.u32(0..=1));
        let on = Clock(off.0 + time.0 * 6 + rng.u32(0..=4) - 2);
        let fuel = airframe.pounds_per_hour * (time.0 + rng.u32(10..=12)) / 100 * 10;
        let party = if empty_leg == Some(index) { Party::default() } else { party };
        legs.push(Leg { from, to, party, fuel, off, on, time });
        let longest_wait = if stops.len() == 3 && empty_leg.is_none() { 330 } else { 100 };
        off = Clock(on.0 + rng.u32(45..longest_wait));
    }
    legs
}

fn assess(book: &mut Book, rng: &mut Rng, airframe: &Airframe, route: &str, legs: &[Leg], deferrals: &str) -> String {
    let weather = match (book.date().month(), airframe.is(AIRPLANES)) {
        (5..=9, _) => "afternoon thunderstorms",
        (_, true) => "icing forecast",
        (_, false) => "snow showers near the route",
    };
    let hazards = [
        (true, "on-demand trip", 1),
        (legs.iter().any(|leg| leg.to.mountainous), "mountain airport", 4),
        (legs.iter().any(|leg| leg.to.is_foreign()), "border crossing", 3),
        (airframe.first_officer.is_none(), "single pilot", 3),
        (legs[0].off.0 < 7 * 60, "early start", 2),
        (!deferrals.is_empty(), "open MEL item", 2),
        (rng.u32(..4) == 0, weather, 4),
        (rng.u32(..5) == 0, "gusts above 25 kt", 3),
    ];
    let present = || hazards.iter().filter(|(applies, ..)| *applies);
    let score: u32 = present().map(|(.., points)| points).sum();
    let factors: Vec<_> = present().map(|(_, name, points)| format!("{name} ({points})")).collect();
    let (level, mitigation, accepted_by) = if score >= ELEVATED_RISK {
        ("Elevated", "Alternate and turn-back point agreed before departure", DIRECTOR_OF_OPERATIONS)
    } else {
        ("Low", "", airframe.captain.name)
    };
    book.add(
        Kind::Frat,
        airframe.tail,
        &format!("{level} risk for {route}, score {score}"),
        &[
            ("Route", &route),
            ("Score", &score),
            ("Risk level", &level),
            ("Factors", &factors.join("; ")),
            ("Mitigation", &mitigation),
            ("Assessed by", &airframe.captain.name),
            ("Accepted by", &accepted_by),
        ],
    )
}

fn log(book: &mut Book, airframe: &mut Airframe, leg: &Leg, release: &str) -> String {
    airframe.total_time.0 += leg.time.0;
    airframe.cycles += 1;
    let (load, rules) = match leg.party.count {
        0 => ("positioning".to_owned(), "Part 91"),
        1 => ("1 passenger".to_owned(), "Part 135"),
        count => (format!("{count} passengers"), "Part 135"),
    };
    book.add(
        Kind::FlightLog,
        airframe.tail,
        &format!("{} to {}, {load}, {} h", leg.from.code, leg.to.code, leg.time),
        &[
            ("From", &leg.from.code),
            ("To", &leg.to.code),
            ("Off (MT)", &leg.off),
            ("On (MT)", &leg.on),
            ("Flight hours", &leg.time),
            ("Total time", &airframe.total_time),
            ("Total cycles", &airframe.cycles),
            ("Passengers", &leg.party.count),
            ("Fuel used (lb)", &(airframe.pounds_per_hour * (leg.on.0 - leg.off.0) / 60)),
            ("Operated under", &rules),
            ("PIC", &airframe.captain.name),
            ("SIC", &airframe.first_officer_name()),
            ("Release", &release),
        ],
    )
}

fn file_eapis(book: &mut Book, rng: &mut Rng, airframe: &Airframe, leg: &Leg, flight_log: &str) {
    let direction = if leg.to.is_foreign() { "Departure" } else { "Arrival" };
    let crew = airframe.crew().count() as u32;
    book.add(
        Kind::Eapis,
        airframe.tail,
        &format!("{direction} manifest, {} to {}, {} on board", leg.from.code, leg.to.code, crew + leg.party.count),
        &[
            ("Direction", &direction),
            ("From", &leg.from.code),
            ("To", &leg.to.code),
            ("Filed (MT)", &Clock(leg.off.0 - rng.u32(75..120))),
            ("Departure (MT)", &leg.off),
            ("Crew", &crew),
            ("Passengers", &leg.party.count),
            ("Confirmation", &format!("SAMPLE-{}", rng.u32(100_000..1_000_000))),
            ("Filed by", &airframe.captain.name),
            ("Flight log", &flight_log),
        ],
    );
}
