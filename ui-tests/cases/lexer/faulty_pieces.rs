sentential::grammar! {
    struct P;
    pattern DIGITS = r"[0-9]+";
    pattern DIGITS = r"\d+";
    pattern LIST = r"\[(?&ITEM)*\]";
    pattern ITEM = r"a|(?&LIST)";
    pattern BROKEN = r"(?&DIGITS)[a-";
    token WORD = r"[a-z]+";
    token A = r"(?&DIGIT)";
    token B = r"(?&WORD)!";
    token C = r"(?&DIGITS";
    pub rule all { WORD A B C r"(?&LIST)" r"(?&BROKEN)" }
}

fn main() {}
