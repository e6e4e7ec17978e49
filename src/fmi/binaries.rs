//! The binaries of an FMU, each stored in the folder for its system and processor.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::LazyLock;

use object::{Architecture, BinaryFormat, Object, ObjectKind};

use super::config::{STAMP, VERSION};
use super::description::MODEL_IDENTIFIER;
use crate::error::{Error, Result};

/// This crate without its `cli` feature, built by `build.rs`. The binary for this machine comes first.
const EMBEDDED: &[&[u8]] = include!(concat!(env!("OUT_DIR"), "/binaries.rs"));

static INTEL_MAC: LazyLock<String> = LazyLock::new(|| path_for(BinaryFormat::MachO, Architecture::X86_64));

/// The binaries, keyed by their path in the FMU.
#[derive(Clone)]
pub struct Binaries(BTreeMap<String, Cow<'static, [u8]>>);

impl Binaries {
    pub fn own() -> Self {
        Self(EMBEDDED.iter().map(|&bytes| (own_path(bytes), bytes.into())).collect())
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
        self.0.insert(path_for(file.format(), file.architecture()), bytes.into());
        Ok(())
    }

    /// The paths and contents. Importers such as FMPy look only in `darwin64` on Apple silicon, so the ARM binary
    /// is also stored there if there is no Intel one.
    pub fn files(&self) -> impl Iterator<Item = (&str, &[u8])> {
        let arm = self.0.get(&path_for(BinaryFormat::MachO, Architecture::Aarch64));
        let stand_in = arm.filter(|_| !self.0.contains_key(&*INTEL_MAC)).map(|bytes| (&*INTEL_MAC, bytes));
        self.0.iter().chain(stand_in).map(|(path, bytes)| (path.as_str(), &bytes[..]))
    }

    pub fn platforms(&self) -> Vec<&str> {
        self.files().filter_map(|(path, _)| path.split('/').nth(1)).collect()
    }
}

pub fn own_binary_path() -> String {
    own_path(EMBEDDED[0])
}

fn own_path(bytes: &[u8]) -> String {
    let file = object::File::parse(bytes).expect("build.rs embeds libraries");
    path_for(file.format(), file.architecture())
}

/// The path of a binary in the FMU. FMI 2.0 defines folders only for x86, so other processors get their
/// FMI 3.0 folder, which importers use for both versions.
fn path_for(format: BinaryFormat, processor: Architecture) -> String {
    let (short, system, extension) = match format {
        BinaryFormat::Pe => ("win", "windows", "dll"),
        BinaryFormat::MachO => ("darwin", "darwin", "dylib"),
        _ => ("linux", "linux", "so"),
    };
    let folder = match processor {
        Architecture::X86_64 => format!("{short}64"),
        Architecture::I386 => format!("{short}32"),
        Architecture::Arm => format!("aarch32-{system}"),
        other => format!("{other:?}-{system}").to_lowercase(),
    };
    format!("binaries/{folder}/{MODEL_IDENTIFIER}.{extension}")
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
    fn apple_silicon_is_filed_under_darwin64_only_if_there_is_no_intel_binary() {
        let mut binaries = Binaries(BTreeMap::new());
        for (processor, bytes) in [(Architecture::Aarch64, &b"arm"[..]), (Architecture::X86_64, &b"intel"[..])] {
            binaries.0.insert(path_for(BinaryFormat::MachO, processor), bytes.into());
            let expected =
                [("binaries/aarch64-darwin/crankfmu.dylib", &b"arm"[..]), ("binaries/darwin64/crankfmu.dylib", bytes)];
            assert_eq!(binaries.files().collect::<Vec<_>>(), expected);
        }
    }
}
