//! A safety report's way through the system: report, investigation, corrective action.

use fastrand::Rng;
use jiff::civil::Date;

use crate::book::{Book, Kind};
use crate::fleet::Airframe;
use crate::flights::Trip;
use crate::people::{DIRECTOR_OF_OPERATIONS, INSPECTOR, SAFETY_MANAGER};
use crate::stories::{COMPANY, STORIES, Story};
use crate::units::add_days;

const DAYS_BETWEEN_REPORTS: i32 = 40;

struct Case {
    story: &'static Story,
    tail: &'static str,
    report: String,
    investigation: Option<String>,
    next_step_on: Date,
}

#[derive(Default)]
pub(crate) struct SafetyOffice {
    told: [bool; STORIES.len()],
    cases: Vec<Case>,
}

impl SafetyOffice {
    /// Takes the reports whose time has come. One about an aircraft waits for a trip by a type that fits it.
    pub(crate) fn receive(&mut self, book: &mut Book, rng: &mut Rng, day: i32, flown: Option<(&Airframe, &Trip)>) {
        for (index, story) in STORIES.iter().enumerate() {
            if self.told[index] || day < 12 + DAYS_BETWEEN_REPORTS * index as i32 {
                continue;
            }
            let (tail, reporter, flight_log) = match flown {
                _ if story.types == COMPANY => ("", "Anonymous", ""),
                Some((airframe, trip)) if airframe.is(story.types) => {
                    (airframe.tail, airframe.captain.name, trip.last_flight_log.as_str())
                }
                _ => continue,
            };
            self.told[index] = true;
            let (risk, decision) = if story.outcome.is_some() { ("Medium", "Investigate") } else { ("Low", "Monitor") };
            let report = book.add(
                Kind::SafetyReport,
                tail,
                story.summary,
                &[
                    ("Category", &story.category),
                    ("Narrative", &story.narrative),
                    ("Reported by", &reporter),
                    ("Flight log", &flight_log),
                    ("Initial risk", &risk),
                    ("Decision", &decision),
                    ("Reviewed by", &SAFETY_MANAGER),
                ],
            );
            let next_step_on = add_days(book.date(), rng.i32(6..=18));
            self.cases.push(Case { story, tail, report, investigation: None, next_step_on });
        }
    }

    /// Moves on the cases whose next step falls today.
    pub(crate) fn follow_up(&mut self, book: &mut Book, rng: &mut Rng) {
        let today = book.date();
        for case in self.cases.iter_mut().filter(|case| case.next_step_on == today) {
            let Some((cause, action)) = case.story.outcome else { continue };
            if let Some(investigation) = &case.investigation {
                let in_the_hangar = matches!(case.story.category, "Maintenance" | "Facility");
                book.add(
                    Kind::CorrectiveAction,
                    case.tail,
                    action,
                    &[
                        ("Investigation", investigation),
                        ("Safety report", &case.report),
                        ("Owner", &if in_the_hangar { INSPECTOR.name } else { DIRECTOR_OF_OPERATIONS }),
                        ("Residual risk", &"Low"),
                        ("Effectiveness review due", &add_days(today, 90)),
                        ("Accepted by", &SAFETY_MANAGER),
                    ],
                );
            } else {
                case.investigation = Some(book.add(
                    Kind::Investigation,
                    case.tail,
                    &format!("Cause found: {}{}", cause[..1].to_lowercase(), &cause[1..]),
                    &[
                        ("Safety report", &case.report),
                        ("Event", &case.story.summary),
                        ("Root cause", &cause),
                        ("People interviewed", &rng.u32(2..=4)),
                        ("Investigator", &SAFETY_MANAGER),
                    ],
                ));
                case.next_step_on = add_days(today, rng.i32(7..=24));
            }
        }
    }
}
