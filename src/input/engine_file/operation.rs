//! The `[operation]` table, and the pressure traces that it names or asks to have computed.

use std::path::{Path, PathBuf};

use super::declaration::{
    IF_NEEDED, Key,
    Kind::{self, *},
    Need::*,
    PRESSURE, SPEED, Table, key, table,
};
use super::document::{Document, Origin, Value};
use super::section::Section;
use super::trace::TRACE;
use crate::engine::{Drive, Fault, LoadPoint, Operation, PressureCurve, Torsion, in_rpm};
use crate::error::Result;
use crate::input::limits;
use crate::input::trace::{Options, Trace};
use crate::input::units::Dimension;
use crate::loads::working_cycle::WorkingCycle;

const TRACE_KEY: Key = key(
    "pressure_trace",
    Kind::Trace,
    IF_NEEDED,
    "Cylinder pressure trace: a path, or a table with `file` and the trace's options",
);
const PEAK_KEY: Key = key("peak_pressure", PRESSURE, IF_NEEDED, "Absolute peak pressure of a computed trace");
const MEAN_KEY: Key = key(
    "mean_pressure",
    Quantity(Dimension::Stress, 0.0, 1e7),
    IF_NEEDED,
    "Indicated mean pressure of a computed trace",
);
const RATIO_KEY: Key = key("compression_ratio", Number(2.0, 40.0), IF_NEEDED, "Compression ratio of a computed trace");
const CHARGE_KEY: Key = key(
    "charge_pressure",
    Quantity(Dimension::Pressure, 1e3, 2e6),
    IF_NEEDED,
    "Absolute charge pressure of a computed trace",
);

#[rustfmt::skip]
pub const OPERATION: Table = table("operation", &[
    key("speed", SPEED, IF_NEEDED, "Operating speed; negative is astern"),
    TRACE_KEY, PEAK_KEY, MEAN_KEY, RATIO_KEY, CHARGE_KEY,
    key("load_points", Tables(&LOAD_POINT), Optional("one pressure at every speed"), "Pressures that vary with speed, linearly between points"),
    key("speed_range", List(&Quantity(Dimension::Speed, 0.1, 1e4)), Optional("the range of `speed` and the load points, else 40 % to 100 % of `speed`"), "The lowest and the highest speed in service"),
    key("misfiring_cylinder", Whole(1.0, 64.0), Optional("all fire"), "A cylinder that only compresses"),
]);

#[rustfmt::skip]
pub const LOAD_POINT: Table = table("operation.load_points", &[
    key("speed", Quantity(Dimension::Speed, 0.0, 1e4), Required, "Speed at which this pressure applies"),
    TRACE_KEY, PEAK_KEY, MEAN_KEY, RATIO_KEY, CHARGE_KEY,
]);

const COMPUTED: [&str; 4] = ["peak_pressure", "mean_pressure", "compression_ratio", "charge_pressure"];

/// The source of the cylinder pressure.
#[derive(Clone, Debug)]
pub enum Pressure {
    AsFiled,
    From(PathBuf, Box<Options>),
    NotNeeded,
}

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
                let cause = "this must be the lowest speed, then the highest";
                return Err(s.error("speed_range", cause, "write [\"800 rpm\", \"2200 rpm\"]"));
            }
        };
        let misfiring_cylinder = s.maybe("misfiring_cylinder")?.map(|number| number as usize - 1);

        if let Pressure::From(path, options) = self.pressure {
            load_points = vec![LoadPoint { speed: 0.0, curves: self.trace(path, options)? }];
        }
        let given = torsion.and_then(|torsion| torsion.rated_speed);
        let rated_speed = given.or(speed.map(f64::abs)).or(speed_range.map(|[_, highest]| highest));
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
        for point in s.tables("load_points", &LOAD_POINT, limits::LOAD_POINTS)? {
            let speed = point.value("speed")?;
            if speeds.last().is_some_and(|&slower| speed <= slower) {
                let cause = "this is not above the speed of the point before";
                return Err(point.error("speed", cause, "list the points from slow to fast"));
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
            (true, Some(key)) => {
                let remedy = "keep one; on the command line, --set operation.pressure_trace= removes the trace";
                Err(s.error(key, "`pressure_trace` is given too", remedy))
            }
            (true, None) => {
                let (path, options) = self.trace_key(s)?;
                self.named.push(path.clone());
                if wanted && !path.exists() {
                    let cause = format!("there is no file {}", path.display());
                    return Err(s.error("pressure_trace", &cause, "give its path relative to the engine file"));
                }
                wanted.then(|| self.trace(&path, &options)).transpose()
            }
            (false, Some(_)) => {
                let cycle = working_cycle(s)?;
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
            let t = s.table("pressure_trace", &TRACE)?;
            (t.text("file")?.ok_or_else(|| t.missing("file"))?, super::trace::options(&t)?)
        } else {
            (s.text("pressure_trace")?.unwrap_or_default(), Options::default())
        };
        let folder = self.document.path.parent().unwrap_or(Path::new(""));
        // A file written on Windows may have backslashes. A path typed in a shell starts from its working folder.
        let typed = matches!(node.origin, Origin::Argument(_)).then(|| PathBuf::from(&file));
        let candidates = [folder.join(&file), folder.join(file.replace('\\', "/"))];
        let found = candidates.into_iter().chain(typed).find(|path| path.exists());
        Ok((found.unwrap_or_else(|| folder.join(&file)), options))
    }
}

fn working_cycle(s: &Section) -> Result<WorkingCycle> {
    let [peak, mean, ratio, charge] = COMPUTED.map(|key| s.value(key));
    Ok(WorkingCycle { peak_pressure: peak?, mean_pressure: mean?, compression_ratio: ratio?, charge_pressure: charge? })
}

/// The default of `speed_range`.
fn usual_speed_range(speed: Option<f64>, load_points: &[f64]) -> Option<[f64; 2]> {
    let speed = speed.map(f64::abs).filter(|&speed| speed > 0.0);
    match *load_points {
        [slowest, .., fastest] => Some([slowest.min(speed.unwrap_or(slowest)), fastest.max(speed.unwrap_or(fastest))]),
        _ => speed.map(|speed| [0.4 * speed, speed]),
    }
}
