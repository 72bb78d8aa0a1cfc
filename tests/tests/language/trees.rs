//! The shape of syntax trees, and the ways through them.

use sentential::tree::{Element, Event, Node, Tree};
use std::fmt::Debug;

/// `Kind[...]` for a node, the text for a token, `<Kind>` for a missing one and `_` for an empty one.
pub fn sketch<N: Copy + Debug, T: Copy + Debug>(tree: &Tree<N, T>) -> String {
    assert_eq!(String::from_iter(tree.root().tokens().map(|token| token.text())), tree.text());
    let piece = |event| match event {
        Event::Enter(node) if node == tree.root() => String::new(),
        Event::Leave(node) if node == tree.root() => String::new(),
        Event::Enter(node) => format!("{:?}[", Node::kind(node)),
        Event::Leave(_) => "]".to_owned(),
        Event::Token(token) if token.is_missing() => format!("<{:?}>", token.kind()),
        Event::Token(token) if token.text().is_empty() => "_".to_owned(),
        Event::Token(token) => token.text().to_owned(),
    };
    tree.root().walk().map(piece).collect()
}

/// Each token's kind and text.
pub fn leaves<N: Copy, T: Copy + Debug>(tree: &Tree<N, T>) -> String {
    let leaves = tree.root().tokens().map(|token| format!("{:?}{:?}", token.kind(), token.text()));
    Vec::from_iter(leaves).join(" ")
}

sentential::grammar! {
    #[parser(tree = syntax)]
    pub struct Lang;

    skip r"\s+";
    skip COMMENT = r"#[^\n]*";
    token NAME = r"[a-z]+";
    left "+";

    pub rule file { lets:let_stmt* }
    rule let_stmt { "let" name:NAME "=" value:expr ";" }
    rule expr {
        #[node(Sum)] left:expr "+" right:expr,
        #[node(Variable)] name:NAME,
        call,
    }
    rule call { callee:NAME "(" args:expr ** "," ")" }
}

#[test]
fn debug_prints_an_outline() {
    let outline = r##"Root 0..16
  Skipped 0..1 " "
  File 1..11
    LetStmt 1..11
      Unnamed 1..4 "let"
      Skipped 4..5 " "
      Name 5..6 "a"
      Unnamed 6..7 "="
      Sum 7..11
        Variable 7..8
          Name 7..8 "b"
        Unnamed 8..9 "+"
        Skipped 9..10 " "
        Variable 10..11
          Name 10..11 "c"
      Unnamed 11..11 missing
  Skipped 11..12 " "
  Comment 12..16 "# é"
"##;
    assert_eq!(format!("{:?}", Lang.tree_file(" let a=b+ c # é")), outline);
}

#[test]
fn a_tree_owns_its_text_and_crosses_threads() {
    let tree = Lang.tree_file(&String::from("let a = b;"));
    let copy = tree.clone();
    assert_ne!(tree.root(), copy.root());
    let shared = std::thread::scope(|scope| scope.spawn(|| sketch(&tree)).join().unwrap());
    assert_eq!(std::thread::spawn(move || sketch(&copy)).join().unwrap(), shared);
}

#[test]
fn nodes_and_tokens_know_their_neighbours() {
    let tree = Lang.tree_file("let a = b; # c\nlet d = f(g, h);");
    let [first, second] = Vec::from_iter(tree.node_at(0..20).children())[..] else { panic!() };
    assert_eq!((first.next_sibling(), second.next_sibling()), (Some(second), None));
    assert_eq!((second.previous_sibling(), first.previous_sibling()), (Some(first), None));
    assert_eq!((tree.root().parent(), tree.root().next_sibling()), (None, None));
    assert_eq!(tree.root().previous_sibling(), None);
    let elements = Vec::from_iter(first.elements().map(Element::text));
    assert_eq!(elements, ["let", " ", "a", " ", "=", " ", "b", ";"]);
    let below = Vec::from_iter(second.descendants().map(|node| node.text()));
    assert_eq!(below, ["let d = f(g, h);", "f(g, h)", "g", "h"]);

    let comment = tree.token_at(12).unwrap();
    assert_eq!((comment.kind(), comment.is_trivia()), (syntax::TokenKind::Comment, true));
    assert_eq!(comment.parent().kind(), syntax::NodeKind::File);
    assert_eq!(comment.next().and_then(|it| it.next()), second.tokens().next());
    assert_eq!(comment.previous().and_then(|it| it.previous()), first.tokens().next_back());
    assert_eq!(tree.token_at(0).unwrap().previous(), None);
    assert_eq!((tree.token_at(30).unwrap().next(), tree.token_at(31)), (None, None));
}

