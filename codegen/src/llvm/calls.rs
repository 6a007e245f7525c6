//! Calls of the runtime, and of the module's own functions.

use inkwell::IntPredicate;
use inkwell::values::{BasicValueEnum, PointerValue};
use ir::{Expr, FunctionId, Passing, Type};
use runtime::abi::{self, Effect, Family, Param};

use super::body::{Body, Value};
use super::unit::is_scaled;
use super::{Result, unexpected};

impl<'c> Body<'_, 'c> {
    /// Evaluates the arguments of a call. Those passed by value are owned as soon as they are
    /// evaluated, so that a later argument cannot change them.
    pub fn arguments(&mut self, call: &Expr) -> Result<Vec<Value<'c>>> {
        let mut values = Vec::new();
        for (argument, passing) in call.operands().zip(call.passings(self.unit.module)) {
            let value = self.expr(argument)?;
            values.push(match argument.ty.object_type() {
                Some(object) if passing == Passing::Value => self.own(value, object)?,
                _ => value,
            });
        }
        Ok(values)
    }

    /// Calls a function that takes and gives only truth values, integers and numbers.
    pub fn call_scalar(
        &mut self,
        family: &Family,
        arguments: &[BasicValueEnum<'c>],
    ) -> Result<BasicValueEnum<'c>> {
        let arguments: Vec<_> = arguments.iter().map(|&argument| Value::Scalar(argument)).collect();
        self.call(family.first(), &arguments)?.scalar()
    }

    pub fn call(&mut self, function: &abi::Function, arguments: &[Value<'c>]) -> Result<Value<'c>> {
        let signature = (function.signature)();
        let line = match function.hints.effect {
            Effect::Pure => self.emit.context.i32_type().const_zero().into(),
            _ => self.line()?,
        };
        let place = self.result_place(signature.result)?;
        let mut raw = vec![line, place.into()];
        for (&argument, &param) in arguments.iter().zip(&signature.params) {
            raw.push(self.marshal(argument, param)?);
        }
        let pad = self.landing_pad_for(function);
        let result = self.emit.guarded_call(self.unit.runtime_function(function), &raw, pad)?;
        let Some(result) = result else { return Ok(self.made(place, signature.result.kind)) };
        Ok(match signature.result.kind {
            Type::Bool => {
                let truth = result.into_int_value();
                Value::Scalar(
                    self.emit.test(truth, IntPredicate::NE, truth.get_type().const_zero())?.into(),
                )
            }
            Type::Number(format) if is_scaled(format) => {
                Value::Scalar(self.emit.bits(result.into_float_value())?.into())
            }
            Type::Bytes => Value::Bytes {
                start: self.emit.field(result, 0)?.into_pointer_value(),
                length: self.emit.field(result, 1)?.into_int_value(),
            },
            Type::Object(_) | Type::Array(_) => Value::Object(result.into_pointer_value()),
            _ => Value::Scalar(result),
        })
    }

    fn result_place(&mut self, result: Param) -> Result<PointerValue<'c>> {
        match result.kind.object_type() {
            Some(object) if result.passing == Passing::Value => self.scratch(object.size),
            _ => Ok(self.emit.pointer_type().get_undef()),
        }
    }

    /// The result of a call that returned nothing in registers.
    fn made(&mut self, place: PointerValue<'c>, ty: Type) -> Value<'c> {
        ty.object_type().map_or(Value::Nothing, |object| self.adopt(place, object))
    }

    fn marshal(&mut self, argument: Value<'c>, param: Param) -> Result<BasicValueEnum<'c>> {
        Ok(match (argument, param.kind) {
            (Value::Scalar(truth), Type::Bool) => self
                .emit
                .builder
                .build_int_z_extend(truth.into_int_value(), self.emit.context.i32_type(), "")?
                .into(),
            (Value::Scalar(units), Type::Number(format)) if is_scaled(format) => {
                self.emit.with_bits(units.into_int_value())?.into()
            }
            (Value::Bytes { start, length }, _) if start.is_const() && length.is_const() => self
                .unit
                .constant(self.emit.context.const_struct(&[start.into(), length.into()], false))
                .into(),
            (Value::Bytes { start, length }, _) => {
                let slice = self.scratch(16)?;
                self.emit.store(slice, start)?;
                self.emit.store(self.emit.offset(slice, 8)?, length)?;
                slice.into()
            }
            _ => self.pass(argument, param)?,
        })
    }

    fn pass(&mut self, argument: Value<'c>, param: Param) -> Result<BasicValueEnum<'c>> {
        match (argument, param.kind.object_type()) {
            (Value::Scalar(value), _) => Ok(value),
            (Value::Object(_), Some(object)) if param.passing == Passing::Value => {
                Ok(self.take(argument, object)?.into())
            }
            (Value::Object(address), _) => Ok(address.into()),
            _ => unexpected(argument),
        }
    }

    pub fn invoke(&mut self, id: FunctionId, call: &Expr) -> Result<Value<'c>> {
        let values = self.arguments(call)?;
        let place = self.result_place(Param { kind: call.ty, passing: Passing::Value })?;
        let mut raw = if self.unit.usage.routines.contains(id) {
            Vec::new()
        } else {
            vec![self.line()?, place.into()]
        };
        for ((value, argument), passing) in
            values.into_iter().zip(call.operands()).zip(call.passings(self.unit.module))
        {
            raw.push(self.pass(value, Param { kind: argument.ty, passing })?);
        }
        let pad = self.landing_pad();
        let result = self.emit.guarded_call(self.unit.function(id)?, &raw, pad)?;
        Ok(result.map_or_else(|| self.made(place, call.ty), Value::Scalar))
    }
}
