//! A zip as it is, or else files that are split by form feeds, each with its name on its first line.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let files = bytes.split(|&byte| byte == 12).filter_map(|file| {
        let end = file.iter().position(|&byte| byte == b'\n')?;
        Some((String::from_utf8_lossy(&file[..end]).into_owned(), &file[end + 1..]))
    });
    match bytes.starts_with(b"PK") {
        true => buyplan_fuzz::read(bytes),
        false => buyplan_fuzz::read(&buyplan_fuzz::zipped(files)),
    }
});
