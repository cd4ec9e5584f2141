//! Weight and balance, in pounds and in inches aft of the datum.

use fastrand::Rng;

use crate::book::{Book, Kind};
use crate::fleet::Airframe;
use crate::flights::Leg;

pub(crate) struct Stations {
    empty_weight: u32,
    empty_arm: f64,
    /// Crew, passengers, baggage and fuel.
    arms: [f64; 4],
    maximum_weight: u32,
    /// The forward limit moves aft in a straight line from the empty weight to the maximum.
    forward_limits: [f64; 2],
    aft_limit: f64,
}

impl Stations {
    /// The figures for a place in [`crate::FLEET`].
    pub(crate) fn of(index: usize) -> Self {
        let (empty_weight, empty_arm, arms, maximum_weight, forward_limits, aft_limit) = [
            (9_864, 204.5, [129.0, 220.0, 359.0, 195.0], 15_000, [191.4, 199.4], 208.0),
            (6_712, 235.5, [160.3, 255.0, 371.0, 233.0], 10_450, [225.0, 232.2], 240.4),
            (8_486, 309.5, [131.0, 235.0, 414.0, 311.0], 13_870, [294.0, 298.9], 304.7),
            (5_143, 190.0, [135.5, 225.0, 330.0, 203.0], 8_750, [179.6, 199.2], 204.4),
            (11_627, 295.0, [100.0, 215.0, 390.0, 280.0], 17_968, [279.0, 281.0], 292.0),
            (2_958, 130.0, [65.0, 115.0, 174.0, 128.0], 5_000, [119.0, 119.5], 127.6),
        ][index];
        Self { empty_weight, empty_arm, arms, maximum_weight, forward_limits, aft_limit }
    }

    /// Adds equipment too light to move the empty arm, and returns the new empty weight.
    pub(crate) fn add_equipment(&mut self, pounds: u32) -> u32 {
        self.empty_weight += pounds;
        self.empty_weight
    }

    fn forward_limit(&self, weight: u32) -> f64 {
        let [light, heavy] = self.forward_limits;
        let loaded = f64::from(weight - self.empty_weight) / f64::from(self.maximum_weight - self.empty_weight);
        light + (heavy - light) * loaded
    }
}

/// The passengers of one trip, who weigh the same on the way home.
#[derive(Clone, Copy, Default)]
pub(crate) struct Party {
    pub(crate) count: u32,
    weight: u32,
    baggage: u32,
}

impl Party {
    pub(crate) fn book(airframe: &Airframe, rng: &mut Rng) -> Self {
        let count = rng.u32(1..=airframe.most_passengers);
        let weight = (0..count).map(|_| rng.u32(135..=225)).sum();
        Self { count, weight, baggage: count * rng.u32(10..=30) }
    }
}

/// Writes the load manifest for a leg.
pub(crate) fn manifest(book: &mut Book, airframe: &Airframe, leg: &Leg, flight_log: &str) {
    let stations = &airframe.stations;
    let crew = if airframe.first_officer.is_some() { 365 } else { 185 };
    let loads = [crew, leg.party.weight, leg.party.baggage, leg.fuel];
    let weight = stations.empty_weight + loads.iter().sum::<u32>();
    let load_moment: f64 = loads.iter().zip(stations.arms).map(|(load, arm)| f64::from(*load) * arm).sum();
    let moment = (f64::from(stations.empty_weight) * stations.empty_arm + load_moment).round();
    let center = format!("{:.1}", moment / f64::from(weight));
    book.add(
        Kind::WeightBalance,
        airframe.tail,
        &format!("{} to {}, {weight} lb at takeoff, CG {center} in", leg.from.code, leg.to.code),
        &[
            ("Flight log", &flight_log),
            ("Passengers", &leg.party.count),
            ("Empty weight (lb)", &stations.empty_weight),
            ("Crew (lb)", &crew),
            ("Passengers (lb)", &leg.party.weight),
            ("Baggage (lb)", &leg.party.baggage),
            ("Fuel (lb)", &leg.fuel),
            ("Takeoff weight (lb)", &weight),
            ("Maximum weight (lb)", &stations.maximum_weight),
            ("Moment (lb-in)", &moment),
            ("CG (in)", &center),
            ("Forward limit (in)", &format!("{:.1}", stations.forward_limit(weight))),
            ("Aft limit (in)", &stations.aft_limit),
            ("PIC", &airframe.captain.name),
            ("SIC", &airframe.first_officer_name()),
        ],
    );
}
