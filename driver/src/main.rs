fn main() -> std::process::ExitCode {
    rebasic::main()
}