#[test]
fn node_at_gives_the_smallest_that_covers() {
    let tree = Lang.tree_file("let a = f(bc + d);");
    let at = |range: std::ops::Range<usize>| format!("{:?}", tree.node_at(range));
    assert_eq!([at(10..11), at(10..12), at(10..10), at(12..12)], ["Variable 10..12"; 4]);
    assert_eq!([at(11..13), at(13..13), at(10..16)], ["Sum 10..16"; 3]);
    assert_eq!([at(0..18), at(18..18), at(4..5)], ["LetStmt 0..18"; 3]);
    assert_eq!([at(0..19), at(99..99)], ["Root 0..18"; 2]);
    assert_eq!(format!("{:?}", Lang.tree_file("").node_at(0..0)), "File 0..0");
}

under_lr_and_ll! {
    fn sugar_and_hidden_rules_make_no_node_but_for_their_marked_arms() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            skip " ";
            pub rule item { flag "(" list<atom> ")" ("!" atom)? }
            #[inline] rule flag { #[node(Public)] "pub", "priv", #[node(Plain)] () }
            rule list<T> { T ** ",", #[node(Rest)] ".." T }
            rule atom { word, number, wrapped<atom> }
            #[inline] rule number { #[node(Digit)] "1", #[node(Digit)] "2" "2" }
            rule wrapped<T> { #[node(Wrapped)] "[" T "]" }
            rule word { "a" }
        }
        let sketch = |text| sketch(&P.tree_item(text));
        assert_eq!(sketch("pub (a, 1) ! 2 2"), "Item[Public[pub] (Word[a], Digit[1]) ! Digit[2 2]]");
        assert_eq!(sketch("priv(.. [a])"), "Item[priv(Rest[.. Wrapped[[Word[a]]]])]");
        assert_eq!(sketch(" ( ) "), " Item[Plain[]( )] ");
    }

    fn no_node_starts_or_ends_with_skipped_text() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            skip " ";
            pub rule all { "(" item ")" inner "." }
            rule item { nested "x" nothing }
            rule nested { nothing () }
            rule nothing { () }
            #[inline] rule inner { #[node(Inner)] marked "y" marked }
            #[inline] rule marked { #[node(Marked)] () }
        }
        let tree = P.tree_all("( x ) y .");
        assert_eq!(sketch(&tree), "All[( Item[Nested[Nothing[]]xNothing[]] ) Inner[Marked[]yMarked[]] .]");
        let starts = Vec::from_iter(tree.root().descendants().skip(2).map(|it| it.span().start));
        assert_eq!(starts, [2, 2, 2, 3, 6, 6, 7]);
    }

    fn arms_with_many_options_keep_their_shape() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            skip " ";
            pub rule all { "<" many:many last:"z"? ">" }
            #[inline] rule many { #[node(Many)] a:"a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"? i:letter? "j"? k:"k"? }
            #[inline] rule letter { #[node(Letter)] "i" }
        }
        assert_eq!(sketch(&P.tree_all("< a i k z >")), "All[< Many[a Letter[i] k] z >]");
        assert_eq!(sketch(&P.tree_all("<z>")), "All[<Many[]z>]");
        let tree = P.tree_all("< b h k z>");
        let all = syntax::All::find(tree.root()).unwrap();
        let many = all.many().unwrap();
        assert_eq!((many.node().text(), all.last().unwrap().text()), ("b h k", "z"));
        assert_eq!((many.a(), many.i(), many.k().unwrap().text()), (None, None, "k"));
    }

    fn no_action_runs_and_the_other_methods_stay() {
        grammar! {
            #[parser(tree = syntax)]
            struct P(usize);
            skip COMMENT = "#" => self.0 += 100;
            token DIGIT: usize = r"[0-9]" => { self.0 += 10; 1 };
            pub rule count -> usize { digits:DIGIT* => { self.0 += 1; digits.len() } }
            pub rule wrapped -> usize { "(" inner:count ")" }
        }
        let mut parser = P(0);
        let tree = parser.tree_wrapped("(1#2)");
        assert_eq!(leaves(&tree), r##"Unnamed"(" Digit"1" Comment"#" Digit"2" Unnamed")""##);
        assert_eq!((sketch(&parser.tree_count("1")), parser.0), ("Count[1]".to_owned(), 0));
        assert_eq!((parser.parse_wrapped("(1#2)"), parser.0), (Ok(2), 121));
    }

    fn skips_are_read_in_their_modes_and_with_their_guards() {
        fn is_first(_: &str, at: sentential::Span) -> bool {
            at.start == 3
        }
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            skip SHEBANG = r"#[a-z]*" if is_first;
            skip r" +";
            #[nested] skip BLOCK_COMMENT = "/*" .. "*/";
            #[soft] token REGEX = r"/[^/]*/";
            #[push(text)] token OPEN = "<";
            #[mode(text)] #[pop] token CLOSE = ">";
            #[mode(text)] skip SPACE = " ";
            #[mode(text)] token WORD = r"[a-z]+";
            pub rule all { (OPEN WORD* CLOSE | "#" | "~" REGEX)* }
        }
        let expected = r##"Skipped"\u{feff}" Shebang"#a" Skipped"  " Unnamed"#" Open"<" Space" " Space" " Word"b" Close">" BlockComment"/*/**/é*/" Unnamed"~" Regex"/ #/""##;
        assert_eq!(leaves(&P.tree_all("\u{feff}#a  #<  b>/*/**/é*/~/ #/")), expected);
    }

    fn a_text_is_read_once() {
        thread_local!(static READINGS: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });
        fn counts(_: &str, _: sentential::Span) -> bool {
            READINGS.set(READINGS.get() + 1);
            true
        }
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            layout { newline = NEWLINE, indent = INDENT, dedent = DEDENT, brackets = ["(" ")"] }
            skip " ";
            token FIRST = "!" if counts;
            token NAME = r"[a-zé]+";
            #[soft] token ON = "on";
            pub rule file { FIRST line* }
            rule line { item ON? NEWLINE (INDENT line+ DEDENT)? }
            #[inline] rule item { #[node(Word)] NAME, "(" NAME ** "," ")" }
        }
        let tree = P.tree_file("!on on\n\t(é,\nb)\n\n\tc\nd");
        assert_eq!((tree.errors(), READINGS.take()), (&[][..], 1));

        // A repair looks a few statements back, and no further.
        let broken = format!("!{}(a b)\n", "a\n".repeat(3_000));
        assert_eq!((P.tree_file(&broken).errors().len(), READINGS.take()), (1, 1));
        assert_eq!((P.parse_file(&broken).is_ok(), READINGS.take()), (false, 1));
    }

    fn layout_gives_empty_tokens_and_skipped_breaks() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            layout { newline = NEWLINE, indent = INDENT, dedent = DEDENT, brackets = ["(" ")"] }
            skip COMMENT = r"#[^\r\n]*";
            pub rule file { line* }
            rule line { "a" ("(" ")")? NEWLINE (INDENT line+ DEDENT)? }
        }
        let tree = P.tree_file("a\r\n\n  #b\n  a(\n)\na#c");
        assert_eq!(sketch(&tree), "File[Line[a\r\n_\n  #b\n  Line[a(\n)\n]_]Line[a_]]#c");
        let trivia = tree.root().tokens().filter(|token| token.is_trivia());
        assert!(trivia.map(|token| token.text()).eq(["\n", "  ", "#b", "\n", "  ", "\n", "#c"]));
        assert_eq!(tree.errors(), []);
    }
}

