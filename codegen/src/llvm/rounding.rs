//! The steps of `runtime::number::FloatRules`, as instructions.

use inkwell::basic_block::BasicBlock;
use inkwell::types::VectorType;
use inkwell::values::{FloatValue, IntValue, VectorValue};
use inkwell::{FloatPredicate, IntPredicate};
use runtime::number::{FloatRules, Rounding};

use super::Result;
use super::body::Body;

const EXPONENT_MASK: u64 = 0x7ff << 52;

impl<'c> Body<'_, 'c> {
    pub fn is_in_window(&self, rules: &FloatRules, value: FloatValue<'c>) -> Result<IntValue<'c>> {
        let (emit, (first, count)) = (&self.emit, rules.window_bits());
        // The window's ends lie in the exponent, so the top half decides, with short constants.
        let half = |bits: u64| emit.context.i32_type().const_int(bits >> 32, false);
        let top = emit.builder.build_int_truncate(
            emit.shift_right(emit.bits(value)?, 31)?,
            emit.context.i32_type(),
            "",
        )?;
        emit.test(emit.subtract(top, half(first))?, IntPredicate::ULT, half(count))
    }

    pub fn is_beyond_doubt(
        &self,
        rules: &FloatRules,
        value: FloatValue<'c>,
        (first, width): (u64, u64),
    ) -> Result<IntValue<'c>> {
        let emit = &self.emit;
        let mut upward = emit.bits(value)?;
        let is_symmetric = 2 * first + width == rules.last_place();
        if !is_symmetric {
            let sign = emit.shift_right(upward, 63)?;
            upward = emit.subtract(emit.xor(upward, sign)?, sign)?;
        }
        let distance =
            emit.and(emit.subtract(upward, emit.word(first))?, emit.word(rules.last_place() - 1))?;
        emit.test(distance, IntPredicate::UGT, emit.word(width))
    }

    pub fn round(
        &self,
        rules: &FloatRules,
        value: FloatValue<'c>,
        rounding: Rounding,
    ) -> Result<FloatValue<'c>> {
        let (builder, dropped) = (&self.emit.builder, rules.last_place() - 1);
        self.on_bits(value, |bits| {
            let carry = match rounding {
                Rounding::Nearest(_) | Rounding::Guarded => self.pair(rules.last_place() / 2),
                Rounding::AlignedFloor => {
                    let sign = builder.build_right_shift(bits, self.pair(63), true, "")?;
                    builder.build_and(sign, self.pair(dropped), "")?
                }
                Rounding::TowardZero | Rounding::Exact => self.pair(0),
            };
            Ok(builder.build_and(
                builder.build_int_add(bits, carry, "")?,
                self.pair(!dropped),
                "",
            )?)
        })
    }

    fn pair(&self, word: u64) -> VectorValue<'c> {
        VectorType::const_vector(&[self.emit.word(word); 2])
    }

    /// Integer work on a double's bits, in its vector register: the trip to the integer unit and
    /// back takes longer than the operation being rounded. The fences keep LLVM from undoing that.
    fn on_bits(
        &self,
        value: FloatValue<'c>,
        work: impl FnOnce(VectorValue<'c>) -> Result<VectorValue<'c>>,
    ) -> Result<FloatValue<'c>> {
        let (emit, builder) = (&self.emit, &self.emit.builder);
        let (floats, words) = (emit.float_type().vec_type(2), emit.int_type().vec_type(2));
        let fence = |vector| emit.intrinsic("llvm.arithmetic.fence", &[vector]);
        let vector = fence(
            builder.build_insert_element(floats.get_undef(), value, emit.int(0), "")?.into(),
        )?;
        let bits = work(builder.build_bit_cast(vector, words, "")?.into_vector_value())?;
        let vector = fence(builder.build_bit_cast(bits, floats, "")?)?;
        Ok(builder
            .build_extract_element(vector.into_vector_value(), emit.int(0), "")?
            .into_float_value())
    }

    /// Goes to `slow` for the one sum that the machine takes for a carry.
    pub fn aligned_sum(
        &self,
        rules: &FloatRules,
        (a, b): (FloatValue<'c>, FloatValue<'c>),
        slow: BasicBlock<'c>,
    ) -> Result<FloatValue<'c>> {
        let (emit, builder) = (&self.emit, &self.emit.builder);
        let power = |value| emit.with_bits(emit.and(emit.bits(value)?, emit.word(EXPONENT_MASK))?);
        let (first, second) = (power(a)?, power(b)?);
        let larger = emit
            .select(emit.float_test(first, FloatPredicate::OGT, second)?, first, second)?
            .into_float_value();
        let places = u64::from(rules.precision - 1) << 52;
        let place =
            self.on_bits(larger, |bits| Ok(builder.build_int_sub(bits, self.pair(places), "")?))?;
        let scale = self.on_bits(larger, |bits| {
            Ok(builder.build_int_sub(self.pair((2046 << 52) + places), bits, "")?)
        })?;
        let floored =
            |value| emit.float_intrinsic("llvm.floor", emit.float_multiply(value, scale)?);
        let units = emit.float_add(floored(a)?, floored(b)?)?;
        emit.require(
            emit.float_test(units, FloatPredicate::ONE, emit.float(rules.misaligned_units()))?,
            slow,
        )?;
        emit.float_multiply(units, place)
    }
}
