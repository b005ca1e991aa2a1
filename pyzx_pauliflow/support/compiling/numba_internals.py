"""The undocumented parts of numba that speed up compiling, loading and indexing. Kernels work without any of them."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from importlib import import_module
from typing import Any

import llvmlite.binding


def _find(module: str, name: str) -> Any:
    """A name in one of numba's modules, or ``None`` if this numba lacks it."""
    try:
        return getattr(import_module(f"numba.core.{module}"), name, None)
    except ImportError:
        return None


def _known(**options: bool) -> dict[str, bool]:
    declared = _find("cpu", "CPUTargetOptions")
    return {name: value for name, value in options.items() if hasattr(declared, name)}


#: Kernels allocate nothing, so they need no reference counting; dropping it, and the wrappers that
#: only Python callers need, makes them quicker both to compile and to run.
OPTIONS = {"nogil": True, "error_model": "numpy", **_known(_nrt=False, no_cfunc_wrapper=True, no_rewrites=True)}
INLINE_OPTIONS = {**OPTIONS, **_known(forceinline=True)}


class _ForAnyCaller(dict[Any, Any]):
    """A helper's compiled versions, by numba's key without its last part: the options of the caller."""

    @staticmethod
    def _shortened(key: Any) -> Any:
        return key[:-1] if isinstance(key, tuple) and type(key[-1]).__name__ == "Flags" else key

    def __getitem__(self, key: Any) -> Any:
        return super().__getitem__(self._shortened(key))

    def __setitem__(self, key: Any, value: Any) -> None:
        super().__setitem__(self._shortened(key), value)


def compile_once(function: object) -> None:
    """Let all callers share the overload of a function that was just registered.

    Numba would compile it again for each kind of caller, although a helper's own options never change.
    """
    templates = getattr(_find("typing.templates", "builtin_registry"), "functions", None) or [None]
    if getattr(templates[-1], "key", None) is function and getattr(templates[-1], "_impl_cache", None) == {}:
        templates[-1]._impl_cache = _ForAnyCaller()


def skip_compiler_setup(dispatcher: Any) -> None:
    """Let a dispatcher read its cache without first setting up the compiler, which imports SciPy.

    Only code with no reference counting can run without that setup.
    """
    cache: Any = getattr(dispatcher, "_cache", None)
    if "_nrt" not in OPTIONS or not hasattr(cache, "_load_overload") or not hasattr(cache, "load_overload"):
        return
    load_after_setup = cache.load_overload

    def load(*arguments: object, **keywords: object) -> object:
        try:
            return cache._load_overload(*arguments, **keywords)
        except Exception:
            return load_after_setup(*arguments, **keywords)

    cache.load_overload = load


def _listen(stack: ExitStack, kind: str, start: Callable[[], None], end: Callable[[], None] = lambda: None) -> None:
    """Until the stack closes, follow this thread's compiler events of one kind, if numba reports them."""
    base, install = _find("event", "Listener"), _find("event", "install_listener")
    thread = threading.get_ident()

    def on_this_thread(action: Callable[[], None]) -> Callable[[object, object], None]:
        return lambda _listener, _event: action() if threading.get_ident() == thread else None

    try:
        listener = type("Listener", (base,), {"on_start": on_this_thread(start), "on_end": on_this_thread(end)})
        stack.enter_context(install(kind, listener()))
    except (TypeError, ValueError):
        return


@contextmanager
def between_passes(action: Callable[[], None]) -> Iterator[None]:
    """Call ``action`` before each pass of the compiler."""
    with ExitStack() as stack:
        _listen(stack, "numba:run_pass", action)
        yield


class _Levels:
    """Sets the optimisation level by how deeply compilations are nested: 1 for the kernel, more for its helpers."""

    def __init__(self, config: Any, vectorise: bool) -> None:
        self._config, self._vectorise, self._depth = config, vectorise, 0
        self._saved = config.OPT, config.LOOP_VECTORIZE
        level = config.OPT
        self._for_helper, self._for_kernel = type(level)(min(level, 1)), type(level)(min(level, 2))

    def move(self, step: int) -> None:
        self._depth += step
        in_kernel = self._depth == 1
        self._config.OPT = self._for_kernel if in_kernel else self._for_helper
        self._config.LOOP_VECTORIZE = self._saved[1] and in_kernel and self._vectorise
        if self._depth == 0:
            self.restore()

    def restore(self) -> None:
        self._config.OPT, self._config.LOOP_VECTORIZE = self._saved


