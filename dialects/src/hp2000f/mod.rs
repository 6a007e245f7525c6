//! HP Timeshared BASIC/2000, Level F.

mod check;
mod files;
mod lower;
mod matrix;
mod terminal;

use frontend::feature::numbered::*;
use frontend::tree::{Infix, Type};
use runtime::abi::{Family, shared};
use runtime::hp2000f::abi;
use runtime::number::Whole;

use crate::numbered::Numbered;
use crate::numbered::builtin::{Builtin, Meaning, Param};
use crate::numbered::check::Limits;
use crate::numbered::lower::{Rules, program_data};
use crate::numbered::syntax::{Keyword, Precedence, Syntax};

pub static HP2000F: Numbered = Numbered {
    name: "hp2000f",
    title: "HP 2000F",
    syntax: Syntax {
        keywords: KEYWORDS,
        builtins: BUILTINS,
        precedence: Precedence { infix: level, prefix: |_| 7 },
        chains_assignments: true,
        joins_with_plus: false,
    },
    native: &[
        &BRACKETS,
        &HASH_RELATION,
        &LOGICAL_OPERATOR,
        &MINIMUM_MAXIMUM,
        &RELATION_VALUE,
        &NUMBER_CONDITION,
        &CHAINED_RELATION,
        &SIGN_AFTER_OPERATOR,
        &SUBSTRING,
        &MULTIPLE_ASSIGNMENT,
        &JUMP_OF,
        &RESTORE_LINE,
        &UNSEPARATED_ITEMS,
        &PRINT_USING,
        &MAT,
        &MAT_EXTENTS,
        &ENTER,
        &RECORD_FILES,
        &COM,
        &CHAIN_LINE,
    ],
    extensions: &[
        &CHARACTER_CODE,
        &LARGE_LINE_NUMBER,
        &LARGE_ARRAY,
        &LONG_STRING,
        &MANY_FILES,
        &LONG_FILE_NAME,
    ],
    limits: Limits { line_number: 9999, array_elements: 5000, string_length: 72 },
    check: check::check,
    rules: Rules {
        run: &abi::run,
        original: &abi::format::FORMAT,
        starts_undefined: true,
        first_subscript: 1,
        subscripts: Whole::Nearest,
        default_capacity: 1,
        gosub_limit: 9,
        program_name: |text| {
            String::from_utf8_lossy(text).replace(' ', "").trim_start_matches(['$', '*']).to_owned()
        },
        power: &abi::power,
        compare_texts: &shared::compare,
        new_text: &abi::dim,
        program_data: program_data!(abi::program),
    },
    semantics: &lower::Hp2000f,
};

static KEYWORDS: &[Keyword] = {
    use Keyword::*;
    &[
        And, Assign, Chain, Com, Con, Data, Def, Dim, End, Enter, Files, For, Gosub, Goto, Idn, If,
        Image, Input, Inv, Let, Mat, Max, Min, Next, Not, Of, Or, Print, Read, Rem, Restore,
        Return, Step, Stop, Then, To, Trn, Using, Zer,
    ]
};

static BUILTINS: &[Builtin] = &[
    Builtin::numeric("ATN", &abi::atan),
    Builtin::numeric("BRK", &abi::brk),
    Builtin::numeric("COS", &abi::cos),
    Builtin::numeric("EXP", &abi::exp),
    Builtin::numeric("LOG", &abi::log),
    Builtin::numeric("RND", &abi::rnd),
    Builtin::numeric("SIN", &abi::sin),
    Builtin::numeric("SQR", &abi::sqr),
    Builtin::numeric("TAN", &abi::tan),
    Builtin { params: &[Param::Integer(Whole::Floor)], ..Builtin::numeric("TIM", &abi::tim) },
    Builtin { params: &[Param::Integer(Whole::Nearest)], ..Builtin::numeric("TYP", &abi::typ) },
    carriage("LIN", &abi::lin, &abi::using_lin),
    carriage("SPA", &abi::spa, &abi::using_spa),
    carriage("TAB", &abi::tab, &abi::using_tab),
];

const fn carriage(
    name: &'static str,
    plain: &'static Family,
    formatted: &'static Family,
) -> Builtin {
    Builtin {
        name,
        params: &[Param::Integer(Whole::Floor)],
        result: Type::Carriage,
        meaning: Meaning::Carriage(plain, formatted),
    }
}

/// Signs and NOT are at 7.
fn level(operator: Infix) -> u8 {
    match operator {
        Infix::Power => 8,
        Infix::Multiply | Infix::Divide => 6,
        Infix::Add | Infix::Subtract => 5,
        Infix::Minimum | Infix::Maximum => 4,
        Infix::Relation(_) => 3,
        Infix::And => 2,
        Infix::Or => 1,
    }
}
