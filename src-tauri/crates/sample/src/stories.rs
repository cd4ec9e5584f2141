//! The events that staff report, and what the operator learns from them.

use crate::fleet::{AIRPLANES, ALL, BELL, CARAVAN, JETS, KING_AIR, PC12, TWINS, Types};

/// For an event that concerns the company and no one aircraft.
pub(crate) const COMPANY: Types = 0;

pub(crate) struct Story {
    pub(crate) types: Types,
    pub(crate) category: &'static str,
    pub(crate) summary: &'static str,
    pub(crate) narrative: &'static str,
    /// The cause that an investigation finds, and the corrective action. A minor event has neither.
    pub(crate) outcome: Option<(&'static str, &'static str)>,
}

const fn story(types: Types, category: &'static str, summary: &'static str, narrative: &'static str) -> Story {
    Story { types, category, summary, narrative, outcome: None }
}

impl Story {
    const fn leads_to(self, cause: &'static str, action: &'static str) -> Self {
        Self { outcome: Some((cause, action)), ..self }
    }
}

#[rustfmt::skip]
pub(crate) static STORIES: [Story; 18] = [
    story(JETS, "Flight", "Climbed 300 ft through an assigned altitude",
        "We were given a new frequency just before level-off and both looked down. ATC reported no conflict.")
        .leads_to("Nobody was assigned to watch the level-off during radio changes",
            "Added a 1,000 ft callout and a pause in other tasks to the standard procedures"),
    story(COMPANY, "Facility", "Oil on the hangar floor by the parts room",
        "I slipped but did not fall. The spill kit was empty.")
        .leads_to("The spill kit had no owner and was never restocked",
            "Put spill kits on the weekly hangar checklist"),
    story(PC12, "Wildlife", "Geese crossed the runway on short final",
        "I went around and told the tower. We hit nothing and the second approach was normal."),
    story(TWINS, "Ground", "Wingtip came within a foot of the hangar door under tow",
        "The tug driver was working alone and stopped when I shouted. There was no contact.")
        .leads_to("Only one person was on the line for the last tow of the day",
            "Required a wing walker for every hangar move and painted guide lines"),
    story(BELL, "Airspace", "Drone seen at our height two miles from base",
        "It passed about 200 ft to the left. I turned away and gave the tower its position."),
    story(CARAVAN, "Loading", "Bag found on board that was not on the manifest",
        "A passenger added a 25 lb bag after weighing. I reworked the figures after landing and we had been in limits.")
        .leads_to("Weighed and unweighed bags shared one cart", "Began tagging each bag at the scale"),
    story(COMPANY, "Fatigue", "Scheduling calls during rest periods",
        "The office rang twice late in the evening about a trip later in the week.")
        .leads_to("The scheduling screen did not show who was resting",
            "Showed rest periods on the schedule and held messages until they end"),
    story(JETS, "Flight", "Went around from an unstable approach",
        "We were kept high for traffic and were still 20 kt fast at 500 ft."),
    story(KING_AIR, "Ground", "Avgas truck pulled up for our fuel order",
        "I noticed the decal before the hose was unrolled and sent it back.")
        .leads_to("Fuel was ordered by radio without stating the grade",
            "Moved to written fuel orders and required a pilot to attend fueling"),
    story(COMPANY, "Maintenance", "Torque wrench found past its calibration date",
        "It was on the shop board, three weeks overdue. I tagged it and took it out of use.")
        .leads_to("The wrench was never entered in the tool register; it tested within tolerance",
            "Audited all calibrated tools and added new purchases to the register on receipt"),
    story(BELL, "Ground", "Passenger walked toward the tail rotor",
        "He turned back for a dropped hat while the rotors were turning. The lineman stopped him.")
        .leads_to("One escort could not watch both sides of the helicopter",
            "Kept passengers seated until the rotors stop"),
    story(AIRPLANES, "Flight", "Moderate mountain wave turbulence in the descent",
        "It lasted about two minutes. Everyone was belted in and I passed a report to ATC."),
    story(ALL, "Maintenance", "Flashlight found in an engine cowling on preflight",
        "It was lying loose and had done no damage. Maintenance looked over the area before we left.")
        .leads_to("Personal tools were left out of the tool count",
            "Added personal tools to the count before closing panels"),
    story(COMPANY, "Security", "Ramp gate left open overnight",
        "The gate had stopped halfway. The airport was told and repaired it that morning."),
    story(TWINS, "Flight", "Began taxiing for the wrong runway",
        "We expected the usual runway and read back the right one. Ground control caught it at the first turn.")
        .leads_to("The taxi route was briefed before the clearance was received",
            "Moved the taxi briefing to after the clearance on the checklist"),
    story(PC12, "Flight", "Tablet overheated and shut down on the approach",
        "It had been in the sun on the side mount. I continued with the panel charts."),
    story(COMPANY, "Documents", "Old checklist revision found in the crew room",
        "Two laminated copies were one revision behind those in the aircraft.")
        .leads_to("Spare copies were not on the distribution list",
            "Numbered all checklist copies and recalled the spares"),
    story(AIRPLANES, "Ground", "Chock left in place at engine start",
        "The lineman signaled before we moved. We shut down so that he could remove it.")
        .leads_to("The last walk-around was interrupted by a phone call",
            "Made the last walk-around a checklist item just before closing the door"),
];
