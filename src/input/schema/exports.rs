//! The exports of shop systems, one table for each.
//!
//! Headings are keys: small letters and digits. Of several, split by spaces, the first that is
//! filled counts. A `*` at the end stands for the rest of a heading, such as a location's name.

use super::columns::Field as F;

/// A heading, and the values under it that make a row special, split by spaces. A value matches any
/// part of a list. `*` is any value, `-` is none, and `~` starts a piece of a value.
pub(crate) type Rule = (&'static str, &'static str);

/// How variants belong to their product.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Family {
    None,
    /// They share this column, and the first row is a variant too.
    Shares(&'static str),
    /// They share this column, and a first row that has others is only their parent.
    Follows(&'static str),
    /// This column names the parent by its ID or its code.
    PointsTo(&'static str),
}

pub(crate) struct ProductExport {
    pub name: &'static str,
    /// Headings that it always has. `a|b` is either.
    pub signs: &'static str,
    pub code: &'static str,
    pub title: &'static str,
    pub options: &'static str,
    pub family: Family,
    pub fields: &'static [(F, &'static str)],
    /// Added to the price.
    pub surcharge: &'static str,
    /// Every column after this one is a location's stock.
    pub stock_after: &'static str,
    pub not_items: &'static [Rule],
    /// With the word for such an item.
    pub retired: &'static [(Rule, &'static str)],
}

const PRODUCTS: ProductExport = ProductExport {
    name: "",
    signs: "",
    code: "sku",
    title: "name",
    options: "",
    family: Family::None,
    fields: &[],
    surcharge: "",
    stock_after: "",
    not_items: &[],
    retired: &[],
};

#[rustfmt::skip]
const SHOPIFY: ProductExport = ProductExport {
    name: "Shopify products", code: "variantsku sku", title: "title", options: "option1value option2value option3value",
    family: Family::Shares("handle urlhandle"),
    fields: &[(F::UnitCost, "costperitem variantcost"), (F::Price, "variantprice price"), (F::OnHand, "variantinventoryqty inventoryquantity"),
        (F::Supplier, "vendor"), (F::Category, "type customproducttype productcategory")],
    not_items: &[("giftcard", "true")],
    retired: &[(("status", "archived"), "archived"), (("status", "draft"), "draft")],
    ..PRODUCTS
};

