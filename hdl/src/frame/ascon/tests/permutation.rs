use oorandom::Rand64;

use super::super::permutation::Permutation;
use crate::bench::Bench;

#[test]
fn it_gives_the_ascon_crates_result_in_25_clocks_whenever_it_is_started() {
    let (mut bench, mut random) = (Bench::new(&Permutation::new()), Rand64::new(1));
    let pair = |words: &[u64]| u128::from(words[1]) << 64 | u128::from(words[0]);
    for dropped_after in 0..30 {
        bench.pulse("restart");
        (0..dropped_after).for_each(|_| bench.tick());

        let mut state = [(); 5].map(|()| random.rand_u64());
        state[0] = 0x0000_1000_808c_0001;
        bench.set("secret", pair(&state[1..])).set("nonce", pair(&state[3..])).pulse("restart");
        for _ in 1..25 {
            assert!(!bench.is_high("ready"));
            bench.tick();
        }
        ascon::permute12(&mut state);
        for _ in 0..40 {
            assert!(bench.is_high("ready"));
            bench.tick();
            assert_eq!(bench.get("block"), pair(&state));
        }
    }
}
