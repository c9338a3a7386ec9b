//! File formats, encodings, damage and size.

use buyplan::{Job, Options};
use rust_xlsxwriter::Format;

use crate::support::*;

fn text(delimiter: &str, line_end: &str) -> String {
    format!("Budget|80000\n\n{}\n", table_1())
        .replace("Gilet", "Gilet à capuche")
        .replace('|', delimiter)
        .replace('\n', line_end)
}

#[test]
fn delimited_text_in_any_usual_form() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    for bytes in [
        text(",", "\n").into_bytes(),
        format!("\u{FEFF}{}", text(",", "\r\n")).into_bytes(),
        text("\t", "\r").into_bytes(),
        format!("sep=~\n{}", text("~", "\n")).into_bytes(),
        encoding_rs::WINDOWS_1252.encode(&text(";", "\r\n").replace('.', ",")).0.into_owned(),
        utf16(&format!("\u{FEFF}{}", text("\t", "\r\n")), u16::to_le_bytes),
        utf16(&text(",", "\n"), u16::to_be_bytes),
    ] {
        assert_example_4(&bytes);
        assert_eq!(plan(&bytes).orders().nth(1).unwrap().item, "Gilet à capuche");
        assert_refused(&[&bytes[..], &[0; 64]].concat(), &["not copied completely"]);
    }
}

#[test]
fn faults_in_text_name_the_rows_that_excel_shows() {
    assert_refused(text(",", "\r\n").replace("15.1", "x").as_bytes(), &["Items!D6"]);
    assert_refused(
        text(",", "\n").replace("Boots", "\"Boots").as_bytes(),
        &["quotation mark in row 6"],
    );
}

