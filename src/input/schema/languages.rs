//! The words that the reader knows, in one table for each language.

/// Words are in small letters, and split by spaces.
pub(crate) struct Language {
    /// From January on, split by commas.
    pub months: &'static str,
    pub yes: &'static str,
    pub no: &'static str,
    /// What a row of totals is called, without spaces.
    pub totals: &'static str,
}

pub(crate) const ENGLISH: Language = Language {
    months: "january, february, march, april, may, june, july, august, september, october, november, december",
    yes: "yes y true t 1 x on",
    no: "no n false f 0 off",
    totals: "total totals subtotal subtotals grandtotal sum average",
};

const GERMAN: Language = Language {
    months: "januar jänner, februar, märz maerz mrz, april, mai, juni, juli, august, september, oktober, november, dezember",
    yes: "ja j wahr",
    no: "nein falsch",
    totals: "summe gesamt",
};

const FRENCH: Language = Language {
    months: "janvier, février fevrier, mars, avril, mai, juin, juillet, août aout, septembre, octobre, novembre, décembre decembre",
    yes: "oui vrai",
    no: "non faux",
    totals: "total",
};

const SPANISH: Language = Language {
    months: "enero, febrero, marzo, abril, mayo, junio, julio, agosto, septiembre, octubre, noviembre, diciembre",
    yes: "sí si",
    no: "no",
    totals: "total",
};

const PORTUGUESE: Language = Language {
    months: "janeiro, fevereiro, março, abril, maio, junho, julho, agosto, setembro, outubro, novembro, dezembro",
    yes: "",
    no: "",
    totals: "total",
};

const ITALIAN: Language = Language {
    months: "gennaio, febbraio, marzo, aprile, maggio, giugno, luglio, agosto, settembre, ottobre, novembre, dicembre",
    yes: "si",
    no: "no",
    totals: "",
};

const DUTCH: Language = Language {
    months: "januari, februari, maart mrt, april, mei, juni, juli, augustus, september, oktober, november, december",
    yes: "ja j",
    no: "nee",
    totals: "",
};

/// Danish, Norwegian and Swedish.
const SCANDINAVIAN: Language = Language {
    months: "januari, februari, mars marts, april, maj mai, juni, juli, augusti, september, oktober, november, december desember",
    yes: "ja j",
    no: "",
    totals: "sum",
};

pub(crate) const LANGUAGES: &[Language] =
    &[ENGLISH, GERMAN, FRENCH, SPANISH, PORTUGUESE, ITALIAN, DUTCH, SCANDINAVIAN];
