//! Reads a cylinder pressure file, and finds its columns, its unit and its firing top dead centre.

mod axis;
mod columns;
mod cycles;
mod heading;
mod options;
mod plausibility;
mod series;
mod words;

use std::collections::HashSet;
use std::f64::consts::PI;
use std::path::Path;

use super::limits;
use super::table::{Remark, Table};
use super::units::Dimension;
use crate::engine::{Drive, PressureCurve, wrap};
use crate::error::Result;
use crate::warning::{self, Warning};
pub use options::{EachColumn, Options};
use plausibility::{USUAL_PEAK, implausibilities};

/// A trace as it was understood.
#[derive(Clone, Debug)]
pub struct Trace {
    /// One curve for all cylinders, or one for each.
    pub curves: Vec<PressureCurve>,
    pub strokes: usize,
    pub form: String,
    pub angle_column: String,
    pub pressure_columns: Vec<String>,
    pub unit: String,
    /// The file's angle at firing top dead centre.
    pub tdc: f64,
    /// The number of cycles that were averaged for each curve.
    pub cycles: usize,
    pub motored: bool,
    pub warnings: Vec<Warning>,
}

impl Trace {
    /// Reads a file. If `drive` is given, the trace must suit that engine.
    pub fn open(path: &Path, options: &Options, drive: Option<&Drive>) -> Result<Self> {
        Self::read(Table::open(path, limits::TRACE_FILE_BYTES, &options.hints)?, options, drive)
    }

    pub fn read(mut table: Table, options: &Options, drive: Option<&Drive>) -> Result<Self> {
        let mut warnings = Vec::new();
        let (channels, each) = columns::choose(&table, options, &mut warnings)?;
        warnings.extend(other_unit(&table, &channels[0]).filter(|_| options.unit.is_none()));
        let series = series::read(&mut table, &channels, &mut warnings)?;
        let means = means(&table, &series, each, options, drive, &mut warnings)?;

        // A file that counts before top dead centre has the opposite sign.
        let sense = channels[0].angle_unit.scale.signum();
        let tdc = options.tdc.map_or_else(|| find_tdc(&table, means[0].peak_angle, sense), |tdc| Ok(sense * tdc))?;
        warnings.extend(
            (options.speed.is_some() && options.tdc.is_none())
                .then(|| warning::files::trace_start_assumed(&Dimension::Angle.show(tdc))),
        );
        let mut curves = Vec::new();
        for (cylinder, mean) in means.iter().enumerate() {
            let own_tdc = tdc + firing_delay(&table, &means, cylinder, drive)?;
            curves.push(PressureCurve::new(
                mean.cycle,
                mean.points.iter().map(|&(angle, pressure)| (angle - own_tdc, pressure)),
            ));
        }
        warnings
            .extend(curves.iter().flat_map(|curve| implausibilities(curve, options.motored)).chain(table.warnings()));
        Ok(Self {
            strokes: (means[0].cycle / PI).round() as usize,
            form: table.form.clone(),
            angle_column: channels[0].angle.to_string(),
            pressure_columns: channels.iter().map(|channel| channel.pressure.to_string()).collect(),
            unit: channels[0].unit_name.clone(),
            cycles: means[0].count,
            motored: options.motored,
            warnings: most_important(warnings).map(|warning| warning.about(table.path.display())).collect(),
            curves,
            tdc: sense * tdc + 0.0,
        })
    }

    /// The highest pressure of any cylinder, and its angle after firing top dead centre.
    pub fn peak(&self) -> (f64, f64) {
        self.curves
            .iter()
            .map(PressureCurve::peak)
            .fold((f64::MIN, 0.0), |best, peak| if peak.0 > best.0 { peak } else { best })
    }

    /// Describes in one line how the file was read.
    pub fn describe(&self) -> String {
        let (pressure, angle) = self.peak();
        let columns = match &self.pressure_columns[..] {
            [only] => format!("column {only}"),
            several => format!("{} columns", several.len()),
        };
        let mean = if self.cycles > 1 { format!(", mean of {} cycles", self.cycles) } else { String::new() };
        let motored = if self.motored { ", motored" } else { "" };
        let tdc = Dimension::Angle.show(self.tdc);
        let bar = pressure / 1e5;
        let degrees = angle.to_degrees();
        format!(
            "{columns} in {}{mean}{motored}, top dead centre at {tdc}, peak {bar:.2} bar at {degrees:.2} deg after it",
            self.unit
        )
    }
}

