//! The simulation's calendar. Each day has training, then maintenance, then at most one trip.

use fastrand::Rng;
use jiff::civil::Date;

use crate::book::Book;
use crate::repairs::DefectLog;
use crate::safety::SafetyOffice;
use crate::training::Roster;
use crate::units::add_days;
use crate::{directives, fleet, flights, inspections};

const SEED: u64 = 135;
const DAYS: i32 = 730;

/// Trips in every 20 days. A real fleet flies far more; this keeps the sample quick to import.
const TRIPS_IN_20_DAYS: i32 = 8;

pub(crate) fn simulate(today: Date) -> Book {
    let first_day = add_days(today, 1 - DAYS);
    let (mut book, mut rng) = (Book::new(first_day), Rng::with_seed(SEED));
    let mut fleet = fleet::airframes();
    let mut defects: Vec<_> = fleet.iter().map(DefectLog::new).collect();
    let (mut roster, mut safety) = (Roster::default(), SafetyOffice::default());
    let mut trips = 0;

    for day in 0..DAYS {
        book.turn_to(add_days(first_day, day));
        let (book, rng) = (&mut book, &mut rng);
        roster.train(book, rng, &fleet);

        // An aircraft does not fly on a day in the hangar, so each date has one total time for its maintenance.
        let mut ready = Vec::new();
        for (airframe, defects) in fleet.iter_mut().zip(&mut defects) {
            let repaired = defects.repair(book, rng, airframe);
            let inspected = inspections::perform(book, rng, airframe, day);
            let modified = directives::perform(book, rng, airframe, day);
            if !(repaired || inspected || modified || defects.grounds_aircraft()) && roster.can_crew(airframe) {
                ready.push(airframe.index);
            }
        }

        // Demand is random but pulled toward its average, so the size of the sample barely depends on the date.
        let backlog = (day + 1) * TRIPS_IN_20_DAYS / 20 - trips;
        let mut chosen = ready.iter().copied().find(|index| roster.needs_line_check(&fleet[*index]));
        if chosen.is_none() && !ready.is_empty() && rng.i32(0..20) < TRIPS_IN_20_DAYS + backlog {
            chosen = Some(ready[rng.u32(..ready.len() as u32) as usize]);
        }

        if let Some(index) = chosen {
            let (airframe, defects) = (&mut fleet[index], &mut defects[index]);
            let trip = flights::fly(book, rng, airframe, &defects.deferrals());
            trips += 1;
            roster.observe(book, airframe, &trip);
            if rng.u32(..100) < 27 {
                defects.write_up(book, rng, airframe, &trip.last_flight_log);
            }
            safety.receive(book, rng, day, Some((airframe, &trip)));
        } else {
            safety.receive(book, rng, day, None);
        }
        safety.follow_up(book, rng);
    }
    book
}
