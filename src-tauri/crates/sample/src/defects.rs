//! What goes wrong, on which types, and how it is put right.

use crate::fleet::{AIRPLANES, ALL, BELL, CARAVAN, JETS, KING_AIR, PC12, PRESSURIZED, TURBOPROPS, TWINS, Types};

/// A repair category of the minimum equipment list.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Category {
    B,
    C,
    D,
}

impl Category {
    /// Calendar days allowed for the repair, not counting the day of discovery.
    pub(crate) fn days(self) -> i32 {
        match self {
            Self::B => 3,
            Self::C => 10,
            Self::D => 120,
        }
    }
}

/// The terms on which an aircraft may keep flying: the category, the MEL item and its condition.
pub(crate) type Relief = (Category, &'static str, &'static str);

pub(crate) struct Defect {
    pub(crate) types: Types,
    pub(crate) ata: u8,
    pub(crate) report: &'static str,
    pub(crate) repair: &'static str,
    pub(crate) labor: u32,
    /// The serialized part that the repair exchanges.
    pub(crate) part: Option<&'static str>,
    /// Without relief, the aircraft is grounded until the repair.
    pub(crate) relief: Option<Relief>,
}

const fn defect(types: Types, ata: u8, labor: u32, report: &'static str, repair: &'static str) -> Defect {
    Defect { types, ata, report, repair, labor, part: None, relief: None }
}

impl Defect {
    const fn part(self, part: &'static str) -> Self {
        Self { part: Some(part), ..self }
    }

    const fn mel(self, category: Category, item: &'static str, condition: &'static str) -> Self {
        Self { relief: Some((category, item, condition)), ..self }
    }
}

#[rustfmt::skip]
pub(crate) static DEFECTS: [Defect; 34] = [
    defect(AIRPLANES, 32, 2, "Left main tire worn to the base of the grooves",
        "Replaced left main tire, worn to limits")
        .part("left main tire"),
    defect(AIRPLANES, 32, 2, "Cut in nose tire, cord showing", "Replaced nose tire and balanced the wheel")
        .part("nose tire"),
    defect(AIRPLANES, 32, 4, "Right brake drags during taxi", "Replaced right brake assembly, bled and taxi tested")
        .part("right brake assembly"),
    defect(AIRPLANES, 32, 2, "Nose strut sitting low", "Replaced nose strut valve core and serviced the strut"),
    defect(AIRPLANES, 23, 1, "Static wick missing from right aileron", "Fitted new static wick, bonding check good"),
    defect(TWINS, 22, 5, "Autopilot drops out in turns", "Replaced roll servo and set cable tension")
        .part("roll servo").mel(Category::C, "autopilot", "Two pilots; no RVSM airspace"),
    defect(AIRPLANES, 33, 1, "Taxi light does not come on", "Replaced taxi light lamp, checks good")
        .mel(Category::C, "taxi light", "Landing lights must work at night"),
    defect(AIRPLANES, 34, 4, "Weather radar shows a fault after warm-up",
        "Exchanged weather radar unit, ground test good")
        .part("weather radar unit").mel(Category::C, "weather radar", "No flight where thunderstorms are expected"),
    defect(ALL, 24, 2, "Battery voltage sags during start", "Replaced main battery after failed capacity test")
        .part("main battery"),
    defect(ALL, 23, 2, "COM 2 transmissions reported unreadable", "Exchanged COM 2 radio, checked with ground control")
        .part("COM 2 radio").mel(Category::C, "COM 2 radio", "COM 1 must work"),
    defect(ALL, 33, 1, "Rear cabin reading light is out", "Repaired broken ground wire at rear reading light")
        .mel(Category::D, "cabin reading light", "Other cabin lighting must work"),
    defect(ALL, 25, 1, "Left rear seat belt will not latch", "Replaced left rear seat belt assembly")
        .part("left rear seat belt").mel(Category::D, "left rear passenger seat", "Seat blocked and placarded"),
    defect(ALL, 33, 1, "Left position light is out", "Replaced left position light and resealed the lens"),
    defect(ALL, 26, 1, "Cabin fire extinguisher gauge below the green", "Replaced cabin fire extinguisher")
        .part("cabin fire extinguisher"),
    defect(ALL, 74, 2, "Slow light-off on the first start", "Replaced eroded igniter plug, two starts normal"),
    defect(PRESSURIZED, 52, 3, "Cabin door seal whistles in the climb",
        "Replaced cabin door seal, leak rate in limits"),
    defect(PRESSURIZED, 21, 4, "Air conditioning blows warm",
        "Replaced leaking service valve and recharged refrigerant")
        .mel(Category::C, "air conditioning", "System off and breaker collared"),
    defect(PRESSURIZED, 35, 2, "Crew oxygen mask microphone is dead", "Exchanged pilot's oxygen mask")
        .part("pilot's oxygen mask"),
    defect(TWINS, 24, 5, "Right generator dropped off line on taxi in",
        "Exchanged right starter-generator, load sharing good")
        .part("right starter-generator"),
    defect(TWINS, 30, 3, "Right pitot heat caution stays on", "Replaced right pitot probe, heat and leak checks good")
        .part("right pitot probe").mel(Category::B, "right pitot heater", "No visible moisture or icing"),
    defect(JETS, 27, 3, "Speed brakes slow to stow", "Cleaned and lubricated speed brake hinges, travel time normal"),
    defect(JETS, 29, 4, "Hydraulic fluid on the aft fuselage",
        "Replaced seal at hydraulic filter bowl, no leaks on run"),
    defect(JETS, 38, 2, "Lavatory will not flush", "Replaced lavatory flush pump")
        .part("lavatory flush pump").mel(Category::C, "lavatory", "Drained and placarded"),
    defect(KING_AIR | PC12, 30, 3, "Pinholes in left wing deice boot",
        "Patched left wing deice boot, inflation check good"),
    defect(TURBOPROPS, 61, 2, "Stone nick in a propeller blade", "Dressed propeller blade nick, within repair limits"),
    defect(TURBOPROPS, 30, 2, "Propeller deice current reads low", "Replaced propeller deice brush block")
        .part("deice brush block").mel(Category::C, "propeller deice", "No known or forecast icing"),
    defect(KING_AIR, 61, 2, "Propeller synchrophaser hunts in cruise",
        "Reset synchrophaser pickup gap, ground run good")
        .mel(Category::C, "propeller synchrophaser", "System off"),
    defect(CARAVAN, 52, 1, "Cargo pod door latch is loose", "Replaced worn latch on forward cargo pod door"),
    defect(CARAVAN, 32, 3, "Nose wheel shimmies on rollout", "Exchanged shimmy damper, taxi test good")
        .part("shimmy damper"),
    defect(BELL, 62, 5, "Vertical vibration above 110 kt", "Tracked and balanced main rotor"),
    defect(BELL, 64, 3, "Play in a tail rotor pitch link bearing", "Replaced tail rotor pitch link and checked balance")
        .part("tail rotor pitch link"),
    defect(BELL, 63, 4, "Transmission chip light at shutdown",
        "Found fuzz on chip detector, changed oil, ground run clear"),
    defect(BELL, 32, 2, "Left rear skid shoe worn through", "Replaced left rear skid shoe"),
    defect(BELL, 67, 5, "Collective servo is seeping", "Exchanged collective servo and checked rigging")
        .part("collective servo"),
];
