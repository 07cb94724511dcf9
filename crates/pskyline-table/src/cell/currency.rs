//! What counts as a currency.

pub(super) const CURRENCY_SIGNS: &str = "$€£¥₹₩₽₺₪₫₴₦₱฿¢￥￡";
/// These follow the word for a large number, as in `万円`.
const TRAILING_SIGNS: [char; 2] = ['円', '元'];
/// ISO 4217, with a few that were lately withdrawn.
const CODES: &str = "\
    AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTN BWP \
    BYN BZD CAD CDF CHF CLP CNY COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP \
    GEL GHS GIP GMD GNF GTQ GYD HKD HNL HRK HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES KGS \
    KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR \
    MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF \
    SAR SBD SCR SDG SEK SGD SHP SLE SOS SRD SSP STN SVC SYP SZL THB TJS TMT TND TOP TRY TTD TWD \
    TZS UAH UGX USD UYU UZS VES VND VUV WST XAF XCD XCG XOF XPF YER ZAR ZMW ZWG";
const SHORT_FORMS: [&str; 10] = ["円", "元", "RMB", "kr", "kr.", "zł", "Kč", "Rs", "Rs.", "Fr."];

pub(crate) fn is_currency(text: &str) -> bool {
    let is_code = |code: &str| code.bytes().all(|byte| byte.is_ascii_uppercase());
    let country = text.strip_suffix(|sign| CURRENCY_SIGNS.contains(sign));
    country.is_some_and(|code| code.len() <= 3 && is_code(code))
        || (text.len() == 3 && is_code(text) && CODES.contains(text))
        || SHORT_FORMS.contains(&text)
}

/// The currency that `unit` names, in one spelling where it has two, and the rest.
pub(super) fn split_currency(unit: &str) -> (&str, &str) {
    let length = (1..=unit.len().min(6)).rfind(|&end| unit.get(..end).is_some_and(is_currency));
    let (currency, rest) = match unit.strip_suffix(TRAILING_SIGNS) {
        Some(multiple) if length.is_none() => (&unit[multiple.len()..], multiple),
        _ => unit.split_at(length.unwrap_or(0)),
    };
    let synonyms = [("EUR", "€"), ("GBP", "£"), ("INR", "₹"), ("US$", "USD"), ("Rs.", "Rs")];
    (synonyms.iter().find(|(code, _)| *code == currency).map_or(currency, |(_, sign)| sign), rest)
}
