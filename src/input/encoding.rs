//! Detects a file's encoding from its first bytes.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251, WINDOWS_1252};

/// The number of bytes that are examined, from the lines that are not ASCII.
const SAMPLE: usize = 8 << 10;

/// Typical heading words in each encoding. A heading is too short for statistical detection.
const FAMILIAR: [(&Encoding, &[&str]); 6] = [
    (SHIFT_JIS, &["°", "角度", "クランク", "圧力", "内圧", "時間", "回転"]),
    (EUC_JP, &["°", "角度", "クランク", "圧力", "内圧", "時間", "回転"]),
    (GBK, &["°", "角度", "转角", "压力", "缸压", "时间", "转速"]),
    (BIG5, &["°", "角度", "轉角", "壓力", "缸壓", "時間", "轉速"]),
    (EUC_KR, &["°", "각도", "크랭크", "압력", "시간", "회전"]),
    (WINDOWS_1251, &["угол", "давлен", "время", "град", "бар", "мпа"]),
];

pub fn of(head: &[u8]) -> &'static Encoding {
    if let Some((encoding, _)) = Encoding::for_bom(head) {
        return encoding;
    }
    // In UTF-16, every other byte of a digit is zero.
    let zeros = |offset: usize| head.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    for (offset, encoding) in [(1, UTF_16LE), (0, UTF_16BE)] {
        if zeros(offset) > head.len() / 4 {
            return encoding;
        }
    }
    // The head may end within a character.
    if std::str::from_utf8(head).map_or_else(|error| error.error_len().is_none(), |_| true) {
        return UTF_8;
    }
    let lines = head.split_inclusive(|byte| b"\n\r".contains(byte)).filter(|line| !line.is_ascii());
    let sample: Vec<u8> = lines.flatten().copied().take(SAMPLE).collect();
    by_familiar_words(&sample).unwrap_or_else(|| by_statistics(&sample))
}

fn by_familiar_words(sample: &[u8]) -> Option<&'static Encoding> {
    let count = |&(encoding, words): &(&'static Encoding, &[&str])| {
        let text = encoding.decode_without_bom_handling(sample).0.to_lowercase();
        // The sample may end within a character too.
        let is_whole = !text.trim_end_matches(char::REPLACEMENT_CHARACTER).contains(char::REPLACEMENT_CHARACTER);
        (words.iter().filter(|word| is_whole && text.contains(*word)).count(), encoding)
    };
    let found = FAMILIAR.iter().map(count).filter(|(count, _)| *count > 0);
    found.max_by_key(|(count, _)| *count).map(|(_, encoding)| encoding)
}

fn by_statistics(sample: &[u8]) -> &'static Encoding {
    // Western text has only isolated accents and symbols, which are too few for statistics.
    if !sample.windows(3).any(|three| three.iter().all(|byte| !byte.is_ascii())) && !is_japanese(sample) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    detector.guess(None, Utf8Detection::Deny)
}

/// In Shift JIS the second byte of a character may be ASCII, so that its words can look Western.
fn is_japanese(sample: &[u8]) -> bool {
    let Some(text) = SHIFT_JIS.decode_without_bom_handling_and_without_replacement(sample) else { return false };
    let is_letter = |c: char| matches!(c, '\u{3000}'..='\u{30ff}' | '\u{4e00}'..='\u{9fff}');
    // The byte 0x81 starts a Shift JIS symbol, and is unused in Windows-1252.
    sample.contains(&0x81) || text.chars().zip(text.chars().skip(1)).any(|(a, b)| is_letter(a) && is_letter(b))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::text::read_to_string;

    #[test]
    fn names_and_headings_come_back_from_legacy_encodings() {
        let cases = [
            (GBK, "name = \"试验柴油机\""),
            (GBK, "曲轴转角(°CA),缸内压力(MPa)"),
            (BIG5, "曲軸轉角(deg),汽缸壓力(bar)"),
            (EUC_KR, "name = \"시험용 디젤 엔진\""),
            (EUC_KR, "크랭크 각도,압력 [bar]"),
            (WINDOWS_1251, "name = \"Судовой дизель\""),
            (WINDOWS_1251, "Угол;Давление, МПа"),
            (SHIFT_JIS, "name = \"試験機関\""),
            (SHIFT_JIS, "angle [°],p [bar]"),
            (EUC_JP, "name = \"試験用エンジン\""),
            (WINDOWS_1252, "name = \"Größter Prüfmotor\" # 5 µm, 90°KW"),
            (WINDOWS_1252, "Durée [µs];Angle [°]"),
        ];
        for (encoding, text) in cases {
            assert_eq!(read_to_string(&*encoding.encode(text).0).unwrap(), text, "{}", encoding.name());
        }
    }
}
