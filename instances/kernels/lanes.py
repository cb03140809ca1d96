"""Vector registers for kernels: 64 bytes of integers, worked on at once.

Loops over a few dozen machines are too short for LLVM to vectorise with any gain, so these
operations name the vectors outright. LLVM splits them to fit whatever processor it has.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model
from numpy.typing import DTypeLike, NDArray

_BYTES = 64

# Indexed [group, row, lane]: column c of a table is lane c % width of group c // width.
Lanes = NDArray[Any]


def narrowest(largest: int) -> DTypeLike:
    """The integer type with the most lanes that holds values up to `largest` in size."""
    return np.int16 if largest < 2**15 else np.int32 if largest < 2**31 else np.int64


def lane_table(rows: int, columns: int, dtype: DTypeLike) -> Lanes:
    """Zeros, with each vector on a cache line of its own."""
    width = _BYTES // np.dtype(dtype).itemsize
    groups = max(-(-columns // width), 1)
    memory = np.zeros((groups * rows + 1) * _BYTES, dtype=np.uint8)
    aligned = memory[-memory.ctypes.data % _BYTES :][: groups * rows * _BYTES]
    return aligned.view(dtype).reshape(groups, rows, width)


def in_lanes(table: NDArray[Any], dtype: DTypeLike) -> Lanes:
    """A copy of a table, padded with zeros to whole vectors."""
    lanes = lane_table(len(table), table.shape[1], dtype)
    width = lanes.shape[2]
    for group, block in enumerate(lanes):
        columns = table[:, group * width : (group + 1) * width]
        block[:, : columns.shape[1]] = columns
    return lanes


class Vector(types.Type):
    def __init__(self, element: Any) -> None:
        self.element = element
        super().__init__(f"Vector({element})")


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: Vector) -> None:
        bits = vector.element.bitwidth
        super().__init__(manager, vector, ir.VectorType(ir.IntType(bits), 8 * _BYTES // bits))


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    kind = signature.args[0]
    array = context.make_array(kind)(context, builder, arguments[0])
    indices = [*arguments[1:3], context.get_constant(types.intp, 0)]
    first = cgutils.get_item_pointer(
        context, builder, kind, array, indices, boundscheck=context.enable_boundscheck
    )
    return builder.bitcast(first, context.get_value_type(Vector(kind.dtype)).as_pointer())


@intrinsic
def load(typing_context: Any, table: Any, group: Any, row: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=1)

    return Vector(table.dtype)(table, types.intp, types.intp), generate


@intrinsic
def store(typing_context: Any, table: Any, group: Any, row: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[3], _address(context, builder, signature, arguments), align=1)

    return types.void(table, types.intp, types.intp, Vector(table.dtype)), generate


@intrinsic
def lane_sum(typing_context: Any, vector: Any) -> Any:
    """The sum of the lanes, which must fit a lane."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind = arguments[0].type
        name = f"llvm.vector.reduce.add.v{kind.count}{kind.element}"
        prototype = ir.FunctionType(kind.element, [kind])
        reduce = cgutils.get_or_insert_function(builder.module, prototype, name)
        return context.cast(builder, builder.call(reduce, arguments), vector.element, types.int64)

    return types.int64(vector), generate


@intrinsic
def products(typing_context: Any, left: Any, right: Any) -> Any:
    """The products of the lanes, with neighbours added up in lanes twice as wide, up to 64 bits."""
    wide = Vector(types.Integer.from_bitwidth(min(2 * left.element.bitwidth, 64)))

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        if wide == left:
            return builder.mul(*arguments)
        count, element = arguments[0].type.count, context.get_value_type(wide).element
        whole = builder.mul(
            *(builder.sext(one, ir.VectorType(element, count)) for one in arguments)
        )
        picks = ir.VectorType(ir.IntType(32), count // 2)
        halves = [picks(list(range(first, count, 2))) for first in (0, 1)]
        return builder.add(*(builder.shuffle_vector(whole, whole, half) for half in halves))

    return wide(left, left), generate


def _lane_by_lane(operation: Callable[[Any, Any, Any], Any]) -> Any:
    @intrinsic
    def apply(typing_context: Any, left: Any, right: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return operation(builder, *arguments)

        return left(left, left), generate

    return apply


plus = _lane_by_lane(lambda builder, a, b: builder.add(a, b))
minus = _lane_by_lane(lambda builder, a, b: builder.sub(a, b))
larger = _lane_by_lane(lambda builder, a, b: builder.select(builder.icmp_signed(">", a, b), a, b))