#[test]
fn deeper_lookahead_gives_the_same_shape() {
    sentential::grammar! {
        #[parser(lr(3), tree = syntax)]
        struct P;
        pub rule all { first "x" "x" "!", second "x" "x" "?" }
        rule first { "a" }
        rule second { "a" }
    }
    assert_eq!(sketch(&P.tree_all("axx!")), "All[First[a]xx!]");
    assert_eq!(sketch(&P.tree_all("axx?")), "All[Second[a]xx?]");
}

#[test]
fn a_fork_gives_the_shape_of_the_reading_that_is_left() {
    sentential::grammar! {
        #[parser(tree = syntax)]
        struct P;
        pub rule expr {
            #[fork] #[node(Variable)] "a",
            #[node(Tuple)] "(" expr ++ "," ")",
            #[node(Lambda)] "(" param ++ "," ")" "=>" expr,
        }
        rule param { #[fork] "a" }
    }
    assert_eq!(
        sketch(&P.tree_expr("(a,a)=>(a)")),
        "Lambda[(Param[a],Param[a])=>Tuple[(Variable[a])]]"
    );
}

#[test]
fn depth_and_length_cost_no_stack() {
    const COUNT: usize = 1_000_000;
    sentential::grammar! {
        #[parser(tree = syntax)]
        struct P;
        pub rule list { "(" items:list* ")" }
    }
    let tree = P.tree_list(&("(".repeat(COUNT) + &")".repeat(COUNT)));
    assert_eq!(tree.root().walk().count(), 4 * COUNT + 2);
    let innermost = tree.node_at(COUNT..COUNT);
    assert_eq!(std::iter::successors(Some(innermost), |node| node.parent()).count(), COUNT + 1);

    let tree = P.tree_list(&format!("({})", "()".repeat(COUNT / 10)));
    let outer = syntax::List::find(tree.root()).unwrap();
    assert!(outer.items().all(|item| item.node().parent() == Some(outer.node())));
    let backwards =
        std::iter::successors(outer.node().children().last(), |it| it.previous_sibling());
    assert_eq!(backwards.count(), COUNT / 10);

    let outline = format!("{:?}", P.tree_list(&("(".repeat(10_000) + &")".repeat(10_000))));
    assert!(outline.contains("\n[depth 10000] List 9999..10001\n") && outline.len() < 2_000_000);
}

/// Each level would move all the levels within it, were those not set aside.
#[test]
fn a_node_in_the_middle_of_an_arm_moves_no_large_symbol() {
    const DEPTH: usize = 200_000;
    sentential::grammar! {
        #[parser(tree = syntax)]
        struct P;
        skip " ";
        pub rule list { "(" head:head rest:list? ")" }
        #[inline] rule head { #[node(Head)] "a" }
    }
    let tree = P.tree_list(&("(a ".repeat(DEPTH) + &" )".repeat(DEPTH)));
    let wanted = "List[(Head[a] ".repeat(DEPTH) + &" )]".repeat(DEPTH);
    assert!(sketch(&tree) == wanted);
    let lists = std::iter::successors(syntax::List::find(tree.root()), |list| list.rest());
    let starts = lists.map(|list| list.head().unwrap().node().span().start);
    assert!(starts.eq((0..DEPTH).map(|level| 3 * level + 1)));
}

/// Each missing closer would move the whole gap in front of it out of its node.
#[test]
fn a_long_gap_passes_many_missing_closers() {
    const COUNT: usize = 20_000;
    sentential::grammar! {
        #[parser(tree = syntax)]
        struct P;
        skip " ";
        skip "#";
        pub rule list { "(" items:list* ")" }
    }
    let gap = "# ".repeat(COUNT);
    let tree = P.tree_list(&("(".repeat(COUNT) + &gap));
    assert_eq!(syntax::List::find(tree.root()).unwrap().node().span(), (0..COUNT).into());
    assert!(sketch(&tree).ends_with(&format!("<Unnamed>]{gap}")));
}
