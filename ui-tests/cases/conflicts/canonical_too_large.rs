sentential::grammar! {
    #[parser(lr1)]
    struct P;
    pub rule r0 { "a" r1 "0"?, "b" r1 }
    rule r1 { "a" r2 "1"?, "b" r2 }
    rule r2 { "a" r3 "2"?, "b" r3 }
    rule r3 { "a" r4 "3"?, "b" r4 }
    rule r4 { "a" r5 "4"?, "b" r5 }
    rule r5 { "a" r6 "5"?, "b" r6 }
    rule r6 { "a" r7 "6"?, "b" r7 }
    rule r7 { "a" r8 "7"?, "b" r8 }
    rule r8 { "a" r9 "8"?, "b" r9 }
    rule r9 { "a" r10 "9"?, "b" r10 }
    rule r10 { "a" r11 "10"?, "b" r11 }
    rule r11 { "a" r12 "11"?, "b" r12 }
    rule r12 { "a" r13 "12"?, "b" r13 }
    rule r13 { "a" r14 "13"?, "b" r14 }
    rule r14 { "a" r15 "14"?, "b" r15 }
    rule r15 { "a" r16 "15"?, "b" r16 }
    rule r16 { "a" r17 "16"?, "b" r17 }
    rule r17 { "a" r18 "17"?, "b" r18 }
    rule r18 { "a" r19 "18"?, "b" r19 }
    rule r19 { "a" r20 "19"?, "b" r20 }
    rule r20 { "a" r21 "20"?, "b" r21 }
    rule r21 { "a" r22 "21"?, "b" r22 }
    rule r22 { "z" }
}

fn main() {}