def _tidy_functions(module: Any, codegen: Any) -> None:
    """Run the few LLVM passes that shrink numba's output most."""
    for function in module.functions:
        if not function.is_declaration:
            passes = llvmlite.binding.create_new_function_pass_manager()
            passes.add_sroa_pass()
            passes.add_simplify_cfg_pass()
            passes.add_instruction_combine_pass()
            passes.run(function, codegen._pass_builder(opt=1))


def _is_only_for_linking(module: Any) -> bool:
    """Whether an LLVM module holds a function that numba compiled with no wrapper, so that only others can call it."""
    has_wrapper = any(function.name.startswith(("_ZN7cpython", "cfunc.")) for function in module.functions)
    return not has_wrapper and any("NumbaEnv" in variable.name for variable in module.global_variables)


@cache
def _lazy_library(base: Any) -> type:
    """A subclass of numba's code library that leaves a helper as LLVM code, for the kernel to link and optimise."""

    class Library(base):  # type: ignore[misc]
        def _optimize_functions(self, module: Any) -> None:
            try:
                module.data_layout = self._codegen._data_layout
                _tidy_functions(module, self._codegen)
            except AttributeError:
                super()._optimize_functions(module)

        def _optimize_final_module(self) -> None:
            if not _is_only_for_linking(self._final_module):
                super()._optimize_final_module()

        def _finalize_final_module(self) -> None:
            module: Any = self._final_module
            if _is_only_for_linking(module):
                # No machine code is needed, but numba writes to the variable for the function's environment.
                variables = (str(variable) for variable in module.global_variables if "NumbaEnv" in variable.name)
                self._final_module: Any = llvmlite.binding.parse_assembly("\n".join(variables))
                self._final_module.triple, self._final_module.data_layout = module.triple, module.data_layout
            super()._finalize_final_module()
            self._final_module = module

    return Library


def _emit_only_kernels(stack: ExitStack) -> None:
    """Until the stack closes, make no machine code for helpers."""
    with suppress(AttributeError):
        codegen = _find("registry", "cpu_target").target_context.codegen()
        usual = codegen._library_class
        codegen._library_class = _lazy_library(usual)
        stack.callback(setattr, codegen, "_library_class", usual)


@contextmanager
def optimising_once(vectorise: bool) -> Iterator[None]:
    """Numba optimises a helper and makes its machine code, and again inside each caller. Do so only in the kernel.

    The settings are global, so they are changed only under the lock that keeps other compilations out.
    """
    with ExitStack() as stack:
        try:
            stack.enter_context(_find("compiler_lock", "global_compiler_lock"))
            levels = _Levels(import_module("numba.core.config"), vectorise)
        except (AttributeError, ImportError, TypeError, ValueError):
            pass
        else:
            stack.callback(levels.restore)
            _emit_only_kernels(stack)
            _listen(stack, "numba:compile", lambda: levels.move(1), lambda: levels.move(-1))
        yield


@contextmanager
def without_negative_indices(package: str) -> Iterator[None]:
    """Compile a package's functions with no test for an array index that counts from the end. They must have none.

    Use it within :func:`optimising_once`, which keeps other compilations out. Numba's own functions stay as they are.
    """
    with ExitStack() as stack:
        with suppress(AttributeError, ImportError):
            arrays: Any = import_module("numba.np.arrayobj")
            usual, word = arrays.fix_integer_index, import_module("numba.core.types").intp
            prefix = f"_ZN{len(package)}{package}"

            def index_as_given(context: Any, builder: Any, kind: Any, index: Any, *rest: Any) -> Any:
                is_ours = kind == word and builder.function.name.startswith(prefix)
                return index if is_ours else usual(context, builder, kind, index, *rest)

            if _find("compiler_lock", "global_compiler_lock").is_locked():
                arrays.fix_integer_index = index_as_given
                stack.callback(setattr, arrays, "fix_integer_index", usual)
        yield
