use std::collections::HashMap;
use std::str::FromStr;

under_lr_and_ll! {
    fn actions_reach_the_fields() {
        grammar! {
            #[derive(Default, Debug)]
            struct Interner { names: Vec<String> }
            skip " ";
            token NAME: usize = text:r"[a-z]+" => self.intern(text);
            pub rule names -> (Vec<usize>, usize) { all:NAME* => (all, self.names.len()) }
        }
        impl Interner {
            fn intern(&mut self, text: &str) -> usize {
                self.names.iter().position(|name| name == text).unwrap_or_else(|| {
                    self.names.push(text.to_owned());
                    self.names.len() - 1
                })
            }
        }
        let mut parser = Interner::default();
        assert_eq!(parser.parse_names("a b a"), Ok((vec![0, 1, 0], 2)));
        assert_eq!(parser.parse_names("c b"), Ok((vec![2, 1], 3)));
    }

    fn generics_bounds_and_defaults() {
        grammar! {
            struct Scaled<'a, T: FromStr, const N: usize = 2>(&'a T)
            where
                T: Copy + std::ops::Mul<Output = T>;
            type Error = T::Err;
            token NUM: T = text:r"[0-9.]+" => text.parse::<T>()?;
            pub rule scaled -> [T; N] { n:NUM => [n * *self.0; N] }
        }
        assert_eq!(Scaled::<u8>(&3).parse_scaled("7"), Ok([21, 21]));
        assert_eq!(Scaled::<f64, 1>(&0.5).parse_scaled("1.5"), Ok([0.75]));
        assert!(Scaled::<u8>(&3).parse_scaled("1.5").is_err());
    }

    fn the_struct_may_borrow_the_input() {
        grammar! {
            struct Settings<'input> { map: HashMap<&'input str, &'input str> }
            token WORD = r"\w+";
            pub rule file { entry ** ";" }
            rule entry { key:WORD "=" value:WORD => { self.map.insert(key, value); } }
        }
        let text = String::from("a=1;b=2");
        let mut settings = Settings { map: HashMap::new() };
        assert_eq!(settings.parse_file(&text), Ok(()));
        assert_eq!(settings.map, HashMap::from([("a", "1"), ("b", "2")]));
    }

    fn values_outlive_the_parser() {
        grammar! {
            struct Words;
            pub rule words -> Vec<&'input str> { r"[a-z]+" ** "," }
        }
        fn words(text: &str) -> Vec<&str> {
            Words.parse_words(text).unwrap()
        }
        assert_eq!(words("a,bc"), ["a", "bc"]);
    }

    fn self_names_the_struct_in_types_and_actions() {
        grammar! {
            #[derive(Debug, PartialEq)]
            struct Count(usize);
            pub rule count -> Self { all:item* => Self(all.len() + Self::BASE) }
            rule item -> Option<Self> { "x" => None }
        }
        impl Count {
            const BASE: usize = 10;
        }
        assert_eq!(Count(0).parse_count("xx"), Ok(Count(12)));
    }

    fn several_entry_points_and_grammars_share_a_scope() {
        mod inner {

            sentential::grammar! {
                pub struct First;
                /// One digit.
                pub(super) rule digit -> u8 { "0" => 0, "1" => 1 }
                pub(crate) rule pair -> (u8, u8) { digit digit }
            }
        }
        grammar! { struct Second; pub rule digit -> char { "0" => 'o' } }
        grammar! { struct Third; pub rule digit -> char { "0" => 'O' } }
        assert_eq!(inner::First.parse_digit("1"), Ok(1));
        assert_eq!(inner::First.parse_pair("10"), Ok((1, 0)));
        assert!(inner::First.parse_digit("10").is_err());
        assert_eq!(Second.parse_digit("0"), Ok('o'));
        assert_eq!(Third.recover_digit("0").value, Some('O'));
    }

    #[allow(clippy::type_complexity)]
    fn elided_lifetimes_are_those_of_the_input() {
        use std::borrow::Cow;
        grammar! {
            struct P;
            token WORD: Cow<'_, str> = text:r"[a-z]+" => text.into();
            pub rule all -> (Vec<&str>, Cow<'_, str>, [&str; 3 & 1]) { sign* WORD last }
            rule sign -> &str { "+", "-" }
            rule last -> [&str; 1] { text:"." => [text] }
            pub rule trim -> (Box<dyn Fn(&str) -> &str>, &str) { text:"~" => (Box::new(str::trim), text) }
        }
        let mut parser = P;
        let (all, (trim, text)) = (parser.parse_all("+-a."), parser.parse_trim("~").unwrap());
        assert_eq!(all, Ok((vec!["+", "-"], "a".into(), ["."])));
        assert_eq!((trim(&String::from(" b ")), text), ("b", "~"));
    }
}

#[test]
fn cfg_on_the_struct_covers_its_methods() {
    sentential::grammar! { #[cfg(test)] struct P; pub rule which -> u8 { "a" => 1 } }
    sentential::grammar! { #[cfg(not(test))] struct P; pub rule which -> u8 { "a" => 2 } }
    assert_eq!(P.parse_which("a"), Ok(1));
}
