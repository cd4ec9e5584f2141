//! Where the fleet goes. Every trip leaves the base near Denver and is back the same day.

use fastrand::Rng;

use crate::fleet::{Airframe, BELL, CARAVAN, JETS, PRESSURIZED, Types};

#[derive(Clone, Copy)]
pub(crate) struct Airport {
    pub(crate) code: &'static str,
    latitude: f64,
    longitude: f64,
    pub(crate) mountainous: bool,
}

impl Airport {
    pub(crate) fn is_foreign(self) -> bool {
        !self.code.starts_with('K')
    }

    /// Nautical miles on a flat chart, which is close enough at these distances.
    pub(crate) fn miles_to(self, other: Self) -> u32 {
        let north = (self.latitude - other.latitude) * 60.0;
        let east = (self.longitude - other.longitude) * 47.0;
        (north * north + east * east).sqrt() as u32
    }
}

const fn airport(code: &'static str, latitude: f64, longitude: f64, mountainous: bool) -> Airport {
    Airport { code, latitude, longitude, mountainous }
}

const BASE: Airport = airport("KBJC", 39.9, -105.1, false);
const CALGARY: Airport = airport("CYYC", 51.1, -114.0, false);
const LOS_CABOS: Airport = airport("MMSD", 23.2, -109.7, false);
const TUCSON: Airport = airport("KTUS", 32.1, -110.9, false);

/// Each destination, and the aircraft that are sent there.
const DESTINATIONS: [(Airport, Types); 20] = [
    (airport("KASE", 39.2, -106.9, true), PRESSURIZED),
    (airport("KEGE", 39.6, -106.9, true), PRESSURIZED | CARAVAN | BELL),
    (airport("KTEX", 38.0, -107.9, true), PRESSURIZED & !JETS),
    (airport("KJAC", 43.6, -110.7, true), PRESSURIZED),
    (airport("KBZN", 45.8, -111.2, true), PRESSURIZED),
    (airport("KSAF", 35.6, -106.1, true), PRESSURIZED | CARAVAN),
    (airport("KSLC", 40.8, -112.0, true), PRESSURIZED),
    (airport("KICT", 37.6, -97.4, false), PRESSURIZED),
    (airport("KOMA", 41.3, -95.9, false), PRESSURIZED),
    (airport("KSDL", 33.6, -111.9, false), JETS),
    (airport("KDAL", 32.8, -96.9, false), JETS),
    (airport("KVNY", 34.2, -118.5, false), JETS),
    (airport("KMDW", 41.8, -87.8, false), JETS),
    (airport("KGJT", 39.1, -108.5, true), CARAVAN),
    (airport("KCPR", 42.9, -106.5, false), CARAVAN),
    (airport("KBFF", 41.9, -103.6, false), CARAVAN),
    (airport("KPUB", 38.3, -104.5, false), CARAVAN | BELL),
    (airport("KCYS", 41.2, -104.8, false), BELL),
    (airport("KCOS", 38.8, -104.7, false), BELL),
    (airport("KGNB", 40.1, -105.9, true), BELL),
];

/// The stops of one trip, with the base at both ends.
pub(crate) fn route(airframe: &Airframe, rng: &mut Rng) -> Vec<Airport> {
    if airframe.is(JETS) && rng.u32(..6) == 0 {
        // A flight from Mexico clears customs near the border before it goes on.
        return if rng.bool() { vec![BASE, CALGARY, BASE] } else { vec![BASE, LOS_CABOS, TUCSON, BASE] };
    }
    let served: Vec<_> = DESTINATIONS.iter().filter(|(_, types)| airframe.is(*types)).map(|(to, _)| *to).collect();
    let mut any = || served[rng.u32(..served.len() as u32) as usize];
    let (first, second) = (any(), any());
    let is_short_hop = first.code != second.code && first.miles_to(second) < airframe.knots * 3 / 4;
    if is_short_hop && rng.bool() { vec![BASE, first, second, BASE] } else { vec![BASE, first, BASE] }
}
