//! A `#[name]` changes what messages call a token, and nothing else.

use sentential_core::compile::compile;
use sentential_core::front::resolve;
use sentential_core::machine::tables::Facts;

/// The same grammar twice: as `Plain`, and as `Named` with names that hide or mimic literals.
macro_rules! with_and_without_names {
    ($($(#[name = $name:tt])? token $token:ident = $text:tt $(| $other:tt)?;)* { $($rules:tt)* }) => {
        sentential::grammar! {
            struct Plain;
            $(token $token = $text $(| $other)?;)*
            $($rules)*
        }
        sentential::grammar! {
            struct Named;
            $($(#[name = $name])? token $token = $text $(| $other)?;)*
            $($rules)*
        }
        const PLAIN: &str = stringify!(struct P; $(token $token = $text $(| $other)?;)* $($rules)*);
        const NAMED: &str =
            stringify!(struct P; $($(#[name = $name])? token $token = $text $(| $other)?;)* $($rules)*);
    };
}

with_and_without_names! {
    #[name = "comma"] token COMMA = ",";
    #[name = "`,`"] token SEMICOLON = ";";
    #[name = "opening bracket"] token OPEN = "(";
    #[name = "`end`"] token CLOSE = ")";
    #[name = "comparison"] token EQUALS = "==";
    #[name = "`=>`"] token PLUS = "+";
    #[name = "end of line"] token NOT = "!" | "~";
    token NAME = r"[a-z]";
    {
        skip " ";
        left PLUS EQUALS;
        pub rule all { (NAME "=" expr SEMICOLON)* }
        rule expr { expr (PLUS | EQUALS) expr, operand }
        rule operand { NAME, NOT operand, OPEN expr ++ COMMA CLOSE }
    }
}

fn tables(source: &str) -> Facts {
    let resolved = resolve::read(source.parse().unwrap());
    compile(&resolved.spec.unwrap(), resolved.diagnostics).parser.unwrap().facts
}

#[test]
fn a_name_changes_no_role() {
    let of_extern = |names: [&str; 3]| {
        let [comma, open, close] = names;
        format!(
            r#"struct P; extern char {{ {comma} "," = ',', {open} A = 'a', {close} B = 'b' }}
            pub rule all {{ A all B "," A, B }}"#
        )
    };
    let names = [r#"#[name = "comma"]"#, r#"#[name = "`(`"]"#, r#"#[name = "`)`"]"#];
    for (plain, named) in [(PLAIN, NAMED), (&of_extern([""; 3]), &of_extern(names))] {
        let (plain, named) = (tables(plain), tables(named));
        assert_ne!(plain.tokens, named.tokens);
        assert_eq!(plain.states.flags, named.states.flags);
        assert_eq!(plain.states.closers, named.states.closers);
    }
}

#[test]
fn a_name_changes_no_repair() {
    let outcome = |errors: Vec<sentential::Error>| {
        let names = [("COMMA", "comma"), ("SEMICOLON", "`,`"), ("OPEN", "opening bracket")];
        let more = [("CLOSE", "`end`"), ("EQUALS", "comparison"), ("PLUS", "`=>`")];
        let parts = errors.iter().map(|error| (error.span(), error.opener(), error.repairs()));
        let text = format!("{:?}", Vec::from_iter(parts));
        let names = names.into_iter().chain(more).chain([("NOT", "end of line")]);
        names.fold(text, |text, (token, name)| text.replace(token, name))
    };
    let words = Vec::from_iter("a = ( b , ( c == d ) , ! e + f ) ; g = ( h , i ) ;".split(' '));
    let mut broken = 0;
    for place in 0..words.len() {
        for replacement in ["", ",", ";", "(", ")", "=", "a", "( (", ") ,"] {
            let mut words = words.clone();
            words[place] = replacement;
            let input = words.join(" ");
            let errors = Plain.recover_all(&input).errors;
            broken += usize::from(!errors.is_empty());
            assert_eq!(outcome(errors), outcome(Named.recover_all(&input).errors), "{input}");
        }
    }
    assert!(broken > 150, "{broken}");
}

#[test]
fn a_token_with_a_name_is_still_a_look_alike() {
    let errors = Named.recover_all("a = b = c;").errors;
    let insertion =
        |repair: &_| matches!(repair, sentential::Repair::Insert { token: "comparison", .. });
    assert!(errors[0].repairs().iter().any(insertion), "{errors:?}");
}
