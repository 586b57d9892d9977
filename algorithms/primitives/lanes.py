"""Looks at several ids of a row at once, with vector instructions and with no branch to mispredict.

A vector has `width` *lanes*, each of which holds one id. Every operation here loads the ids of the array
`ids` from position `start` on: `width` of them, or fewer if the array ends first. The width must be a
constant. An operation that tests the ids returns a *mask*, an integer whose bit i is 1 if lane i passed.

These are LLVM's portable vector operations, so they compile for any processor.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils

from algorithms.primitives.jit import Array, inline, intrinsic
from algorithms.primitives.jit.internals import Processor, describe_processor
from algorithms.primitives.machine import I32, I64, call_llvm, element_address, popcount
from algorithms.primitives.random import PRIORITY_MIX

NARROW = 8
WIDE = 16
# `_find_last_lane` packs a priority and a lane into one integer, and gives the lane this many low bits.
_LANE_BITS = 5
_LANE_MASK = (1 << _LANE_BITS) - 1


def has_masked_load(processor: Processor) -> bool:
    """Tell whether the processor has an instruction that loads only some lanes of a vector.

    x86 has had one since AVX. ARM's NEON has none, and LLVM would imitate it with a branch for each lane.
    """
    return processor.triple.startswith("x86_64") and "+avx" in processor.features.split(",")


class _Lanes:
    """Emits the instructions that load the ids, and those of the operations on them.

    It takes the arguments of an intrinsic's `emit`. The intrinsic's last arguments must be `ids`, `start` and
    `width`. In the methods, *flags* are a vector with one bit in each lane.

    Attributes:
        present: The flags of the lanes that lie before the end of the array.
        ids: The vector of the ids, with 0 in the lanes that are not present.
    """

    def __init__(self, context: Any, builder: Any, signature: Any, values: Any) -> None:
        self.context = context
        self.builder = builder
        *_, array_type, _, width_type = signature.args
        *_, array, start, _ = values
        self.width = width_type.literal_value
        self.type = ir.VectorType(I32, self.width)
        self.lane_numbers = self.type(list(range(self.width)))

        length = context.make_array(array_type)(context, builder, array).nitems
        remaining = builder.sub(length, start)
        self.present = builder.icmp_signed("<", self.lane_numbers, self.spread(remaining))
        address = element_address(context, builder, array_type, array, start)
        if has_masked_load(describe_processor(context)):
            self.ids = self._load_masked(address)
        else:
            self.ids = self._load_lane_by_lane(address, remaining)

    def _load_masked(self, address: Any) -> Any:
        name = f"llvm.masked.load.v{self.width}i32.p0"
        alignment = I32(4)
        return call_llvm(self.builder, name, self.type, address, alignment, self.present, self.constant(0))

    def _load_lane_by_lane(self, address: Any, remaining: Any) -> Any:
        """Load every lane from some valid address, so that none needs a branch, and clear the absent ones."""
        builder = self.builder
        # An absent lane reads the first id again. If there is not even a first id, it reads a spare word.
        spare_word = cgutils.alloca_once_value(builder, I32(0))
        has_ids = builder.icmp_signed(">", remaining, I64(0))
        base = builder.select(has_ids, address, spare_word)
        base.set_metadata("unpredictable", builder.module.add_metadata([]))
        positions = builder.select(self.present, self.lane_numbers, self.constant(0))
        return builder.select(self.present, self._gather(base, positions), self.constant(0))

    def _gather(self, base: Any, positions: Any) -> Any:
        """Load `base[position]` into each lane."""
        builder = self.builder
        words = self.type(ir.Undefined)
        for lane in range(self.width):
            position = builder.zext(builder.extract_element(positions, I32(lane)), I64)
            word = builder.load(builder.gep(base, [position]))
            words = builder.insert_element(words, word, I32(lane))
        return words

    def constant(self, number: int) -> Any:
        """Make a vector with a Python integer in every lane."""
        return self.type([number] * self.width)

    def spread(self, value: Any) -> Any:
        """Make a vector with the low 32 bits of a computed value in every lane."""
        builder = self.builder
        in_first_lane = builder.insert_element(self.type(ir.Undefined), builder.trunc(value, I32), I32(0))
        return builder.shuffle_vector(in_first_lane, in_first_lane, self.type(None))

    def mask(self, flags: Any) -> Any:
        """Turn flags into a mask, leaving out the lanes that are not present."""
        builder = self.builder
        present_flags = builder.and_(flags, self.present)
        return builder.zext(builder.bitcast(present_flags, ir.IntType(self.width)), I64)

    def flag_members(self, bitmap_type: Any, bitmap: Any) -> Any:
        """Flag the ids that are in a bitmap."""
        builder = self.builder
        # The bitmap is read as 32-bit words, so that a word fits in a lane.
        first_word = element_address(self.context, builder, bitmap_type, bitmap, I64(0))
        base = builder.bitcast(first_word, I32.as_pointer())
        words = self._gather(base, builder.lshr(self.ids, self.constant(5)))
        # A shift by 31 - id % 32 moves the id's bit into the sign.
        shifts = builder.and_(builder.not_(self.ids), self.constant(31))
        return builder.icmp_signed("<", builder.shl(words, shifts), self.constant(0))

    def priorities(self, key: Any) -> Any:
        """Compute `random.priority` of each id."""
        builder = self.builder
        odd_factor = builder.or_(builder.lshr(key, I64(32)), I64(1))
        bits = builder.add(builder.mul(self.ids, self.spread(odd_factor)), self.spread(key))
        for shift, multiplier in PRIORITY_MIX:
            folded = builder.xor(bits, builder.lshr(bits, self.constant(shift)))
            bits = builder.mul(folded, self.constant(multiplier))
        return bits

    def find_last(self, key: Any, flags: Any) -> Any:
        """Find the flagged id of the highest priority, and give it in the form of `_find_last_lane`."""
        builder = self.builder
        priorities = self.priorities(key)
        candidates = builder.select(builder.and_(flags, self.present), priorities, self.constant(0))
        reduction = f"llvm.vector.reduce.umax.v{self.width}i32"
        highest = builder.zext(call_llvm(builder, reduction, I32, candidates), I64)

        is_highest = builder.icmp_unsigned("==", priorities, self.spread(highest))
        winner_mask = self.mask(builder.and_(flags, is_highest))
        lane_plus_one = builder.sub(I64(64), builder.ctlz(winner_mask, cgutils.false_bit))
        return builder.or_(builder.shl(highest, I64(_LANE_BITS)), lane_plus_one)


@intrinsic
def lanes_in(_: Any, bits: Any, ids: Any, start: Any, width: Any) -> Any:
    """Return the mask of the ids that are in the bitmap `bits`."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        lanes = _Lanes(context, builder, signature, values)
        return lanes.mask(lanes.flag_members(bits, values[0]))

    return types.int64(bits, ids, types.int64, width), emit


