//! Each system's layout with its traps. Every shop has 3 mugs at a cost of 4, and sells 10 a period.

use crate::support::*;

const PRODUCTS: &str = "Item,Description,Unit cost,Price,On hand\nM1,Mug,4,10,3";
const SALES: &str = "SKU,Units sold\nM1,10";

#[track_caller]
fn assert_read_right(products: &str, sales: &str, system: &str) {
    let settings = [("Margin", "60%"), ("Forecast error", "0%")];
    let outcome = plan_files(&[("a.csv", products), ("b.csv", sales)], &settings);
    assert_eq!(figures(&outcome, "mean"), ["M1 10"], "{system}");
    let result = Opened::result_of(&outcome);
    assert_eq!(result.cell("a", "M1", "Price").0, 10.0, "{system}");
    let plain = plan_files(&[("a.csv", PRODUCTS), ("b.csv", sales)], &settings);
    for field in ["order", "spend", "expected_profit"] {
        assert_eq!(figures(&outcome, field), figures(&plain, field), "{system}");
    }
    assert!(result.text("Summary").contains(system), "{system}: {}", result.text("Summary"));
}

#[test]
fn product_exports() {
    for (system, text) in [
        (
            "Shopify",
            "Title,URL handle,SKU,Price,Price / EU,Cost per item,Inventory quantity\nMug,mug,M1,10,12,4,3",
        ),
        (
            "WooCommerce",
            "ID,Type,SKU,Name,Published,In stock?,Stock,Regular price,Parent\n1,variable,M,Mug,1,1,,,\n2,variation,M1,Mug - Red,1,1,3,10,id:1",
        ),
        (
            "Square",
            "Token,Item Name,Variation Name,SKU,Price,Default Unit Cost,Current Quantity Main,New Quantity Main\nx,Mug,Regular,M1,10,4,3,99",
        ),
        ("Etsy", "TITLE,PRICE,CURRENCY_CODE,QUANTITY,MATERIALS,SKU\nMug,10,USD,3,clay,M1"),
        (
            "Lightspeed R",
            "System ID,Custom SKU,Item,Qty.,Price,MSRP,Default Cost,Vendor ID\n2.1E+11,M1,Mug,3,$10.00,$12.00,$4.00,77",
        ),
        (
            "Lightspeed X",
            "handle,sku,name,composite_quantity,supply_price,retail_price,inventory_Main,reorder_point_Main\nmug,M1,Mug,,4,10,3,9\nmug,M1,,2,,,,",
        ),
        (
            "Loyverse",
            "Handle,SKU,Name,Sold by weight,Cost,Track stock,Price [Main],In stock [Main],Low stock [Main]\nmug,M1,Mug,N,0.00,Y,10.00,3.000,9",
        ),
        (
            "Wix",
            "handleId,fieldType,name,sku,price,surcharge,inventory,cost\np,Product,Mug,,12,,50,4\np,Variant,,M1,,-2,3,",
        ),
        (
            "Odoo",
            "Internal Reference,Name,Product Type,Cost,Sales Price,Quantity On Hand,Forecasted Quantity\nM1,Mug,Goods,4,10,3,9\nS,Repair,Service,1,5,,",
        ),
        (
            "eBay",
            "Item number,Title,Custom label (SKU),Available quantity,Current price\n1234,Mug,M1,3,10",
        ),
        (
            "QuickBooks",
            "Product/Service Name,SKU,Type,Sales Price / Rate,Purchase Cost,Quantity On Hand\nMug,M1,Inventory,10,4,3\nRepair,,Service,5,,",
        ),
        ("Xero", "*ItemCode,ItemName,Quantity,PurchasesUnitPrice,SalesUnitPrice\nM1,Mug,3,4,10"),
    ] {
        assert_read_right(text, SALES, system);
    }
}

