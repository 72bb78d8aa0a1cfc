sentential::grammar! {
    struct P;
    flag A, B, C, D, E, F, G, H, I, J, K, L, M, N;
    pub rule r {
        "A" r<+A>, "B" r<+B>, "C" r<+C>, "D" r<+D>, "E" r<+E>, "F" r<+F>, "G" r<+G>,
        "H" r<+H>, "I" r<+I>, "J" r<+J>, "K" r<+K>, "L" r<+L>, "M" r<+M>, "N" r<+N>,
        #[when(any(A, B, C, D, E, F, G, H, I, J, K, L, M, N))] ".",
    }
}

fn main() {}
