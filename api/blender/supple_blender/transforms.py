"""Arithmetic on 4 × 4 transforms. Each function takes any number of them, along the leading axes."""

from typing import Any

import numpy
from mathutils import Matrix
from numpy.typing import NDArray

Array = NDArray[Any]

Y_UP = numpy.array([[1, 0, 0, 0], [0, 0, 1, 0], [0, -1, 0, 0], [0, 0, 0, 1]], float)  # From Blender's axes.


def moved(matrix: Array, points: Array) -> Array:
    return numpy.asarray(points @ matrix[:3, :3].T + matrix[:3, 3])


def rigid_part(matrices: Array) -> Array:
    """The nearest rotation, with the same translation."""
    left, _, right = numpy.linalg.svd(matrices[..., :3, :3])
    left[..., 2] *= numpy.linalg.det(left @ right)[..., None]
    rigid = numpy.array(matrices, float)
    rigid[..., :3, :3] = left @ right
    return rigid


def quaternions_of(rigid: Array) -> Array:
    """Of one list of rigid transforms, as w, x, y, z. Each is on the side of the one before, for interpolation."""
    quaternions = numpy.array([Matrix(matrix[:3, :3].tolist()).to_quaternion() for matrix in rigid])
    flips = numpy.where((quaternions[1:] * quaternions[:-1]).sum(axis=1) < 0, -1, 1)
    quaternions[1:] *= numpy.cumprod(flips)[:, None]
    return quaternions
