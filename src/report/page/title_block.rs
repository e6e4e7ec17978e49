//! The title block, which says when a page was made, by which version and from which inputs.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use maud::{Markup, html};
use sha2::{Digest, Sha256};

use crate::engine::Cad;
use crate::engine::Engine;
use crate::fmi::config::VERSION;
use crate::input::engine_file::EngineFile;

/// The inputs of a command other than the engine.
#[derive(Default)]
pub struct OtherInputs {
    /// The options that affect the results, in any form that tells two settings apart.
    pub options: String,
    /// The load histories.
    pub files: Vec<PathBuf>,
}

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

pub fn title_block(file: &EngineFile, other: &OtherInputs) -> Markup {
    html! {
        dl.title-block {
            div { dt { "Engine file" } dd { (file_name(file.path())) } }
            div { dt { "Date" } dd #date { (date(seconds_since_1970())) } }
            div { dt { "Program" } dd { "crankfmu " (VERSION) } }
            div { dt { "Input hash" } dd #input-hash { (input_hash(&file.engine, other)) } }
        }
    }
}

/// `SOURCE_DATE_EPOCH` replaces the clock, so that a page can be reproduced byte for byte.
fn seconds_since_1970() -> u64 {
    let fixed = std::env::var("SOURCE_DATE_EPOCH").ok().and_then(|text| text.trim().parse().ok());
    fixed.unwrap_or_else(|| SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |elapsed| elapsed.as_secs()))
}

/// Writes the date in UTC, as year-month-day.
fn date(seconds: u64) -> String {
    const DAYS_IN_400_YEARS: u64 = 146_097;
    let days = seconds / 86_400;
    let mut year = 1970 + 400 * (days / DAYS_IN_400_YEARS);
    let mut day = days % DAYS_IN_400_YEARS;
    loop {
        let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
        for (month, length) in (1..).zip([31, 28 + u64::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]) {
            if day < length {
                return format!("{year}-{month:02}-{:02}", day + 1);
            }
            day -= length;
        }
        year += 1;
    }
}

/// Hashes the engine as it was read, so that comments, folders and the order of keys do not matter.
fn input_hash(engine: &Engine, other: &OtherInputs) -> String {
    let mut engine = engine.clone();
    // Finite-element results are not inputs.
    for throw in &mut engine.throws {
        throw.solid = None;
        throw.condensed = None;
    }
    engine.cad = engine.cad.map(|cad| Cad { structure: None, points: [].into(), ..cad });
    let mut hash = Sha256::new();
    hash.update(postcard::to_stdvec(&engine).expect("an engine can be serialised"));
    hash.update(&other.options);
    other.files.iter().filter_map(|path| checksum(path)).for_each(|sum| hash.update(sum.to_le_bytes()));
    hash.finalize()[..8].iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Returns a file's CRC-32, which is quick even for gigabytes. A pipe cannot be read twice, and has none.
fn checksum(path: &Path) -> Option<u32> {
    let mut reader = BufReader::new(path.is_file().then(|| File::open(path))?.ok()?);
    let mut sum = crc32fast::Hasher::new();
    loop {
        let bytes = reader.fill_buf().ok()?;
        let count = bytes.len();
        if count == 0 {
            return Some(sum.finalize());
        }
        sum.update(bytes);
        reader.consume(count);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_follow_the_leap_years() {
        let dates = [0, 951_782_400, 1_709_251_199, 4_107_542_400].map(date);
        assert_eq!(dates, ["1970-01-01", "2000-02-29", "2024-02-29", "2100-03-01"]);
    }
}
