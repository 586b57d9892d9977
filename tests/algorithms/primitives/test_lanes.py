"""The vector operations, in both of their forms: with a masked load, as on x86, and without, as on ARM."""

import re

import numba
import numpy as np
import pytest
from llvmlite import binding

from algorithms.primitives import lanes
from algorithms.primitives.bits import from_flags
from algorithms.primitives.jit import cache, kernel
from algorithms.primitives.jit.internals import Processor
from algorithms.primitives.lanes import NARROW, WIDE, copy_lanes, lanes_below, lanes_between, lanes_in
from algorithms.primitives.random import priority

KEY, BOUND, LOW, HIGH = -0x1234_5678_9ABC_DEF1, 2**31, 20, 70
X86 = Processor("x86_64-unknown-linux-gnu", "haswell", "+avx,+avx2")
ARM = Processor("aarch64-unknown-linux-gnu", "generic", "+neon")
ARM_PROCESSORS = ["generic", "neoverse-n1", "neoverse-v2", "apple-m1"]


def compile_every_operation(processor, folder):
    """Compile a kernel that uses every operation, in the form that the processor would get."""

    def every_operation(bits, ids, start, copied):
        copy_lanes(copied, 0, ids, start, WIDE)
        return (
            lanes_in(bits, ids, start, NARROW),
            lanes_below(KEY, BOUND, ids, start, NARROW),
            lanes_between(LOW, HIGH, ids, start, WIDE),
            lanes._find_last_lane(KEY, bits, ids, start, WIDE),
        )

    signature = (numba.int64[::1], numba.uint32[::1], numba.int64, numba.uint32[::1])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(lanes, "describe_processor", lambda _: processor)
        patch.setattr(cache, "cache_folders", lambda: [folder])
        compiled = kernel(every_operation)
        compiled.compile(signature)
        compiled.for_kernels.compile(signature)
    (unoptimised,) = compiled.for_kernels.overloads.values()
    return compiled, unoptimised.library.get_llvm_str()


@pytest.fixture(scope="module")
def forms(tmp_path_factory):
    return {each: compile_every_operation(each, tmp_path_factory.mktemp("cache")) for each in (X86, ARM)}


def count_branches_on_arm(code, processor_name):
    """Optimise and cross-compile LLVM code, and count its conditional branches."""
    binding.initialize_all_targets()
    binding.initialize_all_asmprinters()
    machine = binding.Target.from_triple(ARM.triple).create_target_machine(cpu=processor_name, opt=3)
    module = binding.parse_assembly(code)
    module.triple, module.data_layout = ARM.triple, str(machine.target_data)
    passes = binding.create_pass_builder(machine, binding.create_pipeline_tuning_options(speed_level=3))
    passes.getModulePassManager().run(module, passes)
    assembly = machine.emit_assembly(module)
    assert ".4s" in assembly  # NEON's vectors of four words are in use.
    return len(re.findall(r"^\s+(b\.\w+|cbn?z|tbn?z)\s", assembly, re.MULTILINE))


@pytest.mark.parametrize("processor_name", ARM_PROCESSORS)
def test_no_operation_branches_on_arm(forms, processor_name):
    assert count_branches_on_arm(forms[ARM][1], processor_name) == 0


def test_x86_keeps_its_masked_load_which_would_branch_on_arm(forms):
    assert "llvm.masked.load" in forms[X86][1]
    assert count_branches_on_arm(forms[X86][1], "generic") >= WIDE - 1


def mask_of(flags):
    return sum(1 << lane for lane, flag in enumerate(flags) if flag)


@pytest.mark.parametrize("processor", [X86, ARM], ids=["masked", "lane by lane"])
def test_both_forms_agree_with_plain_python(forms, processor):
    every_operation = forms[processor][0]
    random = np.random.default_rng(0)
    members = random.random(100) < 0.5
    members[0] = True  # Lanes past the end hold 0, and must not count.
    for length in range(2 * WIDE):
        ids = random.permutation(100)[:length].astype(np.uint32)
        for start in range(length + WIDE):
            seen = ids[start : start + WIDE].tolist()
            ranked = [priority(KEY, v) << 5 | lane + 1 for lane, v in enumerate(seen) if members[v]]
            copied = np.ones(WIDE, np.uint32)
            assert every_operation(from_flags(members), ids, start, copied) == (
                mask_of(members[v] for v in seen[:NARROW]),
                mask_of(priority(KEY, v) < BOUND for v in seen[:NARROW]),
                mask_of(LOW <= v < HIGH for v in seen),
                max(ranked, default=0),
            )
            assert copied.tolist() == seen + [0] * (WIDE - len(seen))
