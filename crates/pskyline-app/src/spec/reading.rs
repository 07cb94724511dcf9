use pskyline::ReadOptions;
use pskyline::table::DecimalMark;
use serde::{Deserialize, Serialize};

/// How to read a file, where the reader's own guess will not do. Saved answers hold it in this form.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct ReadFlags {
    pub sheet: Option<String>,
    pub records: Option<String>,
    pub delimiter: Option<char>,
    pub encoding: Option<String>,
    /// `.` or `,`, for a column or for the file.
    pub decimal: Vec<(Option<String>, char)>,
    pub na: Vec<String>,
    pub date_format: Option<String>,
    pub header_row: Option<usize>,
    pub no_header: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub transpose: bool,
    pub last_row: Option<usize>,
    pub keep_total: bool,
}

impl ReadFlags {
    pub fn to_options(&self) -> ReadOptions {
        let options = ReadOptions::new()
            .sheet(self.sheet.clone())
            .records(self.records.clone())
            .delimiter(self.delimiter)
            .encoding(self.encoding.clone())
            .missing(&self.na)
            .date_format(self.date_format.clone())
            .header_row(self.header_row)
            .no_header(self.no_header)
            .transpose(self.transpose)
            .last_row(self.last_row)
            .keep_total(self.keep_total);
        self.decimal.iter().fold(options, |options, (column, mark)| {
            let mark = if *mark == ',' { DecimalMark::Comma } else { DecimalMark::Point };
            match column {
                Some(column) => options.decimal_of(column, mark),
                None => options.decimal(mark),
            }
        })
    }

    /// With `earlier` wherever it is silent.
    pub(crate) fn over(&self, earlier: &Self) -> Self {
        let (own, mut earlier) = (self.clone(), earlier.clone());
        earlier.decimal.retain(|(column, _)| own.decimal.iter().all(|each| each.0 != *column));
        earlier.na.retain(|word| !own.na.contains(word));
        Self {
            sheet: own.sheet.or(earlier.sheet),
            records: own.records.or(earlier.records),
            delimiter: own.delimiter.or(earlier.delimiter),
            encoding: own.encoding.or(earlier.encoding),
            decimal: [earlier.decimal, own.decimal].concat(),
            na: [earlier.na, own.na].concat(),
            date_format: own.date_format.or(earlier.date_format),
            header_row: own.header_row.or(earlier.header_row),
            no_header: own.no_header || earlier.no_header,
            transpose: own.transpose || earlier.transpose,
            last_row: own.last_row.or(earlier.last_row),
            keep_total: own.keep_total || earlier.keep_total,
        }
    }

    /// The name of each that is set, as in its flag, and its value unless it is a switch.
    pub(crate) fn arguments(&self) -> Vec<(&'static str, Option<String>)> {
        let own = self.clone();
        let marks = own.decimal.into_iter().map(|(column, mark)| {
            ("decimal", Some(column.map_or(mark.into(), |name| format!("{name}={mark}"))))
        });
        let valued = [
            ("sheet", own.sheet),
            ("records", own.records),
            ("delimiter", own.delimiter.map(String::from)),
            ("encoding", own.encoding),
            ("date-format", own.date_format),
            ("header-row", own.header_row.map(|row| row.to_string())),
            ("last-row", own.last_row.map(|row| row.to_string())),
        ];
        let switches = SWITCHES.into_iter().zip([own.no_header, own.transpose, own.keep_total]);
        (valued.into_iter().filter(|each| each.1.is_some()))
            .chain(marks)
            .chain(own.na.into_iter().map(|word| ("na", Some(word))))
            .chain(switches.filter(|each| each.1).map(|each| (each.0, None)))
            .collect()
    }

    pub(crate) fn is_switch(name: &str) -> bool {
        SWITCHES.contains(&name)
    }
}

const SWITCHES: [&str; 3] = ["no-header", "transpose", "keep-total"];
