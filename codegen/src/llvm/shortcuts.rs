//! The common cases of runtime functions, as their declarations promise them, written inline.

use inkwell::values::{BasicValue, BasicValueEnum, IntValue, PointerValue};
use inkwell::{FloatPredicate, IntPredicate};
use ir::{BinaryOp, Expr, ExprKind, Precision, Relation, Type};
use runtime::Text;
use runtime::abi::{self, Shortcut};
use runtime::number::Arithmetic;

use super::arithmetic::int_predicate;
use super::body::{Body, Value};
use super::emit::Fork;
use super::float::Operand;
use super::{Result, unexpected};

impl<'c> Body<'_, 'c> {
    pub fn runtime_call(
        &mut self,
        function: &'static abi::Function,
        call: &Expr,
    ) -> Result<Value<'c>> {
        let values = self.arguments(call)?;
        let operands: Vec<_> = call.operands().collect();
        let arithmetic = operands.first().and_then(|first| match first.ty {
            Type::Number(format) => Some(format.arithmetic),
            _ => None,
        });
        match (function.hints.shortcut, values.as_slice()) {
            (Some(Shortcut::Length), &[text]) => Ok(Value::Scalar(self.text_length(text)?.into())),
            (Some(Shortcut::Characters), &[text]) => {
                Ok(Value::Bytes { start: self.text_start(text)?, length: self.text_length(text)? })
            }
            _ if !self.is_hot => self.call(function, &values),
            (Some(Shortcut::Slice | Shortcut::PaddedSlice), &[text, first, last]) => {
                self.slice(function, text, (first, last))
            }
            (Some(Shortcut::SliceIntoMargin { positions, margin }), [_, _, _]) => {
                self.slice_into_margin(function, &values, positions, margin)
            }
            (Some(Shortcut::Overwrite), [_, _, _, _]) => self.overwrite(function, &values),
            (Some(Shortcut::SquareRoot), &[Value::Scalar(x)])
                if arithmetic == Some(Arithmetic::Ieee) =>
            {
                let (emit, fork, x) = (&self.emit, self.emit.fork()?, x.into_float_value());
                emit.require(emit.float_test(x, FloatPredicate::OGE, emit.float(0.0))?, fork.slow)?;
                self.or_call(fork, emit.float_intrinsic("llvm.sqrt", x)?, function, &values)
            }
            (Some(Shortcut::Truncate(bound)), &[Value::Scalar(BasicValueEnum::FloatValue(x))]) => {
                let (emit, fork) = (&self.emit, self.emit.fork()?);
                // As integers, the bits of the doubles from 0 up are in order, and all others lie above.
                emit.require(
                    emit.test(
                        emit.bits(x)?,
                        IntPredicate::ULT,
                        emit.word((bound as f64).to_bits()),
                    )?,
                    fork.slow,
                )?;
                self.or_call(fork, emit.truncate(x)?, function, &values)
            }
            (Some(Shortcut::Remainder), &[Value::Scalar(BasicValueEnum::IntValue(a)), b]) => {
                let (emit, fork) = (&self.emit, self.emit.fork()?);
                emit.require(emit.test(b.int()?, IntPredicate::SGT, emit.int(0))?, fork.slow)?;
                self.or_call(fork, emit.remainder(a, b.int()?)?, function, &values)
            }
            (Some(Shortcut::Power), &[Value::Scalar(base @ BasicValueEnum::FloatValue(_)), _])
                if operands[1].constant() == Some(2.0) =>
            {
                let (Type::Number(format), base) = (call.ty, Operand::new(base, operands[0]))
                else {
                    return unexpected(call);
                };
                self.float_binary(
                    format,
                    BinaryOp::Multiply,
                    Precision::Rounded(format),
                    base,
                    base,
                )
                .map(Value::Scalar)
            }
            _ => self.call(function, &values),
        }
    }

    fn or_call(
        &mut self,
        mut fork: Fork<'c>,
        quick: impl BasicValue<'c>,
        function: &abi::Function,
        values: &[Value<'c>],
    ) -> Result<Value<'c>> {
        fork.give_quickly(&self.emit, quick)?;
        let called = self.call(function, values)?.scalar()?;
        fork.join(&self.emit, called).map(Value::Scalar)
    }

    fn text_length(&self, text: Value<'c>) -> Result<IntValue<'c>> {
        let length = self.emit.load_int(self.emit.offset(text.object()?, Text::LENGTH_OFFSET)?)?;
        self.classify(length.as_instruction_value(), "text").map(|()| length)
    }

    fn text_start(&self, text: Value<'c>) -> Result<PointerValue<'c>> {
        let start = self.emit.load(
            self.emit.pointer_type(),
            self.emit.offset(text.object()?, Text::ADDRESS_OFFSET)?,
        )?;
        self.classify(start.as_instruction_value(), "text").map(|()| start.into_pointer_value())
    }

    /// Goes on only if characters `first` to `last` exist, and gives their address and count.
    fn existing_part(
        &self,
        text: Value<'c>,
        (first, last): (Value<'c>, Value<'c>),
        fork: &Fork<'c>,
    ) -> Result<(PointerValue<'c>, IntValue<'c>)> {
        let (emit, last) = (&self.emit, last.int()?);
        let (offset, start, length) = (
            emit.subtract(first.int()?, emit.int(1))?,
            self.text_start(text)?,
            self.text_length(text)?,
        );
        let count = emit.subtract(last, offset)?;
        emit.require(emit.test(offset, IntPredicate::ULT, last)?, fork.slow)?;
        emit.require(emit.test(last, IntPredicate::ULE, length)?, fork.slow)?;
        Ok((emit.item(emit.context.i8_type(), start, offset)?, count))
    }

    fn slice(
        &mut self,
        function: &abi::Function,
        text: Value<'c>,
        bounds: (Value<'c>, Value<'c>),
    ) -> Result<Value<'c>> {
        let (emit, mut fork) = (&self.emit, self.emit.fork()?);
        let asked = emit.add(emit.subtract(bounds.1.int()?, bounds.0.int()?)?, emit.int(1))?;
        let length = emit.slot(emit.int_type(), "length")?;
        let (start, count) = self.existing_part(text, bounds, &fork)?;
        emit.store(length, count)?;
        fork.give_quickly(emit, start)?;
        let (start, count) = self.call(function, &[text, bounds.0, bounds.1])?.bytes()?;
        self.emit.store(length, count)?;
        let start = fork.join(&self.emit, start)?.into_pointer_value();
        let is_padded = function.hints.shortcut == Some(Shortcut::PaddedSlice);
        Ok(Value::Bytes {
            start,
            length: if is_padded { asked } else { self.emit.load_int(length)? },
        })
    }

    /// With a constant width, the only branches left are to errors, so LLVM can lift it from loops.
    fn slice_into_margin(
        &mut self,
        function: &abi::Function,
        values: &[Value<'c>],
        positions: i64,
        margin: i64,
    ) -> Result<Value<'c>> {
        let (emit, mut fork) = (&self.emit, self.emit.fork()?);
        let (first, last, failing) = (values[1].int()?, values[2].int()?, emit.block("position"));
        let is_within = |value, most| {
            emit.test(emit.subtract(value, emit.int(1))?, IntPredicate::ULT, emit.int(most))
        };
        let (start, length) = (self.text_start(values[0])?, self.text_length(values[0])?);
        let offset = emit.subtract(first, emit.int(1))?;
        let count = emit.subtract(last, offset)?;
        emit.require(is_within(first, positions)?, failing)?;
        emit.require(is_within(last, positions)?, failing)?;
        emit.require(is_within(count, margin)?, fork.slow)?;
        // Any blanks will do past the end. Where the position is known to be small, this folds away.
        let is_inside = emit.test(last, IntPredicate::ULE, emit.int(margin))?;
        let limited = emit.intrinsic("llvm.umin", &[offset.into(), length.into()])?;
        let offset = emit.usually(is_inside, offset, limited.into_int_value())?;
        fork.give_quickly(emit, emit.item(emit.context.i8_type(), start, offset)?)?;
        let (start, _) = self.call(function, values)?.bytes()?;
        let start = fork.join(&self.emit, start)?.into_pointer_value();
        let joined = self.emit.current()?;
        self.emit.enter(failing);
        self.call(function, values)?;
        self.emit.unreachable()?;
        self.emit.enter(joined);
        Ok(Value::Bytes { start, length: count })
    }

    fn overwrite(&mut self, function: &abi::Function, values: &[Value<'c>]) -> Result<Value<'c>> {
        let (emit, mut fork) = (&self.emit, self.emit.fork()?);
        let (source, length) = values[3].bytes()?;
        let (target, count) = self.existing_part(values[0], (values[1], values[2]), &fork)?;
        emit.require(emit.test(count, IntPredicate::EQ, length)?, fork.slow)?;
        let copy = emit.builder.build_memmove(target, 1, source, 1, count)?;
        self.classify(copy.as_instruction_value(), "characters")?;
        fork.give(emit, None)?;
        emit.enter(fork.slow);
        self.call(function, values)?;
        fork.finish(&self.emit).map(|()| Value::Nothing)
    }

    /// `compare(a, b) = 0` or its opposite, if that is what this is.
    pub fn string_equality(
        &mut self,
        relation: Relation,
        left: &Expr,
        right: &Expr,
    ) -> Result<Option<IntValue<'c>>> {
        let ExprKind::Call(function, _) = left.kind else { return Ok(None) };
        let asks_equality = matches!(relation, Relation::Equal | Relation::NotEqual)
            && right.constant() == Some(0.0);
        if !(self.is_hot && asks_equality && function.hints.shortcut == Some(Shortcut::Compare)) {
            return Ok(None);
        }
        let values = self.arguments(left)?;
        let (emit, mut fork) = (&self.emit, self.emit.fork()?);
        let ((a, length), (b, other_length)) = (values[0].bytes()?, values[1].bytes()?);
        emit.require(emit.test(length, IntPredicate::EQ, other_length)?, fork.slow)?;
        let Some(order) = emit.call(self.unit.memcmp(), &[a.into(), b.into(), length.into()])?
        else {
            return unexpected(left);
        };
        let order = order.into_int_value();
        fork.give_quickly(
            emit,
            emit.test(order, int_predicate(relation), order.get_type().const_zero())?,
        )?;
        let order = self.call(function, &values)?.int()?;
        let slow = self.emit.test(order, int_predicate(relation), self.emit.int(0))?;
        Ok(Some(fork.join(&self.emit, slow)?.into_int_value()))
    }
}
