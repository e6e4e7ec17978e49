//! The binaries of an FMU, each stored in the folder for its system and processor.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::Path;

use object::{Architecture, BinaryFormat, Object, ObjectKind};

use super::config::{STAMP, VERSION};
use super::description::MODEL_IDENTIFIER;
use crate::error::{Error, Result};

/// This crate without its `cli` feature, built by `build.rs`. The binary for this machine comes first.
const EMBEDDED: &[&[u8]] = include!(concat!(env!("OUT_DIR"), "/binaries.rs"));

/// The binaries, keyed by their path in the FMU.
#[derive(Clone)]
pub struct Binaries(BTreeMap<String, Cow<'static, [u8]>>);

impl Binaries {
    pub fn own() -> Self {
        let filed = |&bytes: &&'static [u8]| own_paths(bytes).into_iter().map(move |path| (path, bytes.into()));
        Self(EMBEDDED.iter().flat_map(filed).collect())
    }

    /// Adds a binary built for another system, or replaces this system's.
    pub fn add(&mut self, path: &Path, bytes: Vec<u8>) -> Result {
        let refuse = |cause: &str| {
            Error::new(path.display(), cause, "build it from this release's source with scripts/build-binaries")
        };
        let file = object::File::parse(&*bytes).map_err(|_| refuse("this is not a shared library"))?;
        if !bytes.windows(STAMP.len()).any(|window| window == STAMP.as_bytes()) || file.kind() != ObjectKind::Dynamic {
            return Err(refuse(&format!("this is not the FMU binary of crankfmu {VERSION}")));
        }
        self.0.extend(paths(file.format(), file.architecture()).into_iter().map(|path| (path, bytes.clone().into())));
        Ok(())
    }

    pub fn files(&self) -> impl Iterator<Item = (&str, &[u8])> {
        self.0.iter().map(|(path, bytes)| (path.as_str(), &bytes[..]))
    }

    pub fn platforms(&self) -> Vec<&str> {
        self.0.keys().filter_map(|path| path.split('/').nth(1)).collect()
    }
}

pub fn own_binary_path() -> String {
    own_paths(EMBEDDED[0]).remove(0)
}

fn own_paths(bytes: &[u8]) -> Vec<String> {
    let file = object::File::parse(bytes).expect("build.rs embeds libraries");
    paths(file.format(), file.architecture())
}

/// The paths of a binary in the FMU. FMI 2.0 defines folders only for x86, so other processors get their
/// FMI 3.0 folder, which importers use for both versions. On Apple silicon, some look in `darwin64` instead.
fn paths(format: BinaryFormat, processor: Architecture) -> Vec<String> {
    let (short, system, extension) = match format {
        BinaryFormat::Pe => ("win", "windows", "dll"),
        BinaryFormat::MachO => ("darwin", "darwin", "dylib"),
        _ => ("linux", "linux", "so"),
    };
    let folders = match processor {
        Architecture::X86_64 => vec![format!("{short}64")],
        Architecture::I386 => vec![format!("{short}32")],
        Architecture::Aarch64 if format == BinaryFormat::MachO => vec!["aarch64-darwin".into(), "darwin64".into()],
        Architecture::Arm => vec![format!("aarch32-{system}")],
        other => vec![format!("{other:?}-{system}").to_lowercase()],
    };
    folders.iter().map(|folder| format!("binaries/{folder}/{MODEL_IDENTIFIER}.{extension}")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[cfg(all(target_os = "linux", target_arch = "x86_64"))]
    fn an_arm_binary_never_takes_the_place_of_linux64() {
        // Bytes 18 and 19 of an ELF file name its processor, and 183 is AArch64.
        let (mut binaries, mut arm) = (Binaries::own(), EMBEDDED[0].to_vec());
        arm[18] = 183;
        binaries.add("arm.so".as_ref(), arm.clone()).unwrap();
        assert_eq!(binaries.0["binaries/aarch64-linux/crankfmu.so"], arm);
        assert_eq!(binaries.0["binaries/linux64/crankfmu.so"], EMBEDDED[0]);
    }

    #[test]
    fn apple_silicon_is_filed_under_both_its_names() {
        let expected = ["binaries/aarch64-darwin/crankfmu.dylib", "binaries/darwin64/crankfmu.dylib"];
        assert_eq!(paths(BinaryFormat::MachO, Architecture::Aarch64), expected);
    }
}
