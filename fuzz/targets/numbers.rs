//! Amounts, shares and lengths of time as text.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    buyplan_fuzz::set(&["Budget", "Growth", "Margin", "Lead time"], text);
});
