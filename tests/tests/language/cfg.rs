//! `#[cfg]` on the parts of a grammar. Warnings are denied, so none may come of it.
#![deny(warnings)]

macro_rules! with_arm_under {
    ($grammar:ident, $condition:meta) => {
        $grammar! { struct Q; pub rule one -> u8 { "a" => 0, #[cfg($condition)] "b" => 1 } }
    };
}

under_lr_and_ll! {
    fn what_is_configured_off_is_not_there() {
        grammar! {
            struct P;
            #[cfg(test)] skip " ";
            #[cfg(not(test))] skip "_";
            #[cfg(all(test, not(target_os = "none")))] token NUM: u8 = "1" => 1;
            #[cfg(any(target_os = "none", not(test)))] token NUM: Missing = "1" => missing();
            token RARE = "r";
            left "+" "%";
            pub rule sum -> u8 {
                l:sum "+" r:sum => l + r,
                #[cfg(target_os = "none")] l:sum "%" RARE helper r:sum => missing(l, r),
                #[cfg(test)] #[cfg(any())] undefined,
                #[cfg(all())] NUM,
            }
            rule helper { "h" }
            #[cfg(not(test))] pub rule sum { undefined }
        }
        assert_eq!(P.parse_sum("1 + 1"), Ok(2));
        assert_eq!(P.parse_sum("1%1").unwrap_err().expected(), ["`+`", "end of input"]);
        assert!(P.parse_sum("1_").is_err());
    }

    fn the_predicate_may_be_a_fragment() {
        with_arm_under!(grammar, any(test, target_os = "none"));
        assert_eq!(Q.parse_one("b"), Ok(1));
    }
}
