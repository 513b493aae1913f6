"""Turns the dicts that stand for scenes and commands into JSON text, and the arrays of their shapes into meshes."""

import json
import math
import os
from collections.abc import Mapping
from typing import Any

import numpy
from numpy.typing import NDArray

from ._core import Error

Meshes = dict[str, dict[str, NDArray[Any]]]

ARRAYS = ("vertices", "triangles")
# The keys of these are the user's own names, one of which may be "vertices".
NAMED_BY_USER = ("probes", "labels", "map")


def checked_array(shape: Mapping[str, object], key: str, path: str) -> NDArray[Any]:
    """The core checks the values, once they have a form that it can take."""
    if key not in shape:
        raise Error(f'{path}: a mesh needs "vertices" and "triangles", and "{key}" is missing')
    where = f"{path}.{key}"
    try:
        array = numpy.asarray(shape[key])
    except ValueError:
        raise Error(f"{where}: expected an array of shape (n, 3), but its rows differ in length") from None
    if array.ndim != 2 or array.shape[1] != 3:
        raise Error(f"{where}: expected an array of shape (n, 3), but found the shape {array.shape}")
    if array.dtype.kind not in "iuf":
        raise Error(f"{where}: expected real numbers, but found the dtype {array.dtype}")
    if key == "triangles":
        unfit = numpy.argwhere((array != numpy.round(array)) | (array >= 2**31) | (array < -2**31))
        if len(unfit):
            raise Error(f"{where}: triangle {unfit[0, 0]} has {array[tuple(unfit[0])]}, which cannot be an index")
    return array


def plain(value: object, path: str, meshes: Meshes | None) -> object:
    """`value` in the types that JSON has. `path` leads to it, for messages and as the name of a mesh."""
    def within(key: object) -> str:
        return f"{path}.{key}" if path else str(key)

    if isinstance(value, (numpy.ndarray, numpy.generic)):
        value = value.tolist()
    if isinstance(value, Mapping):
        if meshes is not None and path and any(key in value for key in ARRAYS):
            if "mesh" in value:
                raise Error(f'{path}: it has both "mesh" and arrays; give one or the other')
            meshes[path] = {key: checked_array(value, key, path) for key in ARRAYS}
            value = {"mesh": path, **{key: item for key, item in value.items() if key not in ARRAYS}}
        return {str(key): plain(item, within(key), None if key in NAMED_BY_USER else meshes)
                for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [plain(item, within(index), meshes) for index, item in enumerate(value)]
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, float) and not math.isfinite(value):
        raise Error(f"{path}: expected a finite number, but found {value}")
    if value is None or isinstance(value, (int, float, str)):
        return value
    raise Error(f"{path}: a scene cannot hold a value of the type {type(value).__name__}")


def encode(value: object) -> tuple[str, Meshes]:
    if not isinstance(value, Mapping):
        raise Error(f"expected a dict, but found a value of the type {type(value).__name__}")
    meshes: Meshes = {}
    return json.dumps(plain(value, "", meshes)), meshes


def assignments(overrides: object) -> list[str]:
    """As for `supple run --set`."""
    if overrides is None:
        return []
    if not isinstance(overrides, Mapping):
        raise Error('overrides: expected a dict, such as {"bodies.0.material.young": 2e6}')
    return [f"{path}={json.dumps(plain(value, str(path), None))}" for path, value in overrides.items()]