fn open_document(rows: &str, more_rows: &str) -> Vec<u8> {
    let cell = |text: &str| match text.parse::<f64>() {
        Ok(number) => {
            format!(r#"<table:table-cell office:value-type="float" office:value="{number}"/>"#)
        }
        Err(_) => format!(
            r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#
        ),
    };
    let rows: String = rows
        .lines()
        .map(|row| {
            format!(
                "<table:table-row>{}</table:table-row>",
                row.split('|').map(cell).collect::<String>()
            )
        })
        .collect();
    let kind = "application/vnd.oasis.opendocument.spreadsheet";
    zipped([
        ("mimetype", kind.to_owned()),
        (
            "META-INF/manifest.xml",
            format!(
                r#"<manifest:manifest><manifest:file-entry manifest:media-type="{kind}"/></manifest:manifest>"#
            ),
        ),
        (
            "content.xml",
            format!(
                r#"<office:document-content><table:table table:name="Items">{rows}{more_rows}</table:table></office:document-content>"#
            ),
        ),
    ])
}

#[test]
fn open_documents_are_read_however_far_their_cells_lie() {
    assert_example_4(&open_document(&text("|", "\n"), ""));
    let far = r#"<table:table-row table:number-rows-repeated="900000"/><table:table-row><table:table-cell table:number-columns-repeated="99"/>
        <table:table-cell office:value-type="float" office:value="1"/></table:table-row>"#;
    let outcome = plan(&open_document(&text("|", "\n"), far));
    assert_eq!(orders(&outcome), EXAMPLE_4);
    assert!(Opened::result_of(&outcome).0[1].cells.keys().any(|at| at.0 > 900_000));
    let full = r#"<table:table-row table:number-rows-repeated="900000"><table:table-cell table:number-columns-repeated="99"
        office:value-type="float" office:value="1"/></table:table-row>"#;
    assert_refused(&open_document(&text("|", "\n"), full), &["too large"]);
}

#[test]
fn a_large_japanese_file_is_decoded_wherever_the_sample_ends() {
    let notes = format!(",,,,,{}\n", "在庫の説明です".repeat(1_000)).repeat(80);
    for padding in ["", "x", "xx", "xxx"] {
        let text = format!(
            "Item,Unit cost,Price,Mean demand,Std dev,Notes\n湯のみ,4,10,5,0,{padding}\n{notes}"
        );
        assert_eq!(figures(&plan(&encoding_rs::SHIFT_JIS.encode(&text).0), "order"), ["湯のみ 5"]);
    }
}

#[test]
fn other_files_are_told_what_they_are() {
    let encrypted: Vec<u8> = [0xD0, 0xCF]
        .into_iter()
        .chain("EncryptedPackage".encode_utf16().flat_map(u16::to_le_bytes))
        .collect();
    for (bytes, text) in [
        (&b"<html><body><table></table></body></html>"[..], "HTML"),
        (b"<?xml version=\"1.0\"?><Workbook xmlns=\"urn:schemas-microsoft-com:office:spreadsheet\">", "damaged"),
        (b"%PDF-1.7", "PDF"),
        (b"", "empty"),
        (b"Remember the socks.", "No visible sheet"),
        (&encrypted, "password"),
        (&zipped(["[Content_Types].xml", "word/document.xml"].map(|part| (part, String::new()))), "zip archive"),
        (&vec![0; 200_000_001], "200 MB"),
    ] {
        assert_refused(bytes, &[text]);
    }
}

#[test]
fn a_package_that_unpacks_past_the_limit_is_refused_unread() {
    let mut bytes = with_budget(&table_1());
    let entry = bytes.windows(4).position(|window| window == b"PK\x01\x02").unwrap();
    bytes[entry + 24..entry + 28].copy_from_slice(&3_000_000_000_u32.to_le_bytes());
    assert_refused(&bytes, &["2 GB"]);
}

#[test]
fn a_package_whose_parts_understate_their_size_is_refused() {
    let honest = with_budget(&table_1());
    let mut bytes = honest.clone();
    for entry in (0..honest.len()).filter(|&at| honest[at..].starts_with(b"PK\x01\x02")) {
        bytes[entry + 24..entry + 28].copy_from_slice(&1_u32.to_le_bytes());
    }
    assert_refused(&bytes, &["damaged", "larger than"]);
}

#[test]
fn stray_cells_wrong_dimensions_tables_and_chart_sheets_do_no_harm() {
    let mut source = workbook(&[("Items", &table_1()), BUDGET]);
    let sheet = source.worksheet_from_index(0).unwrap().write(1_048_575, 16_383, "x").unwrap();
    let columns: Vec<_> = HEADER
        .split('|')
        .map(|name| rust_xlsxwriter::TableColumn::new().set_header(name))
        .collect();
    sheet.add_table(0, 0, 4, 6, &rust_xlsxwriter::Table::new().set_columns(&columns)).unwrap();
    let mut chart = rust_xlsxwriter::Chart::new_line();
    chart.add_series().set_values("Items!$B$2:$B$5");
    source.add_chartsheet().insert_chart(0, 0, &chart).unwrap();
    let bytes = source.save_to_buffer().unwrap();
    assert_example_4(&bytes);
    assert_example_4(&written(&plan(&bytes)));
    assert_example_4(&patched(&with_budget(&table_1()), |xml| xml.replace("A1:G5", "A1:B2")));
}

#[test]
fn a_name_merged_over_rows_belongs_to_each() {
    let mut source = workbook(&[
        ("Items", &table_1_with("Category")),
        BUDGET,
        ("Categories", "Category|Budget\nCoats|0\nItems|99999"),
    ]);
    source
        .worksheet_from_index(0)
        .unwrap()
        .merge_range(1, 7, 2, 7, "Coats", &Format::new())
        .unwrap();
    assert_eq!(orders(&plan(&source.save_to_buffer().unwrap())), [0.0, 0.0, 1207.0, 2300.0]);
}

#[test]
fn damaged_copies_never_panic_and_never_give_another_plan() {
    let mut random = fastrand::Rng::with_seed(9);
    let mut files = buyplan::samples().unwrap();
    files.retain(|sample| sample.0 != "seasonal-buy.xlsx");
    files.push(("ods", open_document(&text("|", "\n"), "")));
    for (_, bytes) in files {
        let whole = orders(&plan(&bytes));
        for _ in 0..60 {
            let cut = Job::read(&bytes[..random.usize(..bytes.len() - 30)], &Options::default());
            assert!(cut.may_be_unfinished() && cut.plan().is_refused());
            let mut flipped = bytes.clone();
            flipped[random.usize(..bytes.len())] ^= 1 << random.u8(..8);
            let outcome = plan(&flipped);
            assert!(outcome.is_refused() || orders(&outcome) == whole);
        }
    }
}

#[test]
fn damage_inside_a_valid_package_or_in_text_never_panics() {
    let mut random = fastrand::Rng::with_seed(10);
    let mut garble = |text: &str| {
        let mut bytes = text.as_bytes().to_vec();
        for _ in 0..3 {
            let at = random.usize(..bytes.len());
            bytes[at] = *random.choice(b"0123456789-.,eE\"<>A\n;%").unwrap();
        }
        String::from_utf8_lossy(&bytes).into_owned()
    };
    let parts = unzipped(&sample("example-4.xlsx"));
    let mut planned = 0;
    for _ in 0..150 {
        let damaged = zipped(parts.iter().map(|(name, xml)| {
            (name.as_str(), if name.ends_with("sheet1.xml") { garble(xml) } else { xml.clone() })
        }));
        for bytes in [damaged, garble(&text(",", "\n")).into_bytes()] {
            let outcome = plan(&bytes);
            planned += usize::from(!outcome.is_refused());
            assert!(!Opened::result_of(&outcome).names().is_empty());
        }
    }
    assert!(planned > 20);
}