/// Warns of a line such as "Pressure in MPa" or "Pressures are gauge" that contradicts the column's own unit.
fn other_unit(table: &Table, channel: &columns::Channel) -> Option<Warning> {
    let contradicts = |remark: &&Remark| {
        let text = remark.text.to_lowercase();
        let says = |phrases: &[&str]| phrases.iter().any(|phrase| text.contains(phrase));
        let differs = remark.units(Dimension::Pressure).iter().any(|unit| unit.scale != channel.unit.scale);
        let is_gauge = says(&["gauge pressure", "are gauge", "is gauge"]) && channel.unit.offset == 0.0;
        is_gauge || differs && says(&["pressure in", "pressures in", "are in", "values in", "unit"])
    };
    let remark = table.remarks.iter().find(contradicts)?;
    Some(warning::files::trace_unit_in_remark(remark.line, &remark.text, &channel.unit_name))
}

/// The mean cycle of each cylinder, or one for all.
fn means(
    table: &Table,
    series: &[series::Series],
    each: EachColumn,
    options: &Options,
    drive: Option<&Drive>,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<cycles::Mean>> {
    let strokes = drive.map(|drive| drive.strokes).or(options.strokes);
    let mut means = Vec::new();
    for group in series.chunks(if each == EachColumn::Cycle { series.len() } else { 1 }) {
        let mean = cycles::mean(group, strokes, options.fill, warnings);
        means.push(mean.map_err(|(cause, remedy)| table.error(cause, remedy))?);
    }
    if let Some(drive) = drive.filter(|drive| means.len() > 1 && means.len() != drive.cylinders.len()) {
        let cause = format!("the file has {} cylinders and the engine {}", means.len(), drive.cylinders.len());
        return Err(table.error(cause, "choose one column for all cylinders with --column"));
    }
    Ok(means)
}

/// Removes duplicates and puts the doubts first. It keeps twelve warnings, and always the first doubt of each code.
fn most_important(mut warnings: Vec<Warning>) -> impl Iterator<Item = Warning> {
    let mut texts = HashSet::new();
    let mut codes = HashSet::new();
    warnings.sort_by_key(|warning| warning.kind.is_none());
    warnings.into_iter().filter(move |warning| {
        let is_new_kind = warning.kind.is_some() && codes.insert(warning.code);
        texts.insert(warning.text.clone()) && (texts.len() <= 12 || is_new_kind)
    })
}

/// The multiple of 180° that the pressure peaks just after.
fn find_tdc(table: &Table, peak_angle: f64, sense: f64) -> Result<f64> {
    let tdc = PI * ((peak_angle.to_degrees() - 15.0) / 180.0).round() + 0.0;
    if USUAL_PEAK.contains(&(peak_angle - tdc).to_degrees()) {
        return Ok(tdc);
    }
    let degrees = sense * peak_angle.to_degrees();
    let cause = format!("the pressure peaks at {degrees:.1} deg, which is not just after 0, 180 or 360 deg");
    Err(table.error(cause, "give the file's angle at firing top dead centre with --tdc (`tdc` in the engine file)"))
}

/// The angle by which a cylinder's column fires after the first column. It is zero if each column is in
/// its cylinder's own angle, and the firing angle if all are in the engine's crank angle.
fn firing_delay(table: &Table, means: &[cycles::Mean], cylinder: usize, drive: Option<&Drive>) -> Result<f64> {
    let cycle = means[0].cycle;
    let lag = |cylinder: usize| means[cylinder].peak_angle - means[0].peak_angle;
    let fits = |cylinder: usize, delay: f64| {
        wrap((lag(cylinder) - delay) * 2.0 * PI / cycle).abs() * cycle / (2.0 * PI) < 25_f64.to_radians()
    };
    match drive {
        _ if (0..means.len()).all(|other| fits(other, 0.0)) => Ok(0.0),
        None => Ok(lag(cylinder)),
        Some(drive) if fits(cylinder, drive.cylinders[cylinder].firing_angle) => {
            Ok(drive.cylinders[cylinder].firing_angle)
        }
        Some(drive) => Err(table.error(
            format!(
                "cylinder {} peaks {:.0} deg after cylinder 1, but the engine fires it at {:.0} deg",
                cylinder + 1,
                lag(cylinder).rem_euclid(cycle).to_degrees(),
                drive.cylinders[cylinder].firing_angle.to_degrees()
            ),
            "check the firing order and the order of the columns, or choose one with --column",
        )),
    }
}

#[cfg(test)]
mod tests;
