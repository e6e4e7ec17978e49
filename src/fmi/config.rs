//! The file in `resources/` that tells the binary which FMU it is, and how to find that file.

use std::path::PathBuf;

use percent_encoding::percent_decode;
use serde::{Deserialize, Serialize};

use super::design::Design;
use crate::engine::Engine;
use crate::simulation::Kind;

pub const FILE_NAME: &str = "model.bin";
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
/// A part of an error message. `build` also searches for it to recognise a binary of this release.
pub const STAMP: &str = concat!("this binary is of crankfmu ", env!("CARGO_PKG_VERSION"), ",");

/// The FMU's configuration. It is packed with the binary that reads it, so its layout may change between releases.
/// It is stored in postcard's wire format, since a JSON reader would be a sixth of that binary.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FmuConfig {
    pub version: String,
    pub guid: String,
    pub kind: Kind,
    pub engine: Engine,
    pub design: Design,
    /// The warnings from reading the traces and the finite-element results, which the FMU cannot find itself.
    pub read_warnings: Vec<String>,
}

impl FmuConfig {
    /// Reads it from an importer's `fmuResourceLocation`.
    pub fn read(location: &[u8]) -> Result<Self, String> {
        let mut files = folders(location).into_iter().map(|folder| folder.join(FILE_NAME));
        let Some(file) = files.find(|file| file.is_file()) else {
            let location = String::from_utf8_lossy(location);
            return Err(format!(
                "there is no {FILE_NAME} at the resource location \"{location}\"; pass the file URI of the unpacked FMU's resources folder"
            ));
        };
        let unreadable =
            |cause: &dyn std::fmt::Display| format!("{} cannot be used: {cause}; build the FMU again", file.display());
        let bytes = std::fs::read(&file).map_err(|error| unreadable(&error))?;
        let version: &str = postcard::from_bytes(&bytes).map_err(|_| unreadable(&"it is damaged"))?;
        if version != VERSION {
            return Err(unreadable(&format!("{} and the file of {version}", std::hint::black_box(STAMP))));
        }
        let whole = bytes.split_last_chunk().filter(|(body, sum)| crc32fast::hash(body).to_le_bytes() == **sum);
        whole.and_then(|(body, _)| postcard::from_bytes(body).ok()).ok_or_else(|| unreadable(&"it is damaged"))
    }

    /// Returns the file's bytes, which begin with the version and end with a checksum.
    #[cfg(feature = "cli")]
    pub fn to_bytes(&self) -> Vec<u8> {
        let body = postcard::to_stdvec(self).expect("every list has a length");
        [&body[..], &crc32fast::hash(&body).to_le_bytes()].concat()
    }
}

/// The folders that a resource location may mean. Importers differ in how many slashes follow
/// `file:`, and some do not escape, so that a `%` may be part of the name.
fn folders(location: &[u8]) -> Vec<PathBuf> {
    let decoded: Vec<u8> = percent_decode(location).collect();
    [&decoded[..], location].into_iter().flat_map(|location| spellings(location, cfg!(windows))).map(to_path).collect()
}

fn spellings(location: &[u8], windows: bool) -> Vec<Vec<u8>> {
    let Some((_, rest)) = location.split_at_checked(5).filter(|(scheme, _)| scheme.eq_ignore_ascii_case(b"file:"))
    else {
        return if location.is_empty() { Vec::new() } else { vec![location.to_vec()] };
    };
    let path = &rest[rest.iter().take_while(|byte| b"/\\".contains(byte)).count()..];
    let spell = |path: &[u8]| match path {
        [drive, b':', ..] if windows && drive.is_ascii_alphabetic() => vec![path.to_vec()],
        _ if windows => vec![[b"/", path].concat(), [b"//", path].concat()],
        _ => vec![[b"/", path].concat()],
    };
    path.strip_prefix(b"localhost/").into_iter().chain([path]).flat_map(spell).collect()
}

#[cfg(unix)]
fn to_path(bytes: Vec<u8>) -> PathBuf {
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into()
}

/// A path that is not UTF-8 is most likely Latin-1.
#[cfg(not(unix))]
fn to_path(bytes: Vec<u8>) -> PathBuf {
    String::from_utf8(bytes)
        .unwrap_or_else(|error| error.as_bytes().iter().map(|&byte| char::from(byte)).collect())
        .into()
}

#[cfg(test)]
mod tests {
    use super::spellings;

    #[test]
    fn a_drive_letter_survives_any_number_of_slashes() {
        for prefix in ["file:", "file:/", "file://", "file:///", "FILE:////", "file://localhost/"] {
            let found = spellings(format!("{prefix}C:/a b/resources").as_bytes(), true);
            assert_eq!(found[0], b"C:/a b/resources", "{prefix}");
        }
    }

    #[test]
    fn a_host_name_may_mean_a_windows_share() {
        assert!(spellings(b"file://server/share/resources", true).contains(&b"//server/share/resources".to_vec()));
    }
}
