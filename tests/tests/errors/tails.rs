//! What errors make of the tails of long arms, where only a very large grammar would have such tails.

use sentential::__private::{Kind, Nothing, Parser as Engine, Stop, Tables, Tokens};
use sentential::{Error, ErrorKind};
use sentential_core::compile::prepare;
use sentential_core::front::lower::{TailEnd, lower};
use sentential_core::front::resolve;
use sentential_core::machine::tables::Inspection;

struct Parser {
    tables: &'static Tables,
    inspected_cells: Vec<Inspection>,
    /// By state: the name of the symbol that leads to it.
    symbols: Vec<String>,
}

impl Parser {
    fn new(options: &str, rules: &str, tail_end: TailEnd) -> Self {
        let source = format!("#[parser({options})] struct P; {rules}");
        let resolved = resolve::read(source.parse().unwrap());
        let spec = resolved.spec.unwrap();
        let mut prepared = prepare(&spec, resolved.diagnostics);
        prepared.lowered = lower(&spec, tail_end, &mut Vec::new());
        let compiled = prepared.finish();
        let (grammar, parser) = (compiled.lowered.grammar, compiled.parser.unwrap());
        let symbols = parser.machine.states.iter().map(|state| state.symbol);
        let symbols = symbols.map(|symbol| symbol.map_or("", |it| grammar.name(it)).to_owned());
        let tables = parser.facts.leak(parser.facts.plain_tables(&grammar, &parser.machine));
        Self { symbols: symbols.collect(), tables, inspected_cells: parser.facts.inspected_cells }
    }

    /// The words of the input are literals, and a span counts words.
    fn error(&self, input: &str) -> Option<Error> {
        let texts = &self.tables.texts;
        let kind =
            |word: &str| texts.iter().position(|text| *text == word.as_bytes()).unwrap() as u16;
        let tokens =
            input.split(' ').enumerate().map(|(at, word)| (Ok::<_, ()>(kind(word)), at..at + 1));
        let (mut engine, mut feed) =
            (Engine::new(self.tables, 0, false), Tokens::new(tokens, |&kind| Kind(kind)));
        let stop = engine.run(self.tables, &mut feed, &mut Nothing);
        (stop != Stop::Accepted).then(|| engine.error(stop, &mut feed))
    }

    fn opener(&self, input: &str) -> Option<usize> {
        self.error(input).unwrap().opener().map(|span| span.start)
    }

    fn too_deep_at(&self, input: &str) -> Option<usize> {
        self.error(input).filter(|it| *it.kind() == ErrorKind::TooDeep).map(|it| it.span().start)
    }
}

const OPTIONS: &str = r#""a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"?"#;

#[test]
fn a_tail_that_ends_with_its_group_changes_no_choice_of_openers() {
    let rules = format!(r#"pub rule r {{ ("w" {OPTIONS}) "x"* r, "1" }}"#);
    for (algorithm, tail_end) in [("ielr", TailEnd::Arm), ("ll1", TailEnd::Sequence)] {
        let parser = Parser::new(&format!("{algorithm}, max_depth = 2"), &rules, tail_end);
        assert!(parser.error("w a h x w b g h 1").is_none());
        assert_eq!(parser.too_deep_at("w a h x w b g h w 1"), Some(8));
    }
}

#[test]
fn a_recursion_behind_a_finished_tail_has_a_limit() {
    let rules = format!(r#"pub rule r {{ ({OPTIONS} "w") r, "1" }}"#);
    let parser = Parser::new("ielr, max_depth = 2", &rules, TailEnd::Sequence);
    assert!(parser.error("a w h w 1").is_none());
    assert_eq!(parser.too_deep_at("a w h w w 1"), Some(4));
}

#[test]
fn brackets_reach_into_and_across_a_tail_that_ends_with_its_group() {
    let rules = format!(r#"pub rule r {{ "(" ("(" {OPTIONS} ")") "x" ")" }}"#);
    for algorithm in ["ielr", "ll1"] {
        let parser = Parser::new(algorithm, &rules, TailEnd::Sequence);
        assert_eq!(parser.opener("( ( a c h"), Some(1));
        assert_eq!(parser.opener("( ( a c h ) x"), Some(0));
    }
}

#[test]
fn forty_options_are_not_written_out() {
    let options = String::from_iter((0..40).map(|index| format!(r#""{index}k"? "#)));
    let rules = format!(r#"pub rule r {{ "(" {options} r ")", "!" {options} "x" r "end", "1" }}"#);
    let parser = Parser::new("ielr, max_depth = 2", &rules, TailEnd::Arm);
    assert_eq!(parser.opener("( 0k 9k 17k 39k 1"), Some(0));
    assert_eq!(parser.too_deep_at("( 3k 30k ( 5k 39k ( 1"), Some(6));
}

#[test]
fn the_readings_of_an_ambiguous_arm_share_the_search_for_its_opener() {
    let rules = format!(r#"pub rule r {{ "x" "(" {} ")" }}"#, r#""a"? "#.repeat(48));
    let parser = Parser::new("glr", &rules, TailEnd::Arm);
    assert_eq!(parser.opener(&format!("x ({}", " a".repeat(24))), Some(1));
}

#[test]
fn json_and_arithmetic_have_only_their_brackets_inspected() {
    let json = r#"pub rule value { "[" value ** "," "]", "{" member ** "," "}", "true", r"\d" }
        rule member { r"\w\w" ":" value }"#;
    let sums = r#"left "+"; left "*"; pub rule e { e "+" e, e "*" e, "(" e ")", r"\d" }"#;
    for (rules, brackets) in [(json, &[r#""[""#, r#""{""#][..]), (sums, &[r#""(""#])] {
        for algorithm in ["ielr", "ll1"] {
            let Parser { inspected_cells, symbols, .. } =
                Parser::new(algorithm, rules, TailEnd::Arm);
            for (symbol, inspection) in symbols.iter().zip(inspected_cells) {
                let is_bracket = brackets.contains(&symbol.as_str());
                let wanted =
                    if is_bracket { Inspection::StateAndSpan } else { Inspection::Nothing };
                assert_eq!(inspection, wanted, "{symbol}");
            }
        }
    }
}
