//! Dates as text.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    buyplan_fuzz::set(&["Selling from", "Selling until"], text);
});
