//! The `naebench` command.

fn main() -> std::process::ExitCode {
    naebench::cli::run(&naebench::Registry::built_in(), std::env::args_os())
}
