"""The assembled shell elements of a mesh, with their energy, forces and stiffness at any displacement."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from xlgirder.plates.basis import Array
from xlgirder.plates.collapse.frontal import Dissection, Factors, Links
from xlgirder.plates.collapse.material import TURN, History, Steel
from xlgirder.plates.collapse.mesh import Mesh
from xlgirder.plates.collapse.shell import Shells, Strained


class Memory(NamedTuple):
    """What a collapse analysis carries between load steps: the girder's initial shape, and its plastic strains.

    Each list has an item for the web's elements and one for all the others. The shape is held as tangent vectors.
    """

    unloaded: list[tuple[Array, Array]]
    histories: list[History]


class State(NamedTuple):
    """A girder's finite element model at the displacements `moved`: its energy, internal forces and stresses.

    `groups` has the stresses of the web's elements, and then those of the flanges and stiffeners.
    """

    moved: Array
    energy: float
    forces: Array
    groups: list[Strained]


class Structure:
    """The assembled shell elements of a girder, which give its energy, forces and stiffness at any displacement.

    The elements are in two groups: those of the web, and those of the flanges and stiffeners.
    """

    def __init__(self, mesh: Mesh) -> None:
        g = mesh.girder
        self.mesh, self.steel = mesh, Steel(g.E, g.nu, g.hardening)
        self._members = ([0], list(range(1, len(mesh.parts))))
        self.groups = [self._shells(numbers) for numbers in self._members]
        links = [
            Links(*(np.concatenate(side, axis=1) for side in zip(*map(mesh.links, numbers), strict=True)))
            for numbers in self._members
        ]
        self._gather = [self._gathering(each) for each in links]
        self._spread = [gather.T.tocsr() for gather in self._gather]
        centres = [mesh.points[mesh.elements(n), :2].mean(axis=1) for n in range(len(mesh.parts))]
        self._dissection = Dissection(links, np.concatenate(centres).round(3), mesh.size)
        self.flat = self.memory(np.zeros_like(mesh.points))
        #: The elements' matrices of the flat, unstressed structure.
        self.elastic = self.stiffness(self.state(np.zeros(mesh.size), self.flat))

    def _shells(self, numbers: list[int]) -> Shells:
        parts = [self.mesh.parts[number] for number in numbers]
        sides = [part.sides() for part in parts]
        thickness, fy = np.repeat([(p.thickness, p.fy) for p in parts], list(map(len, sides)), axis=0).T
        return Shells(parts[0].orders, np.concatenate(sides), thickness, fy, self.steel)

    def _gathering(self, links: Links) -> sparse.csr_matrix:
        """Return the sparse matrix that gives the elements' degrees of freedom from the global unknowns."""
        term, element, slot = np.nonzero(links.weights)
        _, count, slots = links.weights.shape
        entries = (
            links.weights[term, element, slot],
            (element * slots + slot, links.unknowns[term, element, slot]),
        )
        return sparse.csr_matrix(entries, shape=(count * slots, self.mesh.size))

    def memory(self, initial: Array, residual: float = 0.0) -> Memory:
        """Return the elements' initial shape and strains, before any load.

        `initial` has the nodes' initial displacements. The web is given a parabolic residual stress, whose
        compression at mid-depth is `residual`.
        """
        mesh, unloaded = self.mesh, []
        for shells, numbers in zip(self.groups, self._members, strict=True):
            local = np.concatenate([initial[:, mesh.parts[n].axes][mesh.elements(n)] for n in numbers])
            unloaded.append(shells.tangents(local.transpose(2, 0, 1)))
        histories = [History(np.zeros((3, len(s.fy))), np.zeros(len(s.fy))) for s in self.groups]
        web = self.groups[0]
        height = mesh.points[mesh.elements(0), 1] @ web.shape.T / mesh.girder.hw
        stress = web.at_points(residual * (3 * (2 * height - 1) ** 2 - 1))
        histories[0].offset[:] = -TURN[:, :1] * stress / self.steel.moduli
        return Memory(unloaded, histories)

    def state(self, moved: Array, memory: Memory) -> State:
        """Return the energy, internal forces and stresses at the displacements `moved`, given the plastic history
        `memory`.
        """
        groups, forces = [], np.zeros_like(moved)
        for number, shells in enumerate(self.groups):
            local = (self._gather[number] @ moved).reshape(shells.count, 5, -1).transpose(1, 0, 2)
            groups.append(shells.strain(local, memory.unloaded[number], memory.histories[number]))
            forces += self._spread[number] @ groups[-1].forces.transpose(1, 0, 2).ravel()
        return State(moved, sum(group.energy for group in groups), forces, groups)

    def remember(self, state: State, memory: Memory) -> Memory:
        """Return the plastic history `memory`, updated with the yielding in an accepted `state`."""
        pairs = zip(state.groups, memory.histories, strict=True)
        return Memory(memory.unloaded, [self.steel.remember(group.response, past) for group, past in pairs])

    def stiffness(self, state: State) -> list[Array]:
        """Return the elements' tangent stiffness matrices in `state`: one array for the web, one for the rest."""
        return [shells.stiffness(group) for shells, group in zip(self.groups, state.groups, strict=True)]

    def stress_stiffness(self, state: State) -> list[Array]:
        """Return the elements' geometric stiffness matrices for the membrane forces in `state`.

        There is one array for the web's elements, and one for those of the flanges and stiffeners.
        """
        matrices = [np.zeros_like(elastic) for elastic in self.elastic]
        for shells, matrix, group in zip(self.groups, matrices, state.groups, strict=True):
            shells.add_stress_stiffness(matrix, group.membrane)
        return matrices

    def times(self, matrices: Sequence[Array], vector: Array) -> Array:
        """Return `vector` multiplied by the global matrix that the elements' `matrices` would assemble into."""
        product = np.zeros_like(vector)
        for matrix, gather, spread in zip(matrices, self._gather, self._spread, strict=True):
            product += spread @ (matrix @ (gather @ vector).reshape(len(matrix), -1, 1)).ravel()
        return product

    def factorise(self, matrices: Sequence[Array]) -> Factors | None:
        """Return the Cholesky factors of the elements' `matrices` once assembled, or None if the sum is not positive
        definite.
        """
        return self._dissection.factorise(matrices)
