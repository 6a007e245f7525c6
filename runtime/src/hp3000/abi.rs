//! What compiled BASIC/3000 programs call.

use super::{Complex, Hp3000};
use crate::abi::{Bytes, Never, Shortcut, Yield};
use crate::system::Program;
use crate::text::MAX_LENGTH;
use crate::{Array, Text};

number_format!(pub mod format: Hp3000 = "hp3000::Hp3000");
object!(pub mod complex_real: Complex<Hp3000> = "hp3000::Complex<hp3000::Hp3000>");
object!(pub mod complex_double: Complex<f64> = "hp3000::Complex<f64>");

/// The type COMPLEX.
pub mod complex {
    use super::{Array, Complex, Hp3000};
    use crate::common;
    use crate::hp3000::{complex, functions};

    declare! {
        in hp3000 for [Hp3000, f64];
        fn cpx(re: N, im: N) -> Complex<N> = complex::cpx, pure;
        fn rea(z: &Complex<N>) -> N = complex::rea, checks;
        fn img(z: &Complex<N>) -> N = complex::img, checks;
        fn cnj(z: &Complex<N>) -> Complex<N> = complex::cnj, checks;
        fn modulus(z: &Complex<N>) -> N = complex::modulus, checks;
        fn are_equal(left: &Complex<N>, right: &Complex<N>) -> bool = complex::are_equal, checks;
        fn add(left: &Complex<N>, right: &Complex<N>) -> Complex<N> = complex::add, checks;
        fn subtract(left: &Complex<N>, right: &Complex<N>) -> Complex<N> = complex::subtract, checks;
        fn multiply(left: &Complex<N>, right: &Complex<N>) -> Complex<N> = complex::multiply, checks;
        fn divide(left: &Complex<N>, right: &Complex<N>) -> Complex<N> = complex::divide, checks;
        fn raise(base: &Complex<N>, exponent: &Complex<N>) -> Complex<N> = complex::raise, checks;
        fn square_root(z: &Complex<N>) -> Complex<N> = complex::square_root, checks;
        fn exponential(z: &Complex<N>) -> Complex<N> = complex::exponential, checks;
        fn logarithm(z: &Complex<N>) -> Complex<N> = complex::logarithm, checks;
        fn sine(z: &Complex<N>) -> Complex<N> = complex::sine, checks;
        fn cosine(z: &Complex<N>) -> Complex<N> = complex::cosine, checks;
        fn tangent(z: &Complex<N>) -> Complex<N> = complex::tangent, checks;
        fn is_undefined(z: &Complex<N>) -> bool = complex::is_undefined, pure;
        fn convert_complex(text: &[u8]) -> Complex<N>, checks;
        fn using_complex(value: &Complex<N>);
        fn print_complex(value: &Complex<N>);
        fn input_complex() -> Complex<N>;
        fn write_complex(value: &Complex<N>) -> bool;
        fn read_file_complex() -> Complex<N>;
        fn rows(array: &Array<Complex<N>>) -> i64 = functions::rows, pure;
        fn columns(array: &Array<Complex<N>>) -> i64 = functions::columns, pure;
        fn save(value: &Complex<N>) = common::save;
        fn load(value: &mut Complex<N>) = common::load;
        fn save_array(array: &Array<Complex<N>>) = common::save;
        fn load_array(array: &mut Array<Complex<N>>) = common::load;
    }
}

/// DATA, COM and the matrix operations.
pub mod program {
    use super::Hp3000;

    declare_program_data!([Hp3000, f64]);
    declare_matrices!([Hp3000, f64]);
}

/// The functions of HP 2000F that take numbers, in this dialect's formats.
pub mod inherited {
    use super::Hp3000;

    crate::hp2000f::abi::declare_hp_functions!([Hp3000, f64]);
}

