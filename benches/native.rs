//! The parts of `benches/compare.py` that must be timed from inside Rust.

use std::time::Instant;

use crankfmu::internals;

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["rainflow", path, ..] => {
            let bytes = std::fs::read(path).expect("a file of doubles");
            let signal: Vec<f64> = bytes.as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect();
            let (start, mut cubes) = (Instant::now(), 0.0);
            internals::rainflow(&signal, |from, to, cycles| cubes += cycles * (to - from).abs().powi(3));
            let streaming = start.elapsed().as_secs_f64();
            let mut kept = Vec::with_capacity(signal.len() / 3);
            internals::rainflow(&signal, |from, to, cycles| kept.push((from, to, cycles)));
            let keeping = start.elapsed().as_secs_f64() - streaming;
            println!("{streaming} {keeping} {cubes} {}", kept.iter().map(|cycle| cycle.2).sum::<f64>());
        }
        ["solid", engine, ..] => {
            let (ours, calculix, nodes) = internals::time_load_cases(engine);
            println!("{ours} {calculix} {nodes}");
        }
        ["throw", engine, ..] => {
            let [ours, through_gmsh] = internals::time_flexibility(engine);
            println!("{ours} {through_gmsh}");
        }
        ["reduced", engine, ..] => println!("{}", internals::reduced_matrices(engine)),
        _ => eprintln!("run scripts/bench"),
    }
}
