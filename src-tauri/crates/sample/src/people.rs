//! The invented staff.

pub(crate) struct Person {
    pub(crate) name: &'static str,
    pub(crate) certificate: &'static str,
    pub(crate) certificate_kind: &'static str,
}

const fn person(name: &'static str, certificate: &'static str, certificate_kind: &'static str) -> Person {
    Person { name, certificate, certificate_kind }
}

pub(crate) static PILOTS: [Person; 8] = [
    person("Dana Whitlow", "SAMPLE-P101", "ATP"),
    person("Tomás Quiñero", "SAMPLE-P102", "Commercial"),
    person("Ruth Okonde", "SAMPLE-P103", "ATP"),
    person("Gareth Lindmark", "SAMPLE-P104", "ATP"),
    person("Priya Nandakar", "SAMPLE-P105", "Commercial"),
    person("Renée Valcourt", "SAMPLE-P106", "ATP"),
    person("Caleb Moriyasu", "SAMPLE-P107", "Commercial"),
    person("Wes Harrowgate", "SAMPLE-P108", "Commercial"),
];

pub(crate) static MECHANICS: [Person; 3] = [
    person("Lena Brandvold", "SAMPLE-M201", "A&P"),
    person("Omar Tessaly", "SAMPLE-M202", "A&P"),
    person("Curtis Pellam", "SAMPLE-M203", "A&P"),
];

/// The director of maintenance, who signs inspections and major alterations.
pub(crate) static INSPECTOR: Person = person("Marta Kessock", "SAMPLE-M200", "A&P with IA");

pub(crate) const DIRECTOR_OF_OPERATIONS: &str = "Neil Ashgrove";
pub(crate) const SAFETY_MANAGER: &str = "Imani Thorsby";
pub(crate) const CHECK_PILOT: &str = "Howard Dellacourt";
pub(crate) const FLIGHT_FOLLOWERS: [&str; 2] = ["Joy Castellane", "Ben Oyelund"];