declare! {
    in hp3000 for [Hp3000, f64];
    fn long(value: N) -> f64, pure;
    fn real(value: f64) -> N, checks;
    fn ceiling(value: N) -> N, pure;
    fn pix(factor: N) -> N, checks;
    fn sinh(value: N) -> N, checks;
    fn cosh(value: N) -> N, checks;
    fn tanh(value: N) -> N, checks;
    fn is_undefined(value: N) -> bool, pure;
    fn cpu() -> N;
    fn rows(array: &Array<N>) -> i64, pure;
    fn columns(array: &Array<N>) -> i64, pure;
    fn digits(value: N) -> Text, pure;
    fn convert(text: &[u8]) -> N, checks;
    fn print_number(value: N);
    fn input_number() -> N;
    fn enter(limit: i64) -> N;
    fn update_number(value: N);
    fn mat_input(target: &mut Array<N>);
    fn mat_print(array: &Array<N>, packed: bool);
    fn mat_round(array: &mut Array<N>);
}

declare! {
    in hp3000 for [f64];
    fn run(programs: &[Program]) -> Never;
    fn chain(name: &[u8], start: i64);
    fn invoke(name: &[u8], start: i64), calls_back;
    fn stop() -> Never;
    fn missing_return() -> Never;
    fn integer(value: i64) -> i64, checks, yields(Yield::Whole(-32768, 32767));
    fn date(first: i64, last: i64) -> Text;

    fn part(text: &Text, first: i64, last: i64) -> Bytes, checks, shortcut(Shortcut::PaddedSlice);
    fn tail(text: &Text, first: i64) -> Bytes, checks;
    fn assign_tail(text: &mut Text, first: i64, value: &[u8]);
    fn assign_part(text: &mut Text, first: i64, last: i64, value: &[u8]), shortcut(Shortcut::Overwrite);
    fn concatenate(left: &[u8], right: &[u8]) -> Text, checks;
    fn pos(text: &[u8], wanted: &[u8]) -> i64, pure, yields(Yield::Whole(0, MAX_LENGTH as i64));
    fn wrd(text: &[u8], wanted: &[u8]) -> i64, pure, yields(Yield::Whole(0, MAX_LENGTH as i64));
    fn ups(text: &[u8]) -> Text, pure;
    fn deb(text: &[u8]) -> Bytes, pure;
    fn num(text: &[u8]) -> i64, pure, yields(Yield::Whole(0, 255));
    fn chr(code: i64) -> Text, checks;
    fn long_digits(value: f64) -> Text, pure;
    fn is_number(text: &[u8]) -> bool, pure;
    fn save_texts(array: &Array<Text>) = crate::common::save;
    fn load_texts(array: &mut Array<Text>) = crate::common::load;

    fn print_long(value: f64);
    fn print_text(text: &[u8]);
    fn next_zone();
    fn tab(column: i64);
    fn spa(count: i64);
    fn ctl(code: i64);
    fn set_margin(length: i64);
    fn begin_using(picture: &[u8], is_kept: bool);

    fn begin_input();
    fn resume_input();
    fn clear_buffer();
    fn fill_buffer();
    fn prompt(text: &[u8]);
    fn input_text() -> Text;
    fn buf() -> i64, yields(Yield::Whole(1, 7));
    fn read_spelling() -> Text;
    fn linput() -> Text;
    fn entered_text() -> Text;

    fn declare_file(name: &[u8]);
    fn assign_file(name: &[u8], number: i64, mask: &[u8]) -> i64, yields(Yield::Whole(0, 5));
    fn create(name: &[u8], records: i64) -> i64, yields(Yield::Whole(0, 3));
    fn create_sized(name: &[u8], records: i64, record_words: i64) -> i64, yields(Yield::Whole(0, 3));
    fn purge(name: &[u8]) -> i64, yields(Yield::Whole(0, 3));
    fn advance(number: i64, count: i64) -> i64;
    fn record_number(number: i64) -> i64;
    fn items_passed(number: i64) -> i64;
    fn write_integer(value: i64) -> bool;
    fn write_long(value: f64) -> bool;
    fn update_text(text: &[u8]);
    fn end_file_using() -> bool;
}
