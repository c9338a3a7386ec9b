//! The words that the reader knows, in one table for each language.

use super::columns::Field as F;

/// Words are in small letters, and split by spaces.
pub(crate) struct Language {
    /// From January on, split by commas.
    pub months: &'static str,
    pub yes: &'static str,
    pub no: &'static str,
    /// What a row of totals is called, without spaces.
    pub totals: &'static str,
    /// Headings without spaces or punctuation. Those after a `/` give way to those before.
    pub headings: &'static [(F, &'static str)],
}

pub(crate) const ENGLISH: Language = Language {
    months: "january, february, march, april, may, june, july, august, september, october, november, december",
    yes: "yes y true t 1 x on",
    no: "no n false f 0 off",
    totals: "total totals subtotal subtotals grandtotal sum average",
    headings: &[],
};

const GERMAN: Language = Language {
    months: "januar jänner, februar, märz maerz mrz, april, mai, juni, juli, august, september, oktober, november, dezember",
    yes: "ja j wahr",
    no: "nein falsch",
    totals: "summe gesamt zwischensumme gesamtsumme",
    headings: &[
        (F::Item, "artikelnummer artikelnr artnr / artikel produkt"),
        (F::Description, "bezeichnung artikelbezeichnung artikelname produktname"),
        (F::UnitCost, "ekpreis einkaufspreis eknetto / ek"),
        (F::Price, "vkpreis verkaufspreis vknetto regulärerpreis / vk preis"),
        (
            F::OnHand,
            "lagerbestand bestand / lagermenge aktuellerbestand istbestand auflager / lager",
        ),
        (F::ProductStatus, "artikelstatus / aktiv"),
        (F::PackSize, "vpe verpackungseinheit"),
        (F::Supplier, "lieferant"),
        (F::Category, "produktgruppe warengruppe kategorie kategorien"),
        (F::Date, "datum verkaufsdatum bestelldatum / auftragsdatum belegdatum / rechnungsdatum"),
        (F::Quantity, "bestellteeinheiten verkauftemenge verkauft / menge anzahl"),
        (F::Location, "filiale standort"),
    ],
};

const FRENCH: Language = Language {
    months: "janvier, février fevrier, mars, avril, mai, juin, juillet, août aout, septembre, octobre, novembre, décembre decembre",
    yes: "oui vrai",
    no: "non faux",
    totals: "total soustotal totalgénéral",
    headings: &[
        (F::Item, "référence ugs codearticle référenceinterne / réf produit"),
        (F::Description, "désignation libellé / nom"),
        (F::UnitCost, "prixdachat prixachat prixdachatht coût"),
        (F::Price, "prixdevente prixvente prixdeventeht tarifrégulier / prix"),
        (F::OnHand, "quantitéenstock stockactuel stockphysique / quantité"),
        (F::ProductStatus, "statut / actif"),
        (F::PackSize, "colisage conditionnement"),
        (F::Supplier, "fournisseur"),
        (F::Category, "catégorie catégories / famille"),
        (F::Date, "datedevente datedecommande / datedelacommande datecommande / datedefacture"),
        (F::Quantity, "quantitévendue / quantité qté"),
        (F::Location, "magasin"),
    ],
};

const SPANISH: Language = Language {
    months: "enero, febrero, marzo, abril, mayo, junio, julio, agosto, septiembre, octubre, noviembre, diciembre",
    yes: "sí si",
    no: "no",
    totals: "total",
    headings: &[
        (F::Item, "códigoproducto referencia referenciainterna / ref código / artículo producto"),
        (F::Description, "nombre / descripción"),
        (
            F::UnitCost,
            "coste costodecompra preciodecompra preciocompra preciodecoste preciodecosto preciocoste preciocosto / costo",
        ),
        (F::Price, "precioventa preciodeventa precionormal pvp / precio"),
        (F::OnHand, "eninventario existencias cantidadamano / existencia stockactual inventario"),
        (F::ProductStatus, "estado / activo"),
        (F::PackSize, "unidadesporcaja"),
        (F::Supplier, "proveedor"),
        (F::Category, "categoría categorías"),
        (
            F::Date,
            "fecha fechadeventa / fechadelpedido fechadepedido fechapedido fechaventa / fechadefactura",
        ),
        (F::Quantity, "cantidadvendida unidadesvendidas / cantidad"),
        (F::Location, "tienda sucursal"),
    ],
};

const PORTUGUESE: Language = Language {
    months: "janeiro, fevereiro, março, abril, maio, junho, julho, agosto, setembro, outubro, novembro, dezembro",
    yes: "",
    no: "",
    totals: "total",
    headings: &[
        (F::Item, "códigoproduto códigodoproduto / código / produto"),
        (F::Description, "produto / descrição"),
        (F::UnitCost, "preçocusto preçodecusto custo"),
        (F::Price, "preçovenda preçodevenda / preço"),
        (F::OnHand, "quantidadeemestoque estoque / estoqueatual"),
        (F::ProductStatus, "situação / ativo"),
        (F::PackSize, "unidadesporcaixa"),
        (F::Supplier, "fornecedor"),
        (F::Category, "categoria"),
        (F::Date, "datahora datadavenda / data / datadopedido"),
        (F::Quantity, "quantidadevendida / qtd quantidade"),
        (F::Location, "loja"),
    ],
};

