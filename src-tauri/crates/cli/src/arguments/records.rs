//! The commands that add records, and that find and review them.

use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum};

#[derive(Args)]
#[command(after_help = "What is not given is taken from the last import of the same columns, or else is detected.\n\
                        An empty column name, as in --id-column '', says that there is none.")]
pub(crate) struct Import {
    /// One CSV, TSV, XLSX, XLS, ODS, JSON or JSON Lines file; or PDFs, photos and folders of them
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// The type of the records, such as work_order or flight_log; fleet_list opens a chain for each aircraft
    #[arg(long = "type", value_name = "TYPE")]
    pub(crate) record_type: Option<String>,
    /// The column that gives each row's type; --type is then for the rows where it gives none
    #[arg(long, value_name = "COLUMN")]
    pub(crate) type_column: Option<String>,
    /// The column that names the aircraft or person
    #[arg(long, value_name = "COLUMN")]
    pub(crate) subject_column: Option<String>,
    /// The column that says when it happened
    #[arg(long, value_name = "COLUMN")]
    pub(crate) date_column: Option<String>,
    /// The column that identifies a record, so that a changed row becomes a correction
    #[arg(long, value_name = "COLUMN")]
    pub(crate) id_column: Option<String>,
    /// Put every row on this aircraft, this person, or "company"
    #[arg(long, value_name = "NAME")]
    pub(crate) subject: Option<String>,
    /// The date of the rows or documents that have none
    #[arg(long, value_name = "DATE")]
    pub(crate) date: Option<String>,
    /// How to read dates like 03/04/2026
    #[arg(long, value_enum, value_name = "ORDER")]
    pub(crate) date_order: Option<DateOrder>,
    /// A column, such as a status, in which a change alone is no correction (repeatable)
    #[arg(long, value_name = "COLUMN")]
    pub(crate) changeable: Vec<String>,
    /// Put the rows with a mistyped name on the right chain (repeatable); '' forgets them all
    #[arg(long, value_name = "WRITTEN=MEANT")]
    pub(crate) same_as: Vec<String>,
    /// Which sheet or table, by name or number [default: the likeliest]
    #[arg(long, visible_alias = "sheet", value_name = "NAME")]
    pub(crate) table: Option<String>,
    /// The line that has the column names
    #[arg(long, value_name = "LINE")]
    pub(crate) header_row: Option<u64>,
    /// Take every line below the header as a row, even one that looks like a total or a footer
    #[arg(long)]
    pub(crate) all_rows: bool,
    /// The code page of a file that is not in Unicode, such as windows-1250
    #[arg(long, value_name = "NAME")]
    pub(crate) encoding: Option<String>,
    /// Save the rejected rows as this CSV file, to mend and import
    #[arg(long, value_name = "FILE")]
    pub(crate) rejected: Option<PathBuf>,
    /// Show what would be sealed, and seal nothing; needs no key and no workspace
    #[arg(long)]
    pub(crate) dry_run: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum DateOrder {
    Mdy,
    Dmy,
}

#[derive(Args)]
pub(crate) struct Place {
    /// An aircraft, a person, "company" or "activity"
    pub(crate) chain: String,
    /// The record's number in that chain
    pub(crate) number: u64,
}

#[derive(Args)]
pub(crate) struct Contents {
    /// When it happened, as YYYY-MM-DD
    #[arg(long, value_name = "DATE")]
    pub(crate) date: Option<String>,
    /// A field and its value (repeatable)
    #[arg(long = "field", value_name = "NAME=VALUE")]
    pub(crate) fields: Vec<String>,
    /// A document, or a folder of them (repeatable)
    #[arg(long, value_name = "PATH")]
    pub(crate) attach: Vec<PathBuf>,
}

#[derive(Subcommand)]
pub(crate) enum Record {
    /// List a chain's records, newest first
    List {
        /// An aircraft, a person, "company" or "activity"
        chain: String,
        #[arg(long, default_value_t = 0)]
        offset: u64,
        /// At most 500
        #[arg(long, default_value_t = 50)]
        limit: u64,
        #[command(flatten)]
        filter: RecordFilter,
    },
    /// Show a record's fields, what it changes, and its review notes
    Show(Place),
    /// Show a record's row in the kept copy of the file that it came from
    Source(Place),
    /// Save copies of a record's attachments and of the file that it came from
    Save {
        #[command(flatten)]
        place: Place,
        /// The folder to save them in
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
    },
    /// Seal one record
    Add {
        #[arg(long = "type", value_name = "TYPE")]
        record_type: String,
        /// An aircraft, a person, or "company"
        #[arg(long, value_name = "NAME")]
        subject: String,
        #[command(flatten)]
        contents: Contents,
    },
    /// Seal a correction; what is not named stays as it was
    Correct {
        #[command(flatten)]
        place: Place,
        #[arg(long, value_name = "TEXT")]
        reason: String,
        #[arg(long = "type", value_name = "TYPE")]
        record_type: Option<String>,
        #[command(flatten)]
        contents: Contents,
        /// An attachment to leave out of the corrected record (repeatable)
        #[arg(long, value_name = "NAME")]
        detach: Vec<String>,
    },
    /// Seal a correction that only adds documents
    Attach {
        #[command(flatten)]
        place: Place,
        /// Documents, or folders of them
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
    },
    /// Withdraw a record; it stays in the chain
    Void {
        #[command(flatten)]
        place: Place,
        #[arg(long, value_name = "TEXT")]
        reason: String,
    },
}

#[derive(Subcommand)]
pub(crate) enum Aircraft {
    /// Open an aircraft's chain ahead of its records; for many, use import --type fleet_list
    Add {
        registration: String,
        #[arg(long)]
        make: Option<String>,
        #[arg(long)]
        model: Option<String>,
        #[arg(long)]
        serial: Option<String>,
    },
    /// Continue an aircraft's chain under a new registration
    Rename {
        old: String,
        new: String,
        /// The last day of the old registration [default: today]
        #[arg(long, value_name = "DATE")]
        date: Option<String>,
    },
}

#[derive(Args)]
pub(crate) struct RecordFilter {
    /// Only this type
    #[arg(long = "type", value_name = "TYPE")]
    pub(crate) record_type: Option<String>,
    /// Only from this day on
    #[arg(long, value_name = "DATE")]
    pub(crate) from: Option<String>,
    /// Only up to and including this day
    #[arg(long, value_name = "DATE")]
    pub(crate) to: Option<String>,
    /// Only in this state
    #[arg(long, value_parser = ["pending", "anchored", "confirmed", "verified", "expired", "failed"])]
    pub(crate) state: Option<String>,
    /// Only with all these words
    #[arg(long, value_name = "WORDS")]
    pub(crate) text: Option<String>,
    /// Only those sealed after this one
    #[arg(long, value_name = "NUMBER")]
    pub(crate) after: Option<u64>,
}

#[derive(Args)]
pub(crate) struct Search {
    /// Each must begin a word of the record
    #[arg(required_unless_present = "rebuild")]
    pub(crate) words: Vec<String>,
    #[arg(long, default_value_t = 50)]
    pub(crate) limit: u16,
    /// Build the index again from the sealed records
    #[arg(long)]
    pub(crate) rebuild: bool,
}

#[derive(Args)]
pub(crate) struct Review {
    /// An aircraft, a person or "company"
    pub(crate) chain: String,
    /// The reviewer's name
    #[arg(long, value_name = "NAME")]
    pub(crate) by: String,
    /// The last record that was reviewed [default: the chain's last]
    #[arg(long, value_name = "NUMBER")]
    pub(crate) up_to: Option<u64>,
    #[arg(long, value_name = "TEXT", default_value = "")]
    pub(crate) note: String,
}
