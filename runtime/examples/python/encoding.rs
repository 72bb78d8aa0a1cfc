//! From the bytes of a file to its text, as its byte-order mark or its `coding` line says.

use encoding_rs::{DecoderResult, Encoding, ISO_2022_JP, WINDOWS_1252};

/// A fault starts with its line's number.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    let unmarked = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    let (line, name) = declared_name(unmarked).unwrap_or((1, "utf-8".to_owned()));
    let encoding = find(&name).ok_or_else(|| format!("{line}: unknown encoding `{name}`"))?;
    if unmarked.len() < bytes.len() && name != "utf-8" && !name.starts_with("utf-8-") {
        return Err(format!(
            "{line}: a file with a byte-order mark must declare `utf-8`, not `{name}`"
        ));
    }
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(unmarked.len());
    let mut text = String::with_capacity(room.unwrap_or(0));
    let (result, _) = decoder.decode_to_string_without_replacement(unmarked, &mut text, true);
    // CPython reads every line break as `\n`, within strings too.
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    let line_of = |offset: usize| text[..offset].matches('\n').count() + 1;
    let foreign = name.ends_with("ascii").then(|| text.find(|it: char| !it.is_ascii())).flatten();
    if let Some(offset) = foreign.or((result != DecoderResult::InputEmpty).then_some(text.len())) {
        let help = "save the file as UTF-8, or name its encoding in a `# coding: NAME` line";
        return Err(format!("{}: this line is not {name}; {help}", line_of(offset)));
    }
    match text.find('\0') {
        Some(offset) => Err(format!("{}: this line has a NUL character", line_of(offset))),
        None => Ok(text),
    }
}

/// The name in a comment on the first or the second line, before any code.
fn declared_name(bytes: &[u8]) -> Option<(usize, String)> {
    let mut rest = bytes;
    for number in [1, 2] {
        let end = rest.iter().position(|byte| b"\r\n".contains(byte)).unwrap_or(rest.len());
        let line = String::from_utf8_lossy(rest[..end].trim_ascii_start());
        if !line.is_empty() && !line.starts_with('#') {
            return None;
        }
        let is_in_name = |it: &char| it.is_ascii_alphanumeric() || "-_.".contains(*it);
        let values = line.split("coding").skip(1).filter_map(|it| it.strip_prefix([':', '=']));
        let mut names =
            values.map(|it| String::from_iter(it.trim_start().chars().take_while(is_in_name)));
        if let Some(name) = names.find(|name| !name.is_empty()) {
            return Some((number, name.to_lowercase().replace('_', "-")));
        }
        rest = rest[end..].strip_prefix(b"\r\n").or(rest.get(end + 1..))?;
    }
    None
}

/// Python's names differ a little from those of the web.
fn find(name: &str) -> Option<&'static Encoding> {
    // Emacs adds the kind of line break.
    let name =
        ["-unix", "-dos", "-mac", "-sig"].iter().fold(name, |name, end| name.trim_end_matches(end));
    let label = match name {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "cp874" => "tis-620",
        "iso-latin-1" => "latin1",
        "iso2022-jp" => "iso-2022-jp",
        "mac-roman" | "macroman" => "macintosh",
        "mac-cyrillic" => "x-mac-cyrillic",
        _ => name,
    };
    let labels = [label.to_owned(), label.replace('-', ""), label.replace('-', "_")];
    let found = labels.iter().find_map(|label| Encoding::for_label(label.as_bytes()));
    // Any code page of DOS has ASCII in its lower half, which is all that the syntax needs.
    let is_dos = name == "cp437"
        || name.len() == 5 && ["cp7", "cp85", "cp86"].iter().any(|it| name.starts_with(it));
    found
        .or(is_dos.then_some(WINDOWS_1252))
        .filter(|it| it.is_ascii_compatible() || *it == ISO_2022_JP)
}
