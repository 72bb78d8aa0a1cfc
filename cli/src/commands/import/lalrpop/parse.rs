//! The items of a LALRPOP file. It stops at the first mistake.

use super::cursor::{Cursor, Parsed};
use super::symbols;
use super::tree::{Arm, Conversion, Entry, File, Rule, Side};
use crate::commands::import::code::Code;
use crate::commands::import::header::Parameter;

struct Parser<'a> {
    cursor: Cursor<'a>,
    file: File,
}

#[derive(Default)]
struct Attributes {
    kept: Vec<String>,
    level: Option<u32>,
    side: Option<Side>,
}

pub fn parse(text: &str) -> Parsed<File> {
    let unreadable = |range| {
        let message = "this is not made of Rust tokens: a bracket, a quote or a comment is not \
                       closed";
        (range, message.to_owned())
    };
    let cursor = Cursor::new(Code::scan(text).map_err(unreadable)?);
    let mut parser = Parser { cursor, file: File::default() };
    while parser.prelude()? {}
    parser.header()?;
    while !parser.cursor.peek(0).is_empty() {
        parser.item()?;
    }
    Ok(File { last_comments: parser.cursor.last_comments(), ..parser.file })
}

impl Parser<'_> {
    /// Reads a `use` line or an inner attribute, if one comes next.
    fn prelude(&mut self) -> Parsed<bool> {
        let cursor = &mut self.cursor;
        let range = cursor.here();
        let line = if cursor.is_at("# ! [") {
            cursor.take(cursor.code.after(cursor.at + 2)).to_owned()
        } else if cursor.is_at("use") {
            let line = format!("{};", cursor.rust(&[";"]));
            cursor.expect(";")?;
            line
        } else {
            return Ok(false);
        };
        self.file.prelude.push((cursor.origin(range, Vec::new()), line));
        Ok(true)
    }

    fn header(&mut self) -> Parsed {
        self.attributes()?;
        let (cursor, header) = (&mut self.cursor, &mut self.file.header);
        let range = cursor.here();
        cursor.expect("grammar")?;
        if cursor.eat("<") {
            header.generics = cursor.list(">", |cursor| cursor.ty(&[","]))?;
        }
        if cursor.eat("(") {
            header.parameters = cursor.list(")", |cursor| {
                let name = cursor.name("a parameter's name")?;
                cursor.expect(":")?;
                Ok(Parameter { name, ty: cursor.ty(&[","])? })
            })?;
        }
        if cursor.eat("where") {
            header.bounds = cursor.rust(&[";"]).to_owned();
        }
        cursor.expect(";")?;
        self.file.origin = cursor.origin(range, Vec::new());
        Ok(())
    }

    fn attributes(&mut self) -> Parsed<Attributes> {
        let (cursor, mut attributes) = (&mut self.cursor, Attributes::default());
        while cursor.is_at("# [") {
            let (start, name) = (cursor.here().start, cursor.peek(2));
            if cursor.eat("# [ precedence ( level =") {
                let fault = (cursor.here(), "a level is a number in quotes".to_owned());
                attributes.level = Some(cursor.string()?.parse().map_err(|_| fault)?);
                cursor.expect(") ]")?;
            } else if cursor.eat("# [ assoc ( side =") {
                let range = cursor.here();
                attributes.side = Some(match cursor.string()?.as_str() {
                    "left" => Side::Left,
                    "right" => Side::Right,
                    "none" => Side::None,
                    "all" => Side::All,
                    _ => return Err((range, "expected `left`, `right`, `none` or `all`".into())),
                });
                cursor.expect(") ]")?;
            } else {
                let text = cursor.take(cursor.code.after(cursor.at + 1)).to_owned();
                match name {
                    "cfg" | "inline" => attributes.kept.push(text),
                    _ => self.file.dropped.push((start, text)),
                }
            }
        }
        Ok(attributes)
    }

    fn item(&mut self) -> Parsed {
        if self.prelude()? {
            Ok(())
        } else if self.cursor.eat("match {") {
            self.match_blocks()
        } else if self.cursor.eat("extern {") {
            self.extern_block()
        } else {
            self.rule()
        }
    }

    fn match_blocks(&mut self) -> Parsed {
        let (cursor, mut tier) = (&mut self.cursor, 0);
        loop {
            if cursor.eat("} else {") {
                tier += 1;
            } else if cursor.eat("}") {
                return Ok(());
            } else if cursor.eat("_") {
                self.file.default_tier = Some(tier);
                cursor.end_item("}")?;
            } else if !cursor.peek(0).ends_with(['"', '#']) {
                return cursor.expected("a literal, a regex or `_`");
            } else {
                let (range, pattern) = (cursor.here(), cursor.terminal("a literal")?);
                let terminal = match cursor.eat("= >") {
                    true if cursor.eat("{ }") => None,
                    true => Some(cursor.terminal("a token's name, or `{ }`")?),
                    false => Some(pattern.clone()),
                };
                cursor.end_item("}")?;
                let origin = cursor.origin(range, Vec::new());
                self.file.entries.push(Entry { origin, tier, pattern, terminal });
            }
        }
    }

    fn extern_block(&mut self) -> Parsed {
        while !self.cursor.eat("}") {
            if self.cursor.eat("enum") {
                self.file.token_type = Some(self.cursor.ty(&["{"])?);
                self.cursor.expect("{")?;
                while !self.cursor.eat("}") {
                    self.conversion()?;
                }
                continue;
            }
            let ty = if self.cursor.eat("type Location =") {
                &mut self.file.location_type
            } else if self.cursor.eat("type Error =") {
                &mut self.file.error_type
            } else {
                return self.cursor.expected("`type Location`, `type Error` or `enum`");
            };
            *ty = Some(self.cursor.ty(&[";"])?);
            self.cursor.expect(";")?;
        }
        Ok(())
    }

    fn conversion(&mut self) -> Parsed {
        let attributes = self.attributes()?.kept;
        let cursor = &mut self.cursor;
        let (range, terminal) = (cursor.here(), cursor.terminal("a token's name")?);
        cursor.expect("= >")?;
        let code = Code::of(cursor.take(cursor.code.end(cursor.at, &[","], true)));
        let (mut edits, mut payload, mut done) = (Vec::new(), Vec::new(), 0);
        for opener in code.find("<") {
            if opener >= done {
                done = code.end(opener + 1, &[], true) + 1;
                let variable = format!("v{}", payload.len() + 1);
                edits.push((opener..done, variable.clone()));
                payload.push((variable, code.slice(opener + 1..done - 1).to_owned()));
            }
        }
        cursor.end_item("}")?;
        let (origin, pattern) = (cursor.origin(range, attributes), code.edited(edits));
        self.file.conversions.push(Conversion { origin, terminal, pattern, payload });
        Ok(())
    }

    fn rule(&mut self) -> Parsed {
        let attributes = self.attributes()?.kept;
        let (cursor, mut rule) = (&mut self.cursor, Rule::default());
        if cursor.is_at("pub") {
            let end = if cursor.is_at("pub (") {
                cursor.code.after(cursor.at + 1)
            } else {
                cursor.at + 1
            };
            rule.visibility = format!("{} ", cursor.take(end));
        }
        let range = cursor.here();
        rule.name = cursor.name("a rule, `use`, `match` or `extern`")?;
        if cursor.eat("<") {
            rule.parameters = cursor.list(">", |cursor| cursor.name("a parameter's name"))?;
        }
        if cursor.eat(":") {
            rule.ty = Some(cursor.ty(&["="])?);
        }
        cursor.expect("=")?;
        let has_braces = cursor.eat("{");
        rule.origin = cursor.origin(range, attributes);
        if has_braces {
            while !self.cursor.eat("}") {
                rule.arms.push(self.arm(&rule.parameters, |cursor| cursor.end_item("}"))?);
            }
            self.cursor.eat(";");
        } else {
            rule.arms.push(self.arm(&rule.parameters, |cursor| cursor.expect(";"))?);
        }
        rule.origin.comments.extend(self.cursor.origin(0..0, Vec::new()).comments);
        self.file.rules.push(rule);
        Ok(())
    }

    fn arm(&mut self, parameters: &[String], end: fn(&mut Cursor) -> Parsed) -> Parsed<Arm> {
        let Attributes { kept, level, side } = self.attributes()?;
        let range = self.cursor.here();
        let arm = symbols::arm(&mut self.cursor, parameters)?;
        end(&mut self.cursor)?;
        Ok(Arm { origin: self.cursor.origin(range, kept), level, side, ..arm })
    }
}