@intrinsic
def lanes_below(_: Any, key: Any, bound: Any, ids: Any, start: Any, width: Any) -> Any:
    """Return the mask of the ids whose priority under `key` is below `bound`."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        lanes = _Lanes(context, builder, signature, values)
        key, bound = values[:2]
        return lanes.mask(builder.icmp_unsigned("<", lanes.priorities(key), lanes.spread(bound)))

    return types.int64(types.int64, types.int64, ids, types.int64, width), emit


@intrinsic
def lanes_between(_: Any, low: Any, high: Any, ids: Any, start: Any, width: Any) -> Any:
    """Return the mask of the ids that are at least `low` and less than `high`."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        lanes = _Lanes(context, builder, signature, values)
        low, high = values[:2]
        # An id below `low` wraps around to a huge unsigned distance, so one comparison tests both ends.
        distances = builder.sub(lanes.ids, lanes.spread(low))
        span = lanes.spread(builder.sub(high, low))
        return lanes.mask(builder.icmp_unsigned("<", distances, span))

    return types.int64(types.int64, types.int64, ids, types.int64, width), emit


@intrinsic
def copy_lanes(_: Any, target: Any, place: Any, ids: Any, start: Any, width: Any) -> Any:
    """Write all `width` lanes to the array `target` from `place` on. The lanes past the end of ids are 0."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        lanes = _Lanes(context, builder, signature, values)
        address = element_address(context, builder, target, values[0], values[1])
        builder.store(lanes.ids, builder.bitcast(address, lanes.type.as_pointer()), align=4)

    return types.void(target, types.int64, ids, types.int64, width), emit


@intrinsic
def _find_last_lane(_: Any, key: Any, bits: Any, ids: Any, start: Any, width: Any) -> Any:
    """Find the id of the highest priority among those in the bitmap `bits`, or among all if that is None.

    The result has the priority in its high bits, and the lane plus one in its low `_LANE_BITS` bits. It is 0
    if there is no such id. So of two results, the larger belongs to the higher priority.
    """

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        lanes = _Lanes(context, builder, signature, values)
        flags = lanes.present if bits == types.none else lanes.flag_members(bits, values[1])
        return lanes.find_last(values[0], flags)

    return types.int64(types.int64, bits, ids, types.int64, width), emit


@inline
def count_in(bits: Array, ids: Array) -> int:
    """Count the ids that are in the bitmap `bits`."""
    count = 0
    for start in range(0, len(ids), NARROW):
        count += popcount(lanes_in(bits, ids, start, NARROW))
    return count


@inline
def any_in(bits: Array, ids: Array) -> bool:
    """Tell whether any of the ids is in the bitmap `bits`."""
    for start in range(0, len(ids), NARROW):  # noqa: SIM110 (Numba does not compile generators)
        if lanes_in(bits, ids, start, NARROW):
            return True
    return False


@inline
def last_in(key: int, bits: Array | None, ids: Array) -> int:
    """Return the id of the highest priority among those in the bitmap `bits`, or among all if that is None.

    There must be at least one such id.
    """
    if len(ids) <= NARROW:
        lane = (_find_last_lane(key, bits, ids, 0, NARROW) & _LANE_MASK) - 1
        return ids[np.uint64(lane)]  # type: ignore[no-any-return]

    best = 0
    position = 0
    for start in range(0, len(ids), WIDE):
        found = _find_last_lane(key, bits, ids, start, WIDE)
        lane = (found & _LANE_MASK) - 1
        position = start + lane if found > best else position
        best = max(best, found)
    return ids[np.uint64(position)]  # type: ignore[no-any-return]