#[rustfmt::skip]
pub(crate) const PRODUCT_EXPORTS: &[ProductExport] = &[
    ProductExport { signs: "handle variantprice title", ..SHOPIFY },
    ProductExport { signs: "urlhandle title price", ..SHOPIFY },
    ProductExport { name: "Shopify inventory", signs: "handle sku location onhand*|available*",
        fields: &[(F::OnHand, "onhandcurrent onhand"), (F::OnHand, "available*"), (F::OnOrder, "incoming*"),
            (F::Committed, "committed* unavailable*"), (F::Location, "location")], ..SHOPIFY },
    ProductExport { name: "Shopify inventory by location", signs: "handle hscode coo", fields: &[], stock_after: "coo", ..SHOPIFY },
    ProductExport { name: "WooCommerce products", signs: "instock regularprice type|isfeatured", family: Family::PointsTo("parent"),
        fields: &[(F::UnitCost, "metawccogcost metaalgwccogcost metacost* costofgoods"), (F::Price, "regularprice saleprice"), (F::OnHand, "stock"), (F::Category, "categories")],
        not_items: &[("type", "variable grouped external virtual")],
        retired: &[(("published", "-1"), "draft")], ..PRODUCTS },
    ProductExport { name: "Square catalogue", signs: "itemname variationname", title: "itemname", options: "variationname",
        fields: &[(F::UnitCost, "defaultunitcost"), (F::Price, "price price*"), (F::OnHand, "currentquantity*"), (F::Supplier, "defaultvendorname"),
            (F::Category, "reportingcategory category categories")],
        not_items: &[("itemtype", "service digital donation membership event giftcard")],
        retired: &[(("archived", "y"), "archived")], ..PRODUCTS },
    ProductExport { name: "Etsy listings", signs: "title currencycode materials", title: "title",
        fields: &[(F::Price, "price"), (F::OnHand, "quantity")], ..PRODUCTS },
    ProductExport { name: "Lightspeed R items", signs: "systemid customsku item", code: "customsku", title: "item",
        fields: &[(F::UnitCost, "defaultcost"), (F::Price, "price"), (F::OnHand, "qty"), (F::Supplier, "vendor"), (F::Category, "category")], ..PRODUCTS },
    ProductExport { name: "Lightspeed X products", signs: "handle supplyprice retailprice",
        options: "variantoptiononevalue variantoptiontwovalue variantoptionthreevalue",
        fields: &[(F::UnitCost, "supplyprice"), (F::Price, "retailprice"), (F::OnHand, "inventory*"), (F::Supplier, "suppliername"), (F::Category, "productcategory type")],
        not_items: &[("name", "-")], retired: &[(("active", "0"), "inactive")], ..PRODUCTS },
    ProductExport { name: "Loyverse items", signs: "handle soldbyweight trackstock", options: SHOPIFY.options, family: Family::Shares("handle"),
        fields: &[(F::UnitCost, "cost purchasecost"), (F::Price, "price* defaultprice"), (F::OnHand, "instock*"), (F::Supplier, "supplier"), (F::Category, "category")],
        retired: &[(("availableforsale*", "n"), "inactive")], ..PRODUCTS },
    ProductExport { name: "Wix products", signs: "handleid fieldtype", family: Family::Follows("handleid"), surcharge: "surcharge",
        options: "productoptiondescription*",
        fields: &[(F::UnitCost, "cost"), (F::Price, "price"), (F::OnHand, "inventory"), (F::Category, "collection")],
        retired: &[(("visible", "false"), "inactive")], ..PRODUCTS },
    ProductExport { name: "Odoo products", signs: "internalreference|defaultcode name", code: "internalreference defaultcode",
        fields: &[(F::UnitCost, "cost standardprice"), (F::Price, "salesprice listprice"), (F::OnHand, "quantityonhand qtyavailable"),
            (F::OnOrder, "incoming incomingqty"), (F::Committed, "outgoing outgoingqty"), (F::Category, "productcategory")],
        not_items: &[("producttype type", "service")], retired: &[(("active", "false"), "archived")], ..PRODUCTS },
    ProductExport { name: "eBay active listings", signs: "itemnumber customlabelsku title", code: "customlabelsku", title: "title", options: "variationdetails",
        fields: &[(F::Price, "currentprice startprice"), (F::OnHand, "availablequantity"), (F::Category, "ebaycategory1name")], ..PRODUCTS },
    ProductExport { name: "QuickBooks products", signs: "productservicename", title: "productservicename",
        fields: &[(F::UnitCost, "purchasecost"), (F::Price, "salespricerate"), (F::OnHand, "quantityonhand"), (F::Supplier, "preferredvendor"), (F::Category, "category")],
        not_items: &[("type itemtype", "service bundle category")], ..PRODUCTS },
    ProductExport { name: "Xero items", signs: "itemcode purchasesunitprice salesunitprice", code: "itemcode", title: "itemname",
        fields: &[(F::UnitCost, "purchasesunitprice"), (F::Price, "salesunitprice"), (F::OnHand, "quantity")],
        retired: &[(("status", "archived inactive"), "archived")], ..PRODUCTS },
];

pub(crate) struct SalesExport {
    pub name: &'static str,
    pub signs: &'static str,
    pub code: &'static str,
    pub title: &'static str,
    pub options: &'static str,
    pub date: &'static str,
    /// For dates such as 01/05/26, where nothing in the file shows their order.
    pub is_day_first: Option<bool>,
    pub quantity: &'static str,
    /// Units that came back, whichever sign they have.
    pub refunded: &'static str,
    /// For one unit.
    pub price: &'static str,
    /// For the whole line.
    pub takings: &'static str,
    pub order: &'static str,
    pub location: &'static str,
    /// Columns that each hold a whole line, as `name:Mug|quantity:2`.
    pub packed: &'static str,
    /// A column that is empty throughout only in an export of something else than sales.
    pub proof_of_sale: &'static str,
    /// On any row of an order, these rule out all its rows.
    pub not_sales: &'static [Rule],
    /// These rule out their own row alone.
    pub not_sold: &'static [Rule],
    pub not_items: &'static [Rule],
    pub returns: &'static [Rule],
}

