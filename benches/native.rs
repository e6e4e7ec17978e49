//! The parts of `benches/compare.py` that must be timed from inside Rust.

use std::time::Instant;

use crankfmu::internals;

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["rainflow", path, ..] => {
            let bytes = std::fs::read(path).expect("a file of doubles");
            let signal: Vec<f64> = bytes.as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect();
            let start = Instant::now();
            let cycles = internals::rainflow(&signal);
            println!("{} {}", start.elapsed().as_secs_f64(), cycles.iter().map(|cycle| cycle.2).sum::<f64>());
        }
        ["solid", engine, ..] => {
            let (ours, calculix, nodes) = internals::time_load_cases(engine);
            println!("{ours} {calculix} {nodes}");
        }
        _ => eprintln!("run scripts/bench"),
    }
}
