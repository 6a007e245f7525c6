//! The steps of `runtime::number::FloatRules`, as instructions.

use inkwell::basic_block::BasicBlock;
use inkwell::types::VectorType;
use inkwell::values::{FloatValue, IntValue, VectorValue};
use inkwell::{FloatPredicate, IntPredicate};
use runtime::number::{BEFORE_A_TIE, BIAS, EXPONENT_MASK, FloatRules, Rounding, two_to};

use super::Result;
use super::body::Body;

impl<'c> Body<'_, 'c> {
    pub fn is_in_window(&self, rules: &FloatRules, value: FloatValue<'c>) -> Result<IntValue<'c>> {
        let (emit, (first, count)) = (&self.emit, rules.window_bits());
        // The window's ends lie in the exponent, so the top half decides, with short constants.
        let half = |bits: u64| emit.context.i32_type().const_int(bits >> 32, false);
        let top = self.half_word(value, 31)?;
        emit.test(emit.subtract(top, half(first))?, IntPredicate::ULT, half(count))
    }

    /// The 32 bits of a double that lie above the first `shift`.
    fn half_word(&self, value: FloatValue<'c>, shift: u32) -> Result<IntValue<'c>> {
        let (emit, half) = (&self.emit, self.emit.context.i32_type());
        Ok(emit.builder.build_int_truncate(
            emit.shift_right(emit.bits(value)?, shift)?,
            half,
            "",
        )?)
    }

    /// Whether the bits past the last place of a `Guarded` sum settle its rounding.
    pub fn is_clear_of_tie(&self, rules: &FloatRules, sum: FloatValue<'c>) -> Result<IntValue<'c>> {
        let (emit, byte) = (&self.emit, self.emit.context.i8_type());
        let guard =
            emit.builder.build_int_truncate(self.half_word(sum, rules.guard_shift())?, byte, "")?;
        emit.test(guard, IntPredicate::NE, byte.const_int(BEFORE_A_TIE.into(), false))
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
                Rounding::TowardZero | Rounding::AlignedFloor | Rounding::Exact => self.pair(0),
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

    fn masked(&self, value: FloatValue<'c>, mask: u64) -> Result<FloatValue<'c>> {
        self.on_bits(value, |bits| Ok(self.emit.builder.build_and(bits, self.pair(mask), "")?))
    }

    /// The sum or difference of an `AlignedFloor` format. Goes to `slow` if the rule does not hold.
    pub fn aligned_sum(
        &self,
        rules: &FloatRules,
        (a, b): (FloatValue<'c>, FloatValue<'c>),
        slow: BasicBlock<'c>,
    ) -> Result<FloatValue<'c>> {
        let (emit, sum) = (&self.emit, self.emit.float_add(a, b)?);
        let power = |value| self.masked(value, EXPONENT_MASK);
        let largest = emit.larger(emit.larger(power(a)?, power(b)?)?, power(sum)?)?;
        let bias = emit.float_multiply(largest, emit.float(BIAS))?;
        let floored = self.masked(emit.float_add(sum, bias)?, !(rules.biased_place() - 1))?;
        let result = emit.float_subtract(floored, bias)?;
        for (own, other) in [(a, b), (b, a)] {
            let rest = emit.float_subtract(result, own)?;
            emit.require(emit.float_test(rest, FloatPredicate::OLE, other)?, slow)?;
        }
        let misaligned = emit.context.i32_type().const_int(rules.biased_place() >> 20, false);
        let fraction = self.half_word(floored, 20)?;
        emit.require(emit.test(fraction, IntPredicate::NE, misaligned)?, slow)?;
        Ok(result)
    }

    /// Whether an `AlignedFloor` format sees any amount by which `a` exceeds `b`. It misses half a
    /// place, between a power of two and its neighbour toward zero.
    pub fn sees_excess(
        &self,
        rules: &FloatRules,
        (a, b): (FloatValue<'c>, FloatValue<'c>),
    ) -> Result<IntValue<'c>> {
        let emit = &self.emit;
        let power = emit.larger(a, emit.builder.build_float_neg(b, "")?)?;
        let half_place =
            emit.float_multiply(power, emit.float(two_to(-(rules.precision as i32))))?;
        emit.float_test(emit.float_subtract(a, b)?, FloatPredicate::ONE, half_place)
    }
}
