sentential::grammar! {
    struct P;
    extern char { "a" = 'a', NAME = 'n' }
    #[implied(new_line)] token AUTO;
    pub rule start { "a" #[same_line] "a" #[new_line] "a" AUTO any<NAME> }
}

fn main() {}
