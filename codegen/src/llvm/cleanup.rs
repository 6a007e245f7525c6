//! Freeing a function's objects when it is unwound.
//!
//! Most unwinding ends the process, and a call with a landing pad takes much longer to compile. So a
//! call gets one only if the run may go on afterwards: after CHAIN, say, or an error that is trapped.

use inkwell::basic_block::BasicBlock;
use inkwell::values::{BasicValueEnum, FunctionValue};
use ir::Type;
use runtime::abi::{self, Effect};

use super::Result;
use super::body::Body;
use super::storage::Owned;

/// The C compiler's, which is linked in with the unwinder. It runs cleanups and catches nothing.
const PERSONALITY: &str = "__gcc_personality_v0";

#[derive(Default)]
pub(super) struct Cleanup<'c> {
    /// Whether the function has made its variables, and any of them owns memory.
    pub has_variables: bool,
    /// Each landing pad, with the temporaries that it drops.
    pads: Vec<(Vec<Owned<'c>>, BasicBlock<'c>)>,
}

impl<'c> Body<'_, 'c> {
    /// The landing pad for a call of this function of the runtime, if it needs one.
    pub fn landing_pad_for(&mut self, function: &abi::Function) -> Option<BasicBlock<'c>> {
        let run_may_go_on = match function.hints.effect {
            Effect::Pure => false,
            Effect::Acts if (function.signature)().result.kind == Type::Never => true,
            Effect::Checks | Effect::Acts => self.plan.may_be_trapped,
            Effect::CallsBack => true,
        };
        if run_may_go_on { self.landing_pad() } else { None }
    }

    /// The landing pad for a call here, unless there is nothing to free.
    pub fn landing_pad(&mut self) -> Option<BasicBlock<'c>> {
        let (live, pads) = (self.temporaries.objects(), &mut self.cleanup.pads);
        if live.is_empty() && !self.cleanup.has_variables {
            return None;
        }
        if let Some(&(_, pad)) = pads.iter().find(|(dropped, _)| dropped == live) {
            return Some(pad);
        }
        let pad = self.emit.block("unwound");
        pads.push((live.to_vec(), pad));
        Some(pad)
    }

    pub fn write_landing_pads(&mut self) -> Result {
        if self.cleanup.pads.is_empty() {
            return Ok(());
        }
        let (context, personality) = (self.emit.context, self.personality());
        let exception = [self.emit.pointer_type().into(), context.i32_type().into()];
        let exception = context.struct_type(&exception, false);
        let (held, last) = (self.emit.slot(exception, "exception")?, self.emit.block("resume"));
        for (temporaries, pad) in std::mem::take(&mut self.cleanup.pads) {
            self.emit.enter(pad);
            let landed = self.emit.builder.build_landing_pad(exception, personality, &[], true, "");
            self.emit.store(held, landed?)?;
            temporaries.into_iter().try_for_each(|(at, object)| self.drop_object(at, object))?;
            self.emit.jump(last)?;
        }
        self.emit.enter(last);
        if self.cleanup.has_variables {
            self.drop_variables()?;
        }
        let exception: BasicValueEnum<'c> = self.emit.load(exception, held)?;
        self.emit.builder.build_resume(exception)?;
        Ok(())
    }

    fn personality(&self) -> FunctionValue<'c> {
        let (llvm, ty) = (&self.unit.llvm, self.emit.context.i32_type().fn_type(&[], true));
        llvm.get_function(PERSONALITY).unwrap_or_else(|| llvm.add_function(PERSONALITY, ty, None))
    }
}
