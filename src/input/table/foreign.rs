//! Formats that are recognised but not read, each with advice on how to convert it.

use std::path::Path;

use crate::error::{Error, Result};

const EXPORT: &str = "export the channels as CSV, or as MATLAB 5, from the program that wrote it";
const MDF: &str = "export the channels as CSV on one time base, from the measuring program or with Python's asammdf: \
                   MDF(\"in.mf4\").export(\"csv\", \"out.csv\", single_time_base=True, add_units=True)";
const TDMS: &str = "export the channels as CSV, from DIAdem or LabVIEW or with Python's npTDMS: \
                    TdmsFile.read(\"in.tdms\").groups()[0].as_dataframe().to_csv(\"out.csv\", index=False)";
const RPC: &str = "export the channels as CSV with a column for the time, from the program that wrote it";
const UNPACK: &str = "unpack it, and give the file that is in it";

/// Each format's signature, name and remedy.
const FORMATS: [(&[u8], &str, &str); 16] = [
    (b"MDF     ", "an ASAM MDF file", MDF),
    (b"UnFinMF ", "an unfinished ASAM MDF file", MDF),
    (b"TDSm", "a TDMS file", TDMS),
    (b"TDSh", "the index of a TDMS file", TDMS),
    (b"FORMAT\0", "an RPC III file", RPC),
    (b"MATLAB 7.3", "a MATLAB 7.3 file (HDF5)", "load it in MATLAB, and save it again with save -v7"),
    (b"\x89HDF\r\n", "an HDF5 file", EXPORT),
    (b"CDF\x01", "a netCDF file", EXPORT),
    (b"CDF\x02", "a netCDF file", EXPORT),
    (b"PAR1\x15", "a Parquet file", EXPORT),
    (b"\x93NUMPY", "a NumPy array", "write it as text, with numpy.savetxt"),
    (b"SQLite format 3", "an SQLite database", EXPORT),
    (b"%PDF-", "a PDF document", "give the table itself, as CSV or as a workbook"),
    (b"\x1f\x8b", "a gzip archive", UNPACK),
    (b"7z\xbc\xaf", "a 7-Zip archive", UNPACK),
    (b"<?xml", "an XML document, such as an Adams result file", "export the channels as a table of text"),
];

pub(super) fn refuse_known(path: &Path, head: &[u8]) -> Result {
    let Some((_, name, remedy)) = FORMATS.iter().find(|(signature, ..)| head.starts_with(signature)) else {
        return Ok(());
    };
    Err(Error::new(path.display(), format!("this is {name}, which is not read"), remedy))
}

/// A clearer error for a file that failed to parse as text, if the file is binary.
pub(super) fn unknown_binary(path: &Path, head: &[u8]) -> Option<Error> {
    // Zero bytes are not counted, because UTF-16 text has many.
    let controls = head.iter().filter(|byte| matches!(byte, 1..=8 | 14..=25)).count();
    (controls > 8 && controls > head.len() / 100)
        .then(|| Error::new(path.display(), "this is a binary file, of a format that is not read", EXPORT))
}
