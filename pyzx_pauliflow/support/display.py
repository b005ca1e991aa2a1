"""Lets results show as pictures in a notebook without their modules importing the drawing code."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, ClassVar


class Drawable:
    """Something that ``draw`` takes. The package sets ``_draw`` when it is imported."""

    _draw: ClassVar[Callable[[Any], Any]]

    def _repr_html_(self) -> str:
        return str(Drawable._draw(self)._repr_html_())
