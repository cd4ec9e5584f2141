#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    _ = tailproof_fuzz::ots(bytes);
});
