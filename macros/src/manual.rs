//! Makes a page of the manual fit for rustdoc, where its links lead to modules and not to files.

use std::path::Path;

/// The page `name` in `folder`, as the text of a doc comment in a module of `crate::manual`.
pub fn page(folder: &Path, name: &str) -> Result<String, String> {
    let read = |file: &str| {
        let path = folder.join(file);
        std::fs::read_to_string(&path).map_err(|error| format!("{}: {error}", path.display()))
    };
    let (mut page, mut is_code) = (String::new(), false);
    for line in read(&format!("{name}.md"))?.lines() {
        is_code ^= line.starts_with("```");
        let image = line.strip_prefix("![").and_then(|rest| rest.split_once("]("));
        match image.map(|(_, file)| file.trim_end_matches(')')) {
            _ if is_code => page += line,
            // rustdoc copies no files, so only what is text can be shown.
            Some(file) if file.ends_with(".svg") => {
                page += &format!("<div>{}</div>", read(file)?.replace('\n', " "))
            }
            Some(_) => {}
            None => page += &with_module_links(line),
        }
        page.push('\n');
    }
    Ok(page)
}

fn with_module_links(mut rest: &str) -> String {
    let mut line = String::new();
    while let Some((before, after)) = rest.split_once("](")
        && let (Some((before, text)), Some((target, after))) =
            (before.rsplit_once('['), after.split_once(')'))
    {
        line += before;
        line += &match target.split_once(".md") {
            _ if target.starts_with('#') || target.contains("://") => format!("[{text}]({target})"),
            Some(("../README", _)) => format!("[{text}](crate)"),
            Some((name, heading)) if !name.contains('/') => {
                format!("[{text}](crate::manual::{name}{heading})")
            }
            // The repository's other files are not at hand.
            _ => text.to_owned(),
        };
        rest = after;
    }
    line + rest
}
