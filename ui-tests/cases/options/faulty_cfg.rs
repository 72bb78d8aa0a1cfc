sentential::grammar! {
    struct P;
    #[cfg]
    skip " ";
    #[cfg(not(unix, windows))]
    skip "_";
    #[cfg(any())]
    token GONE = "g";
    pub rule all { rare, GONE }
    rule rare { #[cfg(target_os = "none")] "a" }
}

fn main() {}
