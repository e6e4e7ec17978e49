//! The `[operation]` table, and the pressure traces that it names or asks to have computed.

use std::path::{Path, PathBuf};

use super::document::{Document, Origin, Value};
use super::section::Section;
use super::{Pressure, keys};
use crate::engine::{Drive, Fault, LoadPoint, Operation, PressureCurve, Torsion, in_rpm};
use crate::error::Result;
use crate::input::limits;
use crate::input::trace::{Options, Trace};
use crate::loads::working_cycle::WorkingCycle;

const COMPUTED: [&str; 4] = ["peak_pressure", "mean_pressure", "compression_ratio", "charge_pressure"];

pub struct Reader<'a> {
    pub document: &'a Document,
    pub drive: &'a Drive,
    pub pressure: &'a Pressure,
    /// Every trace that the file names, whether or not it was read.
    pub named: Vec<PathBuf>,
    pub traces: Vec<(PathBuf, Trace)>,
}

impl Reader<'_> {
    pub fn operation(&mut self, s: &Section, torsion: Option<&Torsion>) -> Result<Operation> {
        let speed = s.maybe("speed")?;
        let (mut load_points, point_speeds) = self.load_points(s)?;
        let speed_range = match s.list("speed_range")?.as_deref() {
            None => {
                usual_speed_range(speed, &point_speeds).inspect(|&range| s.note("speed_range", in_rpm(range), true))
            }
            Some(&[low, high]) if low <= high => Some([low, high]),
            Some(_) => {
                return Err(s.error(
                    "speed_range",
                    "this must be the lowest speed, then the highest",
                    "write [\"800 rpm\", \"2200 rpm\"]",
                ));
            }
        };
        let misfiring_cylinder = s.maybe("misfiring_cylinder")?.map(|number| number as usize - 1);

        if let Pressure::From(path, options) = self.pressure {
            load_points = vec![LoadPoint { speed: 0.0, curves: self.trace(path, options)? }];
        }
        let rated_speed = torsion
            .and_then(|torsion| torsion.rated_speed)
            .or(speed.map(f64::abs))
            .or(speed_range.map(|[_, highest]| highest));
        Ok(Operation { speed, speed_range, rated_speed, load_points, misfiring_cylinder, settle_cycles: 0.0 })
    }

    /// Returns the load points whose pressure is wanted, and the speeds of all that the file lists.
    fn load_points(&mut self, s: &Section) -> Result<(Vec<LoadPoint>, Vec<f64>)> {
        if !s.has("load_points") {
            return Ok((Vec::from_iter(self.curves(s)?.map(|curves| LoadPoint { speed: 0.0, curves })), Vec::new()));
        }
        if let Some(key) = COMPUTED.iter().chain(&["pressure_trace"]).find(|key| s.has(key)) {
            return Err(s.error(key, "`load_points` is given too", "move this into a load point"));
        }
        let mut points = Vec::new();
        let mut speeds = Vec::new();
        for point in s.tables("load_points", &keys::LOAD_POINT, limits::LOAD_POINTS)? {
            let speed = point.value("speed")?;
            if speeds.last().is_some_and(|&slower| speed <= slower) {
                return Err(point.error(
                    "speed",
                    "this is not above the speed of the point before",
                    "list the points from slow to fast",
                ));
            }
            if !point.has("pressure_trace") && !point.has("peak_pressure") {
                return Err(point.missing("pressure_trace"));
            }
            speeds.push(speed);
            points.extend(self.curves(&point)?.map(|curves| LoadPoint { speed, curves }));
        }
        Ok((points, speeds))
    }

    /// `None` if the table gives no pressure, or the file's pressure is not wanted.
    fn curves(&mut self, s: &Section) -> Result<Option<Vec<PressureCurve>>> {
        let wanted = matches!(self.pressure, Pressure::AsFiled);
        match (s.has("pressure_trace"), COMPUTED.iter().find(|key| s.has(key))) {
            (false, None) => Ok(None),
            (true, Some(key)) => Err(s.error(
                key,
                "`pressure_trace` is given too",
                "keep one; on the command line, --set operation.pressure_trace= removes the trace",
            )),
            (true, None) => {
                let (path, options) = self.trace_key(s)?;
                self.named.push(path.clone());
                if wanted && !path.exists() {
                    return Err(s.error(
                        "pressure_trace",
                        &format!("there is no file {}", path.display()),
                        "give its path relative to the engine file",
                    ));
                }
                wanted.then(|| self.trace(&path, &options)).transpose()
            }
            (false, Some(_)) => {
                let [peak, mean, ratio, charge] = COMPUTED.map(|key| s.value(key));
                let cycle = WorkingCycle {
                    peak_pressure: peak?,
                    mean_pressure: mean?,
                    compression_ratio: ratio?,
                    charge_pressure: charge?,
                };
                let refuse = |fault: Fault| s.error("peak_pressure", &fault.cause, &fault.remedy);
                wanted.then(|| cycle.curve(self.drive).map(|curve| vec![curve]).map_err(refuse)).transpose()
            }
        }
    }

    fn trace(&mut self, path: &Path, options: &Options) -> Result<Vec<PressureCurve>> {
        let trace = Trace::open(path, options, Some(self.drive))?;
        self.traces.push((path.to_owned(), trace.clone()));
        Ok(trace.curves)
    }

    fn trace_key(&self, s: &Section) -> Result<(PathBuf, Options)> {
        let node = s.given("pressure_trace").ok_or_else(|| s.missing("pressure_trace"))?;
        let (file, options) = if let Value::Table(_) = node.value {
            let t = s.table("pressure_trace", &keys::TRACE)?;
            (t.text("file")?.ok_or_else(|| t.missing("file"))?, super::trace::options(&t)?)
        } else {
            (s.text("pressure_trace")?.unwrap_or_default(), Options::default())
        };
        let folder = self.document.path.parent().unwrap_or(Path::new(""));
        // A file written on Windows may have backslashes; a path typed in a shell starts from there.
        let typed = matches!(node.origin, Origin::Argument(_)).then(|| PathBuf::from(&file));
        let found = [folder.join(&file), folder.join(file.replace('\\', "/"))]
            .into_iter()
            .chain(typed)
            .find(|path| path.exists());
        Ok((found.unwrap_or_else(|| folder.join(&file)), options))
    }
}

/// The default of `speed_range`.
fn usual_speed_range(speed: Option<f64>, load_points: &[f64]) -> Option<[f64; 2]> {
    let speed = speed.map(f64::abs).filter(|&speed| speed > 0.0);
    match *load_points {
        [slowest, .., fastest] => Some([slowest.min(speed.unwrap_or(slowest)), fastest.max(speed.unwrap_or(fastest))]),
        _ => speed.map(|speed| [0.4 * speed, speed]),
    }
}
