"""Every use of Numba's private classes and names. When a new Numba breaks the project, look here first.

pyproject.toml caps Numba at the newest version that this file was tested with, and .ci/newest tries later
ones. The file changes three things about Numba's dispatcher, the object that compiles and calls a function:

1. Each piece of code is compiled once. Numba would optimise a callee and make machine code of it, and then
   do both again inside every caller above it. Here only the outermost kernel does so. That shortens the wait
   of a first run, and no entry of the cache needs another.
2. A kernel can return a named tuple without crashing Python when Ctrl-C is pressed.
3. Compiled kernels are kept in our own cache.
"""

import pickle
from functools import partial
from typing import Any, NamedTuple

from numba import types
from numba.core import serialize
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler, CompileResult
from numba.core.pythonapi import PythonAPI
from numba.core.registry import CPUDispatcher

from algorithms.primitives.jit import cache
from algorithms.primitives.jit.interrupts import deferring_interrupt

# The option that turns off Numba's runtime, which allocates arrays and counts the references to them.
WITHOUT_ALLOCATION = {"_nrt": False}


class Kernel(CPUDispatcher):  # type: ignore[misc]
    """A kernel as Python calls it and as the cache keeps it, with all of its callees compiled into it.

    Attributes:
        for_kernels: The same function in the form that other kernels call.
    """

    def __init__(self, function: Any, options: dict[str, Any]) -> None:
        super().__init__(function, targetoptions=options, pipeline_class=_CompilerForPython)
        self.for_kernels = _Callee(function, targetoptions=options, pipeline_class=_CompilerForKernels)
        self._cache = _CacheAdapter(cache.KernelCache(_name_kernel(function)))

    def compile(self, signature: Any) -> Any:
        with deferring_interrupt():
            return super().compile(signature)

    @property
    def _numba_type_(self) -> Any:
        """Numba reads this to learn what another kernel means by this kernel's name."""
        return types.Dispatcher(self.for_kernels)


def _name_kernel(function: Any) -> str:
    return f"{function.__module__}.{function.__qualname__}"


def emit_call(context: Any, builder: Any, callee: Any, signature: Any, arguments: list[Any]) -> Any:
    """Emit a call of a kernel that cannot raise, from a plain C function, and return the call's result."""
    compiled = callee.for_kernels.overloads[signature.args]
    context.add_linking_libs([compiled.library])
    _status, result = context.call_internal_no_propagate(builder, compiled.fndesc, signature, arguments)
    return result


class Processor(NamedTuple):
    """What Numba compiles for, in LLVM's words, such as ("x86_64-unknown-linux-gnu", "znver4", "+avx,…")."""

    triple: str
    name: str
    features: str


def describe_processor(context: Any) -> Processor:
    """Find the processor that a target context compiles for."""
    return Processor(*context.codegen().magic_tuple())


# 1. Compiling each piece of code once.


class _UnfinishedLibrary(JITCodeLibrary):  # type: ignore[misc]
    """Code that is optimised, and turned into machine code, only as a part of its callers."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = str(self.codegen.target_data)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _CompilerForKernels(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _UnfinishedLibrary(self.state.targetctx.codegen(), function.__qualname__)
        self.state.flags.no_compile = True
        self.state.flags.no_cpython_wrapper = True
        return super().compile_extra(function)


class _Callee(CPUDispatcher):  # type: ignore[misc]
    """A kernel as other kernels call it. Python cannot call it."""

    def get_call_template(self, arguments: Any, keywords: Any) -> Any:
        # Numba would compile the callee again for each constant that it is given.
        general_arguments = tuple(types.unliteral(argument) for argument in arguments)
        return super().get_call_template(general_arguments, keywords)

    def add_overload(self, compiled: Any) -> None:
        # Numba finds compiled functions by their entry points from Python. A callee has none, so any
        # unique object stands in for it.
        entry_point = object()
        self.targetctx.insert_user_function(entry_point, compiled.fndesc, [compiled.library])
        self.overloads[tuple(compiled.signature.args)] = compiled._replace(entry_point=entry_point)
        cache.report_compiled(_name_kernel(self.py_func))


# 2. Returning named tuples safely.


class _InterruptSafeAPI(PythonAPI):  # type: ignore[misc]
    """Turns a kernel's result into Python objects without running any Python code.

    If Ctrl-C is pressed during a kernel, the next Python code to run raises `KeyboardInterrupt`. Numba runs
    Python code to find the class of a named tuple, does not check for an error, and calls a null pointer.
    Here the class is a constant of the kernel, and `tuple.__new__`, which is written in C, makes the object.
    """

    def from_native_value(self, kind: Any, value: Any, env_manager: Any = None) -> Any:
        if not isinstance(kind, types.BaseNamedTuple) or env_manager is None:
            return super().from_native_value(kind, value, env_manager)
        items = super().from_native_value(types.Tuple(tuple(kind)), value, env_manager)
        tuple_class = env_manager.read_const(env_manager.add_const(kind.instance_class))
        named_tuple = self.call_method(self.get_c_object("PyTuple_Type"), "__new__", (tuple_class, items))
        self.decref(items)
        return named_tuple


class _CompilerForPython(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        context = self.state.targetctx
        self.state.targetctx = context.subtarget(get_python_api=partial(_InterruptSafeAPI, context))
        return super().compile_extra(function)


# 3. Using our own cache.


class _CacheAdapter:
    """Gives a `KernelCache` the interface that Numba's dispatcher expects of a cache."""

    cache_path = None

    def __init__(self, entries: cache.KernelCache) -> None:
        self.entries = entries

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        content = self.entries.load(_describe_variant(signature, context))
        if content is None:
            return None
        return CompileResult._rebuild(context, *pickle.loads(content))

    def save_overload(self, signature: Any, compiled: Any) -> None:
        # Dynamic globals are addresses, which would be wrong in any other process.
        if not compiled.library.has_dynamic_globals:
            variant = _describe_variant(signature, compiled.target_context)
            self.entries.save(variant, serialize.dumps(compiled._reduce()))
        cache.report_compiled(self.entries.name)

    def flush(self) -> None:
        """Do nothing, since an entry is never out of date: an edit gives the kernel a new name."""


def _describe_variant(signature: Any, context: Any) -> str:
    parts = signature if isinstance(signature, tuple) else (signature,)
    return repr(([str(part) for part in parts], tuple(describe_processor(context))))
