//! The MAT assignments.

use frontend::tree::{self, MatValue, Name};
use ir::{Expr, StatementKind};
use runtime::hp2000f::abi::{self, program};

use crate::numbered::lower::Lowering;

/// The array, after it has been given any new extents.
pub fn reshaped(lowering: &mut Lowering<'_>, name: &Name, extents: &[tree::Expr]) -> Expr {
    let (variable, array) = (lowering.array(name), lowering.whole_array(name));
    let can_change = lowering.builder.module.variables[variable]
        .layout
        .is_some_and(|layout| layout.fixed.is_none());
    if can_change && !extents.is_empty() {
        let function = if extents.len() == 1 {
            &program::redimension_list
        } else {
            &program::redimension_table
        };
        let arguments = [vec![array.clone()], lowering.subscripts(extents)].concat();
        lowering.perform(function, arguments);
    }
    array
}

pub fn assign(lowering: &mut Lowering<'_>, target: &Name, value: &MatValue) {
    let array = reshaped(lowering, target, value.extents());
    let mut operands: Vec<_> =
        value.operands().into_iter().map(|name| lowering.whole_array(name)).collect();
    let operation = match value {
        MatValue::Zero(_) | MatValue::One(_) => {
            let element = Expr::number(
                lowering.format,
                if matches!(value, MatValue::One(_)) { "1" } else { "0" },
            );
            let variable = lowering.array(target);
            return lowering.builder.push(StatementKind::Fill(variable, element));
        }
        MatValue::Identity(_) => return lowering.perform(&abi::mat_identity, [array]),
        MatValue::Copy(_) => {
            return lowering.perform(&abi::mat_assign, [vec![array], operands].concat());
        }
        MatValue::Sum(..) => &program::sum,
        MatValue::Difference(..) => &program::difference,
        MatValue::Product(..) => &program::product,
        MatValue::Transpose(_) => &program::transposed,
        MatValue::Inverse(_) => &abi::mat_inverse,
        MatValue::Scaled(factor, _) => {
            operands.insert(0, lowering.number(factor));
            &program::scaled
        }
    };
    lowering.perform(&abi::mat_assign, [array, lowering.call(operation, operands)]);
}
