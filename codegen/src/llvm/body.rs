//! One function: its blocks and statements.

use std::collections::HashMap;

use inkwell::basic_block::BasicBlock;
use inkwell::values::{BasicValueEnum, IntValue, PointerValue};
use ir::analysis::flow::Flow;
use ir::{BlockId, FunctionId, Origin, ReportedLine, StatementKind, VariableId};
use runtime::Fault;
use runtime::abi::shared;

use super::control::GosubStack;
use super::emit::Emitter;
use super::storage::Temporaries;
use super::unit::{Unit, is_scalar};
use super::{Result, unexpected};

/// The result of an expression.
#[derive(Clone, Copy, Debug)]
pub(super) enum Value<'c> {
    Nothing,
    /// A truth value, an integer, a number, or the address of a constant or function.
    Scalar(BasicValueEnum<'c>),
    Bytes {
        start: PointerValue<'c>,
        length: IntValue<'c>,
    },
    /// The address of an object, which is among the temporaries or belongs to something else.
    Object(PointerValue<'c>),
}

impl<'c> Value<'c> {
    pub fn scalar(self) -> Result<BasicValueEnum<'c>> {
        match self {
            Self::Scalar(value) => Ok(value),
            _ => unexpected(self),
        }
    }

    pub fn int(self) -> Result<IntValue<'c>> {
        Ok(self.scalar()?.into_int_value())
    }

    pub fn object(self) -> Result<PointerValue<'c>> {
        match self {
            Self::Object(address) => Ok(address),
            _ => unexpected(self),
        }
    }

    pub fn bytes(self) -> Result<(PointerValue<'c>, IntValue<'c>)> {
        match self {
            Self::Bytes { start, length } => Ok((start, length)),
            _ => unexpected(self),
        }
    }
}

pub(super) struct Body<'a, 'c> {
    pub unit: &'a Unit<'a, 'c>,
    pub emit: Emitter<'a, 'c>,
    pub id: FunctionId,
    pub function: &'a ir::Function,
    pub flow: Flow,
    pub blocks: HashMap<BlockId, BasicBlock<'c>>,
    /// Where the function drops its objects and returns.
    pub exit: BasicBlock<'c>,
    pub result: Option<PointerValue<'c>>,
    pub slots: HashMap<VariableId, PointerValue<'c>>,
    pub temporaries: Temporaries<'c>,
    pub gosubs: Option<GosubStack<'c>>,
    /// Of the statement being written.
    pub origin: Origin,
    /// Whether the block being written gets its arithmetic inline.
    pub is_hot: bool,
    /// The blocks that raise faults for `origin`.
    faults: HashMap<Fault, BasicBlock<'c>>,
}

impl<'a, 'c> Body<'a, 'c> {
    pub fn translate(unit: &'a Unit<'a, 'c>, id: FunctionId) -> Result {
        let function = &unit.module.functions[id];
        let emit = Emitter::new(unit.context, &unit.llvm, unit.function(id)?)?;
        let flow = Flow::of(function);
        let name = |block: BlockId| match &function.blocks[block].label {
            Some(label) => format!("line.{}", label.escape_default()),
            None => block.to_string(),
        };
        let blocks = flow.blocks().map(|block| (block, emit.block(&name(block)))).collect();
        let result = is_scalar(function.result)
            .then(|| emit.slot(unit.storage_type(function.result)?, "result"));
        let mut body = Self {
            unit,
            exit: emit.block("exit"),
            result: result.transpose()?,
            gosubs: GosubStack::new(&emit, function, &flow)?,
            emit,
            id,
            function,
            flow,
            blocks,
            slots: HashMap::new(),
            temporaries: Temporaries::default(),
            origin: Origin::default(),
            is_hot: false,
            faults: HashMap::new(),
        };
        body.create_variables()?;
        body.emit.jump(body.blocks[&function.entry])?;
        for block in body.flow.blocks().collect::<Vec<_>>() {
            body.block(block)?;
        }
        body.leave()
    }

    fn block(&mut self, id: BlockId) -> Result {
        let block = &self.function.blocks[id];
        self.emit.enter(self.blocks[&id]);
        self.is_hot = self.unit.hot.contains(&(self.id, id));
        for statement in &block.statements {
            self.locate(statement.origin);
            self.statement(&statement.kind)?;
            self.drop_temporaries()?;
        }
        self.locate(block.terminator_origin);
        self.terminator(id, &block.terminator)
    }

    fn locate(&mut self, origin: Origin) {
        if std::mem::replace(&mut self.origin, origin) != origin {
            self.faults.clear();
        }
    }

    fn statement(&mut self, statement: &StatementKind) -> Result {
        match statement {
            StatementKind::Assign(place, value) => self.assign(place, value),
            StatementKind::Fill(array, value) => self.fill(*array, value),
            StatementKind::Evaluate(expr) => self.expr(expr).map(|_| ()),
            StatementKind::RequireGosubRoom(levels) => self.require_gosub_room(*levels),
            StatementKind::Remark(_) => Ok(()),
        }
    }

    fn leave(&mut self) -> Result {
        self.emit.enter(self.exit);
        self.locate(Origin::default());
        self.drop_variables()?;
        match self.result {
            Some(slot) => {
                let result = self.emit.load(self.unit.storage_type(self.function.result)?, slot)?;
                self.emit.builder.build_return(Some(&result))?
            }
            None => self.emit.builder.build_return(None)?,
        };
        Ok(())
    }

    /// One of the parameters that come before the function's own, if it has them.
    pub fn hidden_parameter(&self, position: u32) -> Option<BasicValueEnum<'c>> {
        self.emit
            .function
            .get_nth_param(position)
            .filter(|_| !self.unit.usage.routines.contains(self.id))
    }

    /// The line that an error here names.
    pub fn line(&mut self) -> Result<BasicValueEnum<'c>> {
        let line_type = self.emit.context.i32_type();
        Ok(match self.origin.reported {
            ReportedLine::Own => line_type.const_int(self.origin.basic_line.into(), false).into(),
            ReportedLine::Caller => {
                self.hidden_parameter(0).unwrap_or(line_type.const_zero().into())
            }
            ReportedLine::Held(variable) => {
                let address = self.address(variable)?;
                self.emit
                    .builder
                    .build_int_truncate(self.emit.load_int(address)?, line_type, "")?
                    .into()
            }
        })
    }

    /// Goes on only if the condition holds.
    pub fn check(&mut self, condition: IntValue<'c>, fault: Fault) -> Result {
        if condition.get_zero_extended_constant() == Some(1) {
            return Ok(());
        }
        let block = self.fault_block(fault)?;
        self.emit.require(condition, block)
    }

    pub fn fault_block(&mut self, fault: Fault) -> Result<BasicBlock<'c>> {
        if let Some(&block) = self.faults.get(&fault) {
            return Ok(block);
        }
        let (here, block) = (self.emit.current()?, self.emit.block("fault"));
        self.emit.enter(block);
        self.call(shared::raise.first(), &[Value::Scalar(self.emit.int(fault as i64).into())])?;
        self.emit.unreachable()?;
        self.emit.enter(here);
        self.faults.insert(fault, block);
        Ok(block)
    }
}
