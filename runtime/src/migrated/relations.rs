//! Comparisons that know their caller, since they may warn.

/// Implements every relation from `order(self, other)`. The standard library's own would hide the
/// caller.
macro_rules! relations {
    ([$($generics:tt)*] $left:ty, $right:ty, |$a:ident, $b:ident| $order:expr) => {
        impl<$($generics)*> PartialEq<$right> for $left {
            relations!(@method eq, Equal, $right, |$a, $b| $order);
            #[allow(clippy::partialeq_ne_impl, reason = "it must know its caller")]
            #[inline]
            #[track_caller]
            fn ne(&self, other: &$right) -> bool {
                !self.eq(other)
            }
        }

        impl<$($generics)*> PartialOrd<$right> for $left {
            #[inline]
            #[track_caller]
            fn partial_cmp(&self, $b: &$right) -> Option<std::cmp::Ordering> {
                let $a = self;
                $order
            }

            relations!(@method lt, Less, $right, |$a, $b| $order);
            relations!(@method le, Less | Equal, $right, |$a, $b| $order);
            relations!(@method gt, Greater, $right, |$a, $b| $order);
            relations!(@method ge, Greater | Equal, $right, |$a, $b| $order);
        }
    };

    (@method $name:ident, $($case:ident)|+, $right:ty, |$a:ident, $b:ident| $order:expr) => {
        #[inline]
        #[track_caller]
        fn $name(&self, $b: &$right) -> bool {
            let $a = self;
            matches!($order, Some($(std::cmp::Ordering::$case)|+))
        }
    };
}

pub(super) use relations;
