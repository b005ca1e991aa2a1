"""The verdict on one rewrite."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from ..compare import equivalent
from ..diagram.deep_copy import copy_diagram
from ..diagram.outcomes.deferral import has_classical_parts
from ..diagram.sources import Source, as_open_graph
from ..flow.finder import solve_flow
from ..flow.gflow import flow_name
from ..flow.indexed import Vertex
from ..flow.no_flow import NoFlowError, Obstruction
from ..flow.open_graph import OpenGraph
from ..rotations.kernels.rows import EVERY_EXTRACTION
from ..support.errors import PauliFlowError, name_vertices
from ..support.garbage_collector import collector_paused
from ..support.notebook_display import Drawable
from .prover.schedules import Schedule

Verdict = Literal["preserved", "lost", "gained", "absent", "unknown"]

MAP_CHANGES = "The linear map is NOT the same."
# The most vertices and edges of a side that is compared unasked. Without flow, that may take a contraction.
_QUICK_WITH_FLOW, _QUICK_WITHOUT_FLOW = 5_000, 300


@dataclass(frozen=True, eq=False, repr=False)
class RewriteCheck(Drawable):
    """What a rewrite does to flow. It prints as a sentence, and is true only if `verdict` is "preserved".

    The verdict says nothing about the linear map. Read `same_map` for that.

    Attributes:
        verdict: "preserved" if there is flow before and after, "lost" if only before, "gained" if only after, and
            "absent" if neither. It is "unknown" for a proof step or a rule that cannot be judged.
        before: A copy of the diagram or open graph before the rewrite, or `None` if a step could not be read.
        after: The same, after the rewrite.
        obstruction: Why `after` has no flow, in its own vertices, or `None` if it has flow.
        obstruction_before: The same for `before`.
        name: The name of the rule or proof step, if there is one.
        vertices: Where the rule was applied, if that was given.
        pauli: Whether the question was Pauli flow, or gflow.
        problem: Why the verdict is "unknown".
        sides: The two sides of the rule, if the verdict holds in every context, as that of `prove_rule` does. Then
            `before` and `after` are those sides too, unless they are a counterexample.
        reason: For such a verdict, why it holds, in words.
        proof: For such a verdict of "preserved", a schedule for each case of the rule's variables.

    Examples:
        >>> import pyzx as zx
        >>> import pyzx_pauliflow as pf
        >>> circuit = zx.Circuit(1)
        >>> circuit.add_gates("T S", 0)
        >>> check = pf.check_rule(circuit.to_graph(), zx.simplify.fuse_simp, 1, 2)
        >>> bool(check), check.verdict, check.same_map
        (True, 'preserved', True)
    """

    verdict: Verdict
    before: Source | None
    after: Source | None
    obstruction: Obstruction | None = field(default=None, kw_only=True)
    obstruction_before: Obstruction | None = field(default=None, kw_only=True)
    name: str = field(default="", kw_only=True)
    vertices: tuple[Vertex, ...] = field(default=(), kw_only=True)
    pauli: bool = field(default=True, kw_only=True)
    problem: str = field(default="", kw_only=True)
    sides: tuple[Source, Source] | None = field(default=None, kw_only=True)
    reason: str = field(default="", kw_only=True)
    proof: tuple[Schedule, ...] = field(default=(), kw_only=True)

    @cached_property
    def same_map(self) -> bool | None:
        """Whether the linear map is unchanged up to a scalar, or ``None`` if undecided. Computed when read."""
        if self.before is None or self.after is None:
            return None
        if self.verdict == "unknown" and not self.sides and any(map(has_classical_parts, (self.before, self.after))):
            return None
        try:
            with EVERY_EXTRACTION.waived():
                return equivalent(*(self.sides or (self.before, self.after)))
        except PauliFlowError:
            return None

    def __bool__(self) -> bool:
        return self.verdict == "preserved"

    def __str__(self) -> str:
        flow = flow_name(self.pauli)
        subject = self.name + (f" at {name_vertices(self.vertices, keep_order=True)}" if self.vertices else "")
        sentence = {
            "preserved": f"{flow} is preserved.",
            "lost": f"{flow} is lost: after the rewrite, {self.obstruction}.",
            "gained": f"{flow} is gained: before the rewrite, {self.obstruction_before}.",
            "absent": f"{flow} is absent before and after: after the rewrite, {self.obstruction}.",
            "unknown": f"{flow} is unknown: {self.problem}",
        }[self.verdict]
        if self.sides and self.verdict in ("preserved", "absent"):
            sentence = f"{flow} is {self.verdict} in every context{self._left_out()}: {self.reason}"
        elif self.sides and self.verdict == "lost":
            sentence = f"{flow} is lost {self.reason}: after the rewrite, {self.obstruction}."
        return f"{subject}: {sentence}" if subject else sentence

    def _left_out(self) -> str:
        """The contexts that a verdict on a rule does not cover, as a clause."""
        if isinstance(self.before, OpenGraph) or (self.verdict == "preserved" and not self.pauli):
            return ""
        return (
            " except those that fuse with it into a Clifford phase, close a loop of plain wires through it, "
            "or leave a detached scalar"
        )

    def __repr__(self) -> str:
        return f"<RewriteCheck: {with_map_warning(self)}>"


def _size(source: Source) -> int:
    if isinstance(source, OpenGraph):
        return len(source.vertices) + int(source.graph.number_of_edges())
    return int(source.num_vertices() + source.num_edges())


def with_map_warning(check: RewriteCheck) -> str:
    """The check's sentence, and another if the linear map changes or is not known to stay the same.

    Large diagrams are not compared for this, as showing a check has to be quick.
    """
    if check.before is None or check.after is None:
        return str(check)
    most = _QUICK_WITH_FLOW if check.verdict == "preserved" and not check.sides else _QUICK_WITHOUT_FLOW
    if "same_map" not in vars(check) and max(map(_size, check.sides or (check.before, check.after))) > most:
        return f"{check} The linear map is not compared at this size until you read same_map."
    warnings = {True: "", False: f" {MAP_CHANGES}", None: " Whether the linear map is the same is undecided."}
    return f"{check}{warnings[check.same_map]}"


@collector_paused()
def find_obstruction(source: Source, pauli: bool) -> Obstruction | None:
    """Why there is no Pauli flow (or no gflow), or ``None`` if there is one."""
    graph = as_open_graph(source, pauli)
    try:
        solve_flow(graph)
    except NoFlowError as error:
        return error.obstruction
    return None


@dataclass(frozen=True)
class Side:
    """A diagram that nobody else will change, and why it has no flow."""

    source: Source
    obstruction: Obstruction | None

    @classmethod
    def of(cls, source: Source, pauli: bool, *, copy: bool) -> Side:
        """Look for the flow. ``copy`` is for a diagram that belongs to the caller."""
        obstruction = find_obstruction(source, pauli)
        return cls(copy_diagram(source) if copy and not isinstance(source, OpenGraph) else source, obstruction)


def verdict_of(before: Obstruction | None, after: Obstruction | None) -> Verdict:
    """The verdict, given why there is no flow before and after."""
    verdicts: tuple[Verdict, ...] = ("preserved", "lost", "gained", "absent")
    return verdicts[2 * bool(before) + bool(after)]


def judge(before: Side, after: Side, pauli: bool, name: str = "", vertices: tuple[Vertex, ...] = ()) -> RewriteCheck:
    """The check for two sides."""
    return RewriteCheck(
        verdict_of(before.obstruction, after.obstruction),
        before.source,
        after.source,
        obstruction=after.obstruction,
        obstruction_before=before.obstruction,
        name=name,
        vertices=vertices,
        pauli=pauli,
    )


def check_rewrite(before: Source, after: Source, *, pauli: bool = True) -> RewriteCheck:
    """Say whether flow survives a rewrite that you have already made.

    Args:
        before: The diagram or open graph before the rewrite.
        after: The diagram or open graph after it.
        pauli: Pass `False` to ask about gflow instead of Pauli flow.

    Returns:
        A check that prints as a sentence, and is true only if its `verdict` is "preserved".

    Raises:
        UnsupportedDiagramError: If a diagram is malformed, or has parts for which flow is not defined.

    Examples:
        >>> import networkx as nx
        >>> import pyzx_pauliflow as pf
        >>> before, after = (pf.OpenGraph(nx.path_graph(3), [0], [2], {0: "X", 1: plane}) for plane in ("XY", "YZ"))
        >>> pf.check_rewrite(before, after).verdict
        'lost'
    """
    return judge(Side.of(before, pauli, copy=True), Side.of(after, pauli, copy=True), pauli)
