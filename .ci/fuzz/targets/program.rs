#![no_main]

#[global_allocator]
static ALLOCATOR: framestep::CountingAllocator = framestep::CountingAllocator;

libfuzzer_sys::fuzz_target!(|text: &str| framestep::fuzzing::program(text));
