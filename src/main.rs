fn main() -> std::process::ExitCode {
    crankfmu::main()
}
