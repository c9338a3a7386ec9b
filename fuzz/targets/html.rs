//! A web page.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    buyplan_fuzz::read(&[b"<html>", bytes].concat());
});