const NOT_SOLD: &str = "~cancel ~void ~fail ~refunded refund expired declined draft trash checkoutdraft ~storn ~erstattet ~fehlgeschlagen \
    ~abgebrochen ~annul ~rembours ~échou ~echou ~anulad ~reembols ~fallid ~falh ~estornad ~rimbors ~fallit ~terugbetaald ~mislukt \
    ~取消 ~退款 ~关闭 ~失败 ~キャンセル ~返金 ~失敗 deleted rejected abandoned returned quote quotation estimate gelöscht retoure retourniert \
    angebot entwurf supprimé retourné devis brouillon erreurdepaiement devuelto devuelta presupuesto borrador devolvido reso retour 返品 退货";
const STATUSES: &str = "status* orderstatus paymentstatus financialstatus state statut* état* etat* estado* estatus stato* situação situacao \
    bestellstatus zahlungsstatus bestelstatus 状态 订单状态 ステータス 注文ステータス";

/// Columns that say what kind of movement or document a row is, and the kinds that are no plain sale.
pub(crate) const KINDS: &str = "type transactiontype eventtype documenttype receipttype saletype linetype movementtype movement \
    typ belegart belegtyp vorgang vorgangsart buchungsart typedetransaction typedemouvement tipo tipodetransacción tipodemovimiento \
    soort 取引区分 取引種別 区分 交易类型 单据类型";
pub(crate) const SALE_KINDS: &str =
    "sale sales sold verkauf vente venta venda vendita verkoop 売上 販売 销售";
const RETURN_KINDS: &str = "refund return returned salesreturn customerreturn refundreceipt creditmemo creditnote salescreditnote \
    retoure rückgabe storno stornorechnung gutschrift erstattung retour avoir remboursement devolución devolucion reembolso devolução reso 返品 返金 退货 退款";
const OTHER_KINDS: &str = "void voided cancelled canceled estimate quote quotation purchase purchaseorder bill goodsreceipt received \
    transfer transferin transferout adjustment stockadjustment stocktake writeoff hold fee otherfee payout \
    shippinglabel paymentdispute angebot einkauf wareneingang inventur umlagerung \
    devis achat presupuesto compra acquisto inkoop 取消 仕入 入庫 棚卸 采购 入库";

/// These make a status less than it sounds, as in "partially refunded".
pub(crate) const PARTLY: &str =
    "part teil parcial parzial gedeelt 部分 一部 notrefund norefund nonrefund notcancel";

/// For a system that has no table. Its other columns are found by their ordinary headings.
#[rustfmt::skip]
pub(crate) const ANY_SALES: SalesExport = SalesExport {
    name: "a list of sales", signs: "", code: "", title: "", options: "variant variation variationname varianttitle", date: "", is_day_first: None,
    quantity: "", refunded: "", price: "unitprice price sellingprice", takings: "",
    order: "orderid ordernumber orderno order invoice invoiceno invoicenumber receipt receiptnumber receiptno transactionid amazonorderid bestellnummer \
        auftragsnummer belegnummer rechnungsnummer numérodecommande númerodepedido 注文番号 伝票番号 订单号",
    location: "", packed: "", proof_of_sale: "",
    not_sales: &[(STATUSES, NOT_SOLD), ("cancelledat canceledat", "*")],
    not_sold: &[(KINDS, OTHER_KINDS), ("itemstatus linestatus lineitemstatus", NOT_SOLD),
        ("cancelled canceled iscancelled iscanceled void voided isvoid isvoided storniert annulé anulado", "yes y true 1 x ja oui sí si")],
    not_items: &[], returns: &[(KINDS, RETURN_KINDS)],
};

