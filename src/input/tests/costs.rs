//! Decimal marks, scaling and the range of costs.

use super::*;

fn costs(loaded: &Loaded) -> (Vec<Cost>, u32) {
    (named_edges(&loaded.instance).into_iter().map(|(_, _, cost)| cost).collect(), loaded.instance.decimals())
}

#[test]
fn decimals_are_scaled_exactly() {
    let cycle = read("a b 0.025\nb c 0.025\nc d 2.5e-2\nd a .0250\n");
    assert_eq!((costs(&cycle), cycle.description.resolution), ((vec![25; 4], 3), None));
    assert_eq!(costs(&read("a b 3.000\nb c 1E3\nc d -0\nd e +4.")), (vec![3, 1000, 0, 4], 0));
    assert_eq!(costs(&read("a b 99999999.999\nb c 0.001")), (vec![99_999_999_999, 1], 3));
}

#[test]
fn float_noise_is_removed_and_reported() {
    let loaded = read("a b 188.48200000000003\nb c 0.30000000000000004\nc d 12.299999999999955\n");
    assert_eq!(
        (costs(&loaded), loaded.description.resolution),
        ((vec![188_482, 300, 12_300], 3), Some(0.001))
    );
    assert!(loaded.warnings.is_empty());
}

#[test]
fn endless_decimals_keep_seven_digits_of_the_median() {
    let loaded = read("a b 1.4142135623730951\nb c 31.41592653589793\nc d 271.8281828459045\n");
    assert_eq!(costs(&loaded), (vec![141_421, 3_141_593, 27_182_818], 5));
    assert_has(&loaded.description.to_string(), &["costs rounded to 0.00001"]);
}

#[test]
fn a_placeholder_for_absent_edges_sets_no_resolution() {
    let exact = read("a b 1.499\nb c 0.501\na c 2147483647\n");
    assert_eq!(
        (costs(&exact), exact.description.resolution),
        ((vec![1499, 2_147_483_647_000, 501], 3), None)
    );
    let endless = read(
        "a b 1.4142135623730951\nb c 3.141592653589793\nc d 2.5\na c 9999999\na d 9999999\nb d 9999999\n",
    );
    assert_eq!((costs(&endless).0[0], endless.description.resolution), (1_414_214, Some(1e-6)));
    assert!(exact.warnings.is_empty() && endless.warnings.is_empty());
}

#[test]
fn coarse_rounding_draws_a_warning() {
    assert_warns(
        &read("a b 100000000000\nb c 0.25\nc d 1.5\nd e 90000000000\n"),
        "rounded to 1, which turned 1 cost into zero",
    );
    assert_warns(&read("a b 999999999\nb c 1.499\nc d 1.501\nd e 888888888\n"), "rounded to 0.01");
    assert_warns(&read("a b 1e-300\n"), "into zero");
}

#[test]
fn costs_past_the_limit_are_refused() {
    assert_eq!(costs(&read("a b 100000000000")), (vec![Instance::MAX_COST], 0));
    for cost in ["100000000001", "100000000000.5", "4611686018427387904", "1e400", &"9".repeat(400)] {
        assert_refused(format!("a b 1\nb c {cost}\n"), &["line 2", "over the limit of 100000000000"]);
    }
}

#[test]
fn thousands_separators_are_read_where_the_file_settles_them() {
    let texts = [
        "a;b;1.234\nb;c;2,5\n",
        "a;b;1.234,0\nb;c;2,500\n",
        "a;b;1\u{a0}234\nb;c;2,500\n",
        "a,b,\"1,234\"\nb,c,2.5\n",
        "a\tb\t1'234\nb\tc\t2.5\n",
    ];
    assert_all_give(&texts, Format::Edges, "a-b:1234 b-c:2.5");
}

#[test]
fn doubtful_marks_are_never_guessed_in_silence() {
    assert_refused("a\tb\t1,234\nb\tc\t7\n", &["line 1", "`1,234` is ambiguous"]);
    assert_refused("a;b;1,5\nb;c;2.5\n", &["line 2", "decimal comma"]);
    assert_refused("a;b;1.5\nb;c;2,5\n", &["line 2", "decimal comma"]);
    assert_readings("a;b;1.234\nb;c;987\n", "`1.234`", &["a-b:1.234 b-c:987", "a-b:1234 b-c:987"]);
    assert_has(&read("a;b;1,234\nb;c;987\n").description.to_string(), &["decimal commas"]);
}
