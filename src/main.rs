//! The `oddmer` program.

fn main() -> std::process::ExitCode {
    oddmer::cli::main()
}