#[rustfmt::skip]
pub(crate) const SALES_EXPORTS: &[SalesExport] = &[
    SalesExport { name: "Shopify orders", signs: "lineitemquantity lineitemname|lineitemsku createdat", code: "lineitemsku", title: "lineitemname", date: "createdat",
        quantity: "lineitemquantity", price: "lineitemprice", order: "name", location: "location", proof_of_sale: "financialstatus",
        not_items: &[("lineitemname", "tip giftcard")], ..ANY_SALES },
    SalesExport { name: "Shopify sales report", signs: "producttitle netitemssold|netquantity", code: "productvariantsku variantsku", title: "producttitle",
        options: "productvarianttitle varianttitle", date: "day week month", quantity: "netitemssold netquantity", takings: "netsales", ..ANY_SALES },
    SalesExport { name: "WooCommerce orders", signs: "ordernumber|orderid itemname itemcost orderdate", code: "sku", title: "itemname", date: "orderdate",
        quantity: "quantityrefund quantity", price: "itemcost", ..ANY_SALES },
    SalesExport { name: "WooCommerce orders", signs: "orderid lineitem1", date: "orderdate", packed: "lineitem*", ..ANY_SALES },
    SalesExport { name: "Square item sales", signs: "pricepointname item qty", code: "sku", title: "item", options: "pricepointname", date: "date",
        is_day_first: Some(false), quantity: "qty", takings: "netsales", location: "location", not_items: &[("item", "customamount")], ..ANY_SALES },
    SalesExport { name: "Square item summary", signs: "itemvariation itemssold", code: "sku", title: "itemname", options: "itemvariation",
        quantity: "itemssold", refunded: "itemsrefunded", takings: "netsales", not_items: &[("itemname", "customamount")], ..ANY_SALES },
    SalesExport { name: "Etsy sold items", signs: "saledate itemname listingid|variations", code: "sku", title: "itemname", options: "", date: "saledate",
        is_day_first: Some(false), quantity: "quantity", ..ANY_SALES },
    SalesExport { name: "Loyverse receipts", signs: "receiptnumber receipttype item", code: "sku", title: "item", date: "date", is_day_first: Some(true),
        quantity: "quantity", takings: "netsales", location: "store", ..ANY_SALES },
    SalesExport { name: "Amazon business report", signs: "childasin|parentasin unitsordered", code: "sku childasin parentasin", title: "title",
        quantity: "unitsordered", takings: "orderedproductsales", ..ANY_SALES },
    SalesExport { name: "eBay orders", signs: "salesrecordnumber soldfor", code: "customlabel itemnumber", title: "itemtitle", options: "variationdetails",
        date: "saledate", quantity: "quantity", price: "soldfor", order: "salesrecordnumber", not_items: &[("itemtitle", "-")], ..ANY_SALES },
];

/// The option of a product that has only one.
pub(crate) const NO_OPTION: [&str; 3] = ["defaulttitle", "regular", "default"];

/// In a stock column, these are 0.
pub(crate) const NO_STOCK: [&str; 2] = ["outofstock", "notstocked"];

/// In a stock column, these say that no count is kept.
pub(crate) const UNCOUNTED: [&str; 2] = ["instock", "parent"];

/// Under Product status, these keep an item from being bought.
pub(crate) const RETIRED: &str = "archived draft discontinued inactive notactive obsolete inaktiv archiviert ausgelaufen inactif archivé \
    inactivo archivado descatalogado inativo arquivado inattivo archiviato inactief gearchiveerd 停售 下架 廃番 廃盤";

/// Headings of a Product status that is a yes or a no.
pub(crate) const IS_ACTIVE: &str = "active isactive aktiv actif activo ativo attivo actief";

/// Words in a sheet's name that make its dated quantities something else than sales.
pub(crate) const NOT_SALES: &str = "purchase purchases purchasing po pos deliveries delivery received receiving incoming returns \
    transfers stock inventory forecast plan stocktake stocktaking stockcount einkauf einkäufe wareneingang inventur bestand \
    achats inventaire compras inventario acquisti inkoop voorraad 仕入 入庫 棚卸 在庫 采购 入库 盘点 库存";

/// Words in a heading that show a column of customers' details.
pub(crate) const PERSONAL: &str = "customer client buyer email mail phone telephone mobile billing address street postcode zip \
    surname vorname nachname straße prénom apellido cognome kundennummer \
    recipient cashier kunde adresse telefon cliente telefono telefone indirizzo klant 客户 电话 顧客名 住所 電話番号";
