use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: framestep::CountingAllocator = framestep::CountingAllocator;

fn main() -> ExitCode {
    framestep::main()
}
