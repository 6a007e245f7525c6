//! Statements that read best as macros. Those that print call functions of the project's
//! `basic.rs`, which must be in scope.

/// PRINT with a `;` at its end: `print_items!("SCORE", tab(12), score)`. Each item is evaluated and
/// printed before the next, and none is moved.
#[macro_export]
macro_rules! print_items {
    ($($item:expr),* $(,)?) => {{
        $(print_item(&$item);)*
    }};
}

/// PRINT: as [`print_items`], and then ends the line.
#[macro_export]
macro_rules! print_line {
    ($($item:expr),* $(,)?) => {{
        $(print_item(&$item);)*
        new_line();
    }};
}

/// PRINT USING: the format, and then the items. With `..` for the format, the list has its own calls
/// to begin and end.
#[macro_export]
macro_rules! print_using {
    (.. $(, $item:expr)* $(,)?) => {{
        $(using_item(&$item);)*
    }};
    ($format:expr $(, $item:expr)* $(,)?) => {{
        begin_using(&$format);
        $(using_item(&$item);)*
        end_using();
    }};
}

/// Pick's PRINT with commas: each item but the last is followed by blanks to the next tab stop.
#[macro_export]
macro_rules! print_columns {
    ($last:expr $(,)?) => {
        print_line(&$last)
    };
    ($first:expr, $($rest:expr),+ $(,)?) => {{
        print_tabbed(&$first);
        $crate::print_columns!($($rest),+)
    }};
}

/// A whole INPUT statement that asks for one number, or with a greatest length, for one string.
#[macro_export]
macro_rules! input {
    () => {
        $crate::input!(@typed input_number())
    };
    (@typed $item:expr) => {{
        begin_input();
        let typed = $item;
        end_input();
        typed
    }};
    ($room:expr) => {
        $crate::input!(@typed input_text($room))
    };
}

/// The items of DATA statements: `data_items![1, 2.5, "THREE"]`.
#[macro_export]
macro_rules! data_items {
    ($($item:expr),* $(,)?) => {
        vec![$($crate::migrated::ToDatum::to_datum($item)),*]
    };
}

/// A constant whose digits the original read as other than the nearest number: `literal!(0.1)`.
/// It is a `Num` unless a type follows, and is converted once.
#[macro_export]
macro_rules! literal {
    ($digits:literal) => {
        $crate::literal!($digits, Num)
    };
    ($digits:literal, $type:ty) => {{
        static VALUE: std::sync::OnceLock<$type> = std::sync::OnceLock::new();
        *VALUE.get_or_init(|| <$type>::spelled(stringify!($digits)))
    }};
}

/// An assignment to an element in BASIC's order: `store!(a[i] = value)` checks the subscript before
/// it evaluates the value, where Rust would do so after. Both may read the array.
#[macro_export]
macro_rules! store {
    ($($array:ident).+ [$subscript:expr] = $value:expr $(,)?) => {{
        let subscript = $subscript;
        let _ = &$($array).+[subscript];
        $($array).+[subscript] = $value;
    }};
}

/// Names the files, beside the calling one, whose comments give BASIC's line numbers.
#[macro_export]
macro_rules! mark_lines_in {
    ($($name:literal),* $(,)?) => {
        $crate::migrated::lines::register(&[$($crate::migrated::lines::Source {
            listed_in: file!(),
            name: $name,
            text: include_str!($name),
        }),*])
    };
}

/// Pick's `:` operator: `cat!("TOTAL ", total)` joins strings, numbers and values into a new value.
#[cfg(feature = "pick")]
#[macro_export]
macro_rules! cat {
    ($first:expr $(, $rest:expr)* $(,)?) => {{
        let mut joined = $crate::pick::Value::from_text(b"");
        joined.push(&$first);
        $(joined.push(&$rest);)*
        joined
    }};
}
