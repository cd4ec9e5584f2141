//! The text of a spreadsheet's cell: what was typed, as nearly as the file still tells.
//!
//! A number keeps all its digits, however few are displayed. Dates are written year first, since a workbook keeps
//! the day and not its spelling.

use calamine::{Data, ExcelDateTime};

/// `format` is the cell's number format, where the library gives it.
pub(super) fn shown(value: &Data, format: &str) -> String {
    match value {
        Data::Empty => String::new(),
        Data::String(text) => text.clone(),
        Data::Bool(truth) => if *truth { "TRUE" } else { "FALSE" }.to_owned(),
        Data::Int(number) => figure(*number as f64, format),
        Data::Float(number) => figure(*number, format),
        Data::DateTime(moment) => serial(moment, format),
        Data::DateTimeIso(text) => {
            let text = text.strip_suffix("T00:00:00").unwrap_or(text).replacen('T', " ", 1);
            text.strip_suffix(":00").filter(|rest| rest.matches(':').count() == 1).unwrap_or(&text).to_owned()
        }
        Data::DurationIso(text) => text
            .parse()
            .map_or_else(|_| text.clone(), |span: jiff::SignedDuration| clock(span.as_secs_f64().round() as i64)),
        Data::Error(error) => error.to_string(),
    }
}

fn figure(number: f64, format: &str) -> String {
    // A spreadsheet works to 15 digits. Beyond them is the noise of binary fractions.
    let plain = |number: f64| format!("{number:.14e}").parse().unwrap_or(number).to_string();
    if format.ends_with('%') && !format.ends_with("\\%") {
        format!("{}%", plain(number * 100.0))
    } else if format.len() > 1 && format.bytes().all(|byte| byte == b'0') && number >= 0.0 && number.fract() == 0.0 {
        // This is how a serial number keeps its leading zeros.
        format!("{:0>1$}", plain(number), format.len())
    } else {
        plain(number)
    }
}

fn serial(moment: &ExcelDateTime, format: &str) -> String {
    let seconds = (moment.as_f64() * 86_400.0).round() as i64;
    if moment.is_duration() || moment.as_f64() < 1.0 {
        return clock(seconds);
    }
    let (year, month, day, hour, minute, second, milli) = moment.to_ymd_hms_milli();
    let time =
        (i64::from(hour) * 3600 + i64::from(minute) * 60 + i64::from(second) + i64::from(milli >= 500)).min(86_399);
    let format = format.to_lowercase();
    match time {
        0 if day == 1 && format.contains('y') && !format.contains('d') => format!("{year:04}-{month:02}"),
        0 => format!("{year:04}-{month:02}-{day:02}"),
        _ => format!("{year:04}-{month:02}-{day:02} {}", clock(time)),
    }
}

fn clock(seconds: i64) -> String {
    let (sign, seconds) = (if seconds < 0 { "-" } else { "" }, seconds.unsigned_abs());
    let rest = if seconds % 60 == 0 { String::new() } else { format!(":{:02}", seconds % 60) };
    format!("{sign}{:02}:{:02}{rest}", seconds / 3600, seconds / 60 % 60)
}