const ITALIAN: Language = Language {
    months: "gennaio, febbraio, marzo, aprile, maggio, giugno, luglio, agosto, settembre, ottobre, novembre, dicembre",
    yes: "si",
    no: "no",
    totals: "totale subtotale",
    headings: &[
        (F::Item, "codicearticolo riferimentointerno / codice / articolo prodotto"),
        (F::Description, "nome titolo / descrizione"),
        (F::UnitCost, "prezzoacquisto prezzodiacquisto / costo"),
        (F::Price, "prezzodivendita prezzovendita / prezzo"),
        (F::OnHand, "quantitàinpossesso giacenza / giacenzaattuale"),
        (F::ProductStatus, "stato / attivo"),
        (F::PackSize, "pezziperconfezione"),
        (F::Supplier, "fornitore"),
        (F::Category, "categoria"),
        (F::Date, "datavendita / data / dataordine"),
        (F::Quantity, "quantitàvenduta / quantità"),
        (F::Location, "negozio"),
    ],
};

const DUTCH: Language = Language {
    months: "januari, februari, maart mrt, april, mei, juni, juli, augustus, september, oktober, november, december",
    yes: "ja j",
    no: "nee",
    totals: "totaal subtotaal eindtotaal",
    headings: &[
        (F::Item, "artikelnummer artikelcode / artikel"),
        (F::Description, "omschrijving / naam"),
        (F::UnitCost, "inkoopprijs kostprijs"),
        (F::Price, "verkoopprijs / prijs"),
        (F::OnHand, "voorraad / huidigevoorraad opvoorraad"),
        (F::ProductStatus, "actief"),
        (F::PackSize, "verpakkingseenheid"),
        (F::Supplier, "leverancier"),
        (F::Category, "artikelgroep categorie"),
        (F::Date, "datum / orderdatum besteldatum verkoopdatum / factuurdatum"),
        (F::Quantity, "aantalverkocht verkocht / aantal"),
        (F::Location, "winkel filiaal"),
    ],
};

/// Danish, Norwegian and Swedish.
const SCANDINAVIAN: Language = Language {
    months: "januari, februari, mars marts, april, maj mai, juni, juli, augusti, september, oktober, november, december desember",
    yes: "ja j",
    no: "",
    totals: "sum",
    headings: &[],
};

const CHINESE: Language = Language {
    months: "",
    yes: "是",
    no: "否",
    totals: "合计 总计 小计",
    headings: &[
        (F::Item, "商品编码 货号 / 商品名称"),
        (F::Description, "商品名称"),
        (F::UnitCost, "参考进价 成本单价 进价 进货价"),
        (F::Price, "参考售价 售价 零售价 / 单价"),
        (F::OnHand, "当前库存 库存 库存数量 / 现有库存 实际库存"),
        (F::ProductStatus, "商品状态 / 状态"),
        (F::PackSize, "箱规 装箱数"),
        (F::Supplier, "供应商"),
        (F::Category, "分类 类别"),
        (F::Date, "营业日 日期 / 销售日期 订单日期 下单时间 交易时间"),
        (F::Quantity, "销量 销售数量 / 数量"),
        (F::Location, "门店"),
    ],
};

const JAPANESE: Language = Language {
    months: "",
    yes: "はい",
    no: "いいえ",
    totals: "合計 総計 小計",
    headings: &[
        (F::Item, "商品コード 商品番号 品番 / 商品名"),
        (F::Description, "商品名 商品名称"),
        (F::UnitCost, "仕入原価 仕入単価 原価"),
        (F::Price, "販売価格 売価 / 参考上代 / 単価"),
        (F::OnHand, "即時在庫数量 在庫数 在庫量 在庫 / 現在庫 現在庫数 実在庫 在庫数量"),
        (F::ProductStatus, "ステータス 状態"),
        (F::PackSize, "入数"),
        (F::Supplier, "発注先 仕入先"),
        (F::Category, "カテゴリ カテゴリー"),
        (F::Date, "日付 売上日 / 販売日 注文日 受注日 取引日 / 注文日時 取引日時 販売日時"),
        (F::Quantity, "販売数 / 数量"),
        (F::Location, "店舗"),
    ],
};

pub(crate) const LANGUAGES: &[Language] = &[
    ENGLISH,
    GERMAN,
    FRENCH,
    SPANISH,
    PORTUGUESE,
    ITALIAN,
    DUTCH,
    SCANDINAVIAN,
    CHINESE,
    JAPANESE,
];

/// The days of the week, in every language above that spells them out.
pub(crate) const WEEKDAYS: &str = "montag dienstag mittwoch donnerstag freitag samstag sonntag lundi mardi mercredi jeudi vendredi \
    samedi dimanche lunes martes miércoles miercoles jueves viernes sábado sabado domingo segunda terça quarta quinta sexta lunedì \
    martedì mercoledì giovedì venerdì sabato domenica maandag dinsdag woensdag donderdag vrijdag zaterdag zondag";
