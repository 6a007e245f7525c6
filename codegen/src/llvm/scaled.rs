//! Operators on scaled integers. Whatever overflows 64 bits on the way goes to the runtime.

use inkwell::IntPredicate;
use inkwell::basic_block::BasicBlock;
use inkwell::values::{BasicValueEnum, IntValue};
use ir::{BinaryOp, Format, UnaryOp};
use runtime::number::Whole;

use super::arithmetic::{exact_binary, exact_unary};
use super::body::Body;
use super::{Result, unexpected};

impl<'c> Body<'_, 'c> {
    /// The result of `llvm.NAME.with.overflow`, and whether it is right.
    fn checked(
        &self,
        name: &str,
        a: IntValue<'c>,
        b: IntValue<'c>,
    ) -> Result<(IntValue<'c>, IntValue<'c>)> {
        let pair =
            self.emit.intrinsic(&format!("llvm.{name}.with.overflow"), &[a.into(), b.into()])?;
        Ok((
            self.emit.field(pair, 0)?.into_int_value(),
            self.emit.not(self.emit.field(pair, 1)?.into_int_value())?,
        ))
    }

    fn or_else(
        &self,
        name: &str,
        a: IntValue<'c>,
        b: IntValue<'c>,
        slow: BasicBlock<'c>,
    ) -> Result<IntValue<'c>> {
        let (result, is_right) = self.checked(name, a, b)?;
        self.emit.require(is_right, slow).map(|()| result)
    }

    pub fn scaled_binary(
        &mut self,
        format: &Format,
        unit: i64,
        op: BinaryOp,
        (a, b): (IntValue<'c>, IntValue<'c>),
    ) -> Result<BasicValueEnum<'c>> {
        let exact = exact_binary(format, op)?;
        if !self.is_hot {
            return self.call_scalar(exact, &[a.into(), b.into()]);
        }
        let (emit, mut fork) = (&self.emit, self.emit.fork()?);
        let whole = |value: IntValue<'c>| {
            value
                .get_sign_extended_constant()
                .filter(|units| units % unit == 0)
                .map(|units| units / unit)
        };
        let quick = match (op, whole(a), whole(b)) {
            (BinaryOp::Add, ..) => self.or_else("sadd", a, b, fork.slow)?,
            (BinaryOp::Subtract, ..) => self.or_else("ssub", a, b, fork.slow)?,
            (BinaryOp::Multiply, _, Some(factor)) => {
                self.or_else("smul", a, emit.int(factor), fork.slow)?
            }
            (BinaryOp::Multiply, Some(factor), _) => {
                self.or_else("smul", b, emit.int(factor), fork.slow)?
            }
            (BinaryOp::Multiply, ..) => {
                emit.divide(self.or_else("smul", a, b, fork.slow)?, emit.int(unit))?
            }
            (BinaryOp::Divide, _, Some(divisor @ 1..)) => emit.divide(a, emit.int(divisor))?,
            (BinaryOp::Divide, ..) => {
                emit.require(emit.test(b, IntPredicate::SGT, emit.int(0))?, fork.slow)?;
                emit.divide(self.or_else("smul", a, emit.int(unit), fork.slow)?, b)?
            }
            _ => return unexpected(op),
        };
        fork.give_quickly(emit, quick)?;
        let exact = self.call_scalar(exact, &[a.into(), b.into()])?;
        fork.join(&self.emit, exact)
    }

    pub fn scaled_unary(
        &mut self,
        format: &Format,
        unit: i64,
        op: UnaryOp,
        value: IntValue<'c>,
    ) -> Result<BasicValueEnum<'c>> {
        let emit = &self.emit;
        let (quick, applies) = match op {
            UnaryOp::ToNumberExactly => (emit.multiply_exactly(value, emit.int(unit))?, None),
            UnaryOp::ToNumber => self
                .checked("smul", value, emit.int(unit))
                .map(|(units, fits)| (units, Some(fits)))?,
            UnaryOp::Negate | UnaryOp::Abs => (
                self.int_unary(op, value)?,
                Some(emit.test(value, IntPredicate::NE, emit.int(i64::MIN))?),
            ),
            UnaryOp::ToIntExactly => (emit.divide(value, emit.int(unit))?, None),
            // With a unit of 10 or more, the quotient is within the limit of integers.
            UnaryOp::ToInt(Whole::TowardZero) if unit > 1 => {
                (emit.divide(value, emit.int(unit))?, None)
            }
            _ => return self.call_scalar(exact_unary(format, op)?, &[value.into()]),
        };
        self.unless_rare(applies, quick.into(), format, op, value.into())
    }
}