#[test]
fn sales_exports() {
    for (system, text) in [
        (
            "Shopify sales report",
            "Product title,Product variant SKU,Net items sold,Returns\nMug,M1,12,0\nMug,M1,-2,-20",
        ),
        (
            "WooCommerce",
            "Order Number,Order Status,Order Date,SKU,Item Name,Quantity,Item Cost\n1,Completed,2026-03-02,M1,Mug,10,10\n2,Failed,2026-03-02,M1,Mug,5,10",
        ),
        (
            "WooCommerce",
            "order_id,order_date,status,line_item_1,line_item_2\n1,2026-03-02,completed,name:Mug|quantity:4|total:40,name:Mug|quantity:6|total:60",
        ),
        (
            "Square item sales",
            "Date,Item,Qty,Price Point Name,SKU\n3/2/2026,Mug,\"10,0\",Regular,\n3/2/2026,Custom Amount,1,,",
        ),
        (
            "Square item summary",
            "Item Name,Item Variation,SKU,Items Sold,Items Refunded\nMug,Regular,M1,12,-2",
        ),
        (
            "Etsy",
            "Sale Date,Item Name,Buyer,Quantity,Price,Listing ID,SKU\n03/02/26,Mug,someone,10,10,55,",
        ),
        (
            "Loyverse",
            "Date,Receipt number,Receipt type,SKU,Item,Quantity\n02/03/2026 10:00,1,Sale,M1,Mug,11.000\n02/03/2026 11:00,2,Refund,M1,Mug,1.000",
        ),
        (
            "Amazon",
            "(Parent) ASIN,(Child) ASIN,Title,SKU,Sessions,Units ordered,Units ordered – B2B\nB0,B1,Mug,M1,900,10,2",
        ),
        (
            "eBay",
            ",,,,\nSales Record Number,Item Title,Custom Label,Quantity,Sold For,Sale Date\n1,,,10,$100,Mar-02-26\n1,Mug,M1,10,$10,Mar-02-26\n1,record(s) downloaded",
        ),
    ] {
        assert_read_right(PRODUCTS, text, system);
    }
}

#[test]
fn an_inventory_export_gives_free_and_incoming_stock() {
    let products = "Handle,Title,Variant SKU,Variant Inventory Qty,Variant Price,Cost per item\nmug,Mug,M1,50,10,4";
    let stock = "Handle,Title,SKU,HS Code,COO,Location,Incoming (not editable),Committed (not editable),Available (not editable),On hand (current),On hand (new)\nmug,Mug,M1,,,Main,1,4,2,6,";
    let sales = "Item,Date,Quantity\nM1,2026-03-02,10\nM1,2026-03-09,10";
    assert_eq!(
        orders(&plan_files(&[("a.csv", products), ("b.csv", stock), ("c.csv", sales)], &[])),
        [7.0]
    );
}

#[test]
fn headings_in_other_languages() {
    for (items, sales) in [
        ("Artikelnummer;EK-Preis;VK-Preis;Bestand", "Artikelnummer;Datum;Menge"),
        ("Référence;Prix d'achat;Prix de vente;Stock", "Reference;Date;Quantité vendue"),
        (
            "Código producto;Coste;Precio venta;Existencias",
            "Codigo producto;Fecha;Cantidad vendida",
        ),
        ("Código;PrecoCusto;PrecoVenda;Estoque", "Código;Data;Qtd"),
        (
            "Codice articolo;Prezzo acquisto;Prezzo di vendita;Giacenza",
            "Codice articolo;Data;Quantità venduta",
        ),
        ("Artikelnummer;Inkoopprijs;Verkoopprijs;Voorraad", "Artikelnummer;Datum;Aantal"),
        ("商品编码;进价;售价;库存", "商品编码;日期;销量"),
        ("商品コード;仕入単価;販売価格;在庫数", "商品コード;売上日;数量"),
    ] {
        let files = [
            ("a.csv", format!("{items}\nM1;4;10;3")),
            ("b.csv", format!("{sales}\nM1;2026-03-02;10\nM1;2026-03-09;10")),
        ];
        assert_eq!(figures(&plan_files(&files, &[]), "spend"), ["M1 28"], "{items}");
    }
}

#[test]
fn web_pages_and_xml_that_are_named_xls() {
    let rows = |row: [&str; 2], cell: [&str; 2]| -> String {
        let line = |line: &str| {
            format!(
                "{}{}{}{}{}",
                row[0],
                cell[0],
                line.replace('|', &format!("{}{}", cell[1], cell[0])),
                cell[1],
                row[1]
            )
        };
        format!("Budget|80000\n{}", table_1()).lines().map(line).collect()
    };
    assert_example_4(
        format!("<html><body><table>{}</table>", rows(["<tr>", ""], ["<td><b>", "</b>&nbsp;"]))
            .as_bytes(),
    );
    let cells = rows(["<Row>", "</Row>"], ["<Cell><Data ss:Type=\"String\">", "</Data></Cell>"]);
    let space = "urn:schemas-microsoft-com:office:spreadsheet";
    assert_example_4(format!("<?xml version=\"1.0\"?><Workbook xmlns=\"{space}\" xmlns:ss=\"{space}\"><Worksheet ss:Name=\"Buy\"><Table>{cells}</Table></Worksheet></Workbook>").as_bytes());
}
