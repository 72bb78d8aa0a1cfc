sentential::grammar! {
    struct P;
    #[implied("}", start, SECOND, error)] token FIRST;
    #[implied] #[soft] token SECOND;
    #[implied] token WITH_PATTERN = ";";
    #[implied] token WITH_TYPE: u8;
    #[implied(1)] token NUMBERED;
    token BARE;
    pub rule start { "a" FIRST SECOND }
}

fn main() {}
