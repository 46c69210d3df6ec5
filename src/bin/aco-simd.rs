//! The `aco-simd` command.

fn main() -> std::process::ExitCode {
    aco_simd::cli::run(&Vec::from_iter(std::env::args_os()))
}
