"""Named tuples that compiled functions pass to each other as one pointer.

Numba passes a tuple as all its parts, and an array has seven or more. A workspace of two dozen arrays would make
every call a long copy.
"""

from __future__ import annotations

from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.imputils import impl_ret_borrowed, lower_getattr_generic
from numba.core.registry import cpu_target
from numba.core.typing.templates import AttributeTemplate
from numba.extending import NativeValue, infer_getattr, models, register_model, typeof_impl, unbox


class _Reference(types.Type):  # type: ignore[misc]
    """Numba's type for a pointer to a named tuple. Compiled code can read its fields, but cannot make one."""

    def __init__(self, target: Any) -> None:
        self.target, self.instance_class = target, target.instance_class
        super().__init__(f"&{target}")

    @property
    def key(self) -> Any:
        return self.target


def pass_by_reference(kind: type) -> None:
    """Pass this named tuple to and within kernels by reference."""

    def type_of(value: Any, context: Any) -> Any:
        target = typeof_impl.dispatch(tuple)(value, context)
        return None if target is None else _Reference(target)

    typeof_impl.register(kind)(type_of)


@register_model(_Reference)
class _Pointer(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, reference: _Reference) -> None:
        super().__init__(manager, reference, manager.lookup(reference.target).get_value_type().as_pointer())

    def from_argument(self, builder: Any, value: Any) -> Any:
        """Nothing changes the tuple while a kernel runs. Told so, LLVM reads a field once and not in every loop."""
        value.add_attribute("noalias")
        value.attributes.dereferenceable = cpu_target.target_context.get_abi_sizeof(self.be_type.pointee)
        return value


@unbox(_Reference)  # type: ignore[untyped-decorator]
def _unbox(reference: _Reference, value: Any, context: Any) -> Any:
    """Keep the tuple on the stack of the kernel's Python wrapper, which outlasts every use of it."""
    native = context.unbox(reference.target, value)
    pointer = cgutils.alloca_once_value(context.builder, native.value)
    return NativeValue(pointer, is_error=native.is_error, cleanup=native.cleanup)


@infer_getattr
class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:
        return dict(zip(reference.target.fields, reference.target)).get(name)


@lower_getattr_generic(_Reference)  # type: ignore[untyped-decorator]
def _read_field(context: Any, builder: Any, reference: _Reference, pointer: Any, name: str) -> Any:
    index = reference.target.fields.index(name)
    field = builder.load(cgutils.gep_inbounds(builder, pointer, 0, index))
    return impl_ret_borrowed(context, builder, reference.target[index], field)
