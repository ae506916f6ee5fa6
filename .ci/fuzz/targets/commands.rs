#![no_main]

#[global_allocator]
static ALLOCATOR: framestep::CountingAllocator = framestep::CountingAllocator;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let [choice, lines @ ..] = input {
        framestep::fuzzing::commands(*choice, &String::from_utf8_lossy(lines));
    }
});
