"""The model file format: a JSON header, then raw arrays that are mapped into memory."""

import json
import mmap
import os
import struct
import zlib
from collections.abc import Iterable, Mapping
from hashlib import blake2b
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

FORMAT_VERSION = 2
_MAGIC = b"AIGU"
_PREAMBLE = struct.Struct("<4sIII")  # magic, version, CRC-32 of the rest, header length
_ALIGNMENT = 64


class ModelError(Exception):
    """A model file is missing, damaged or too new."""


def write_arrays(path: Path, arrays: Mapping[str, Array]) -> None:
    """Write `arrays` to `path`, replacing any earlier file in one step."""
    layout = {}
    data = bytearray()
    for name, array in arrays.items():
        data += bytes(-len(data) % _ALIGNMENT)
        layout[name] = [array.dtype.str, array.shape, len(data)]
        data += array.tobytes()
    header = json.dumps(layout).encode()
    header += b" " * (-(_PREAMBLE.size + len(header)) % _ALIGNMENT)
    body = header + data
    draft = path.with_name(path.name + ".part")
    draft.write_bytes(_PREAMBLE.pack(_MAGIC, FORMAT_VERSION, zlib.crc32(body), len(header)) + body)
    os.replace(draft, path)


class Arrays(dict[str, Array]):
    """The arrays of one model file, read-only."""

    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            with path.open("rb") as file:
                magic, version, expected, length = _PREAMBLE.unpack(file.read(_PREAMBLE.size))
                if magic != _MAGIC:
                    raise ValueError("it does not start like a model file")
                if version > FORMAT_VERSION:
                    raise ModelError(
                        f"{path} is too new: it has format {version} and this Aigu reads up to "
                        f"{FORMAT_VERSION}. Upgrade Aigu."
                    )
                self.version: int = version
                checksum = 0
                # Read apart from the mapping, so that unused pages never become resident.
                while block := file.read(1 << 18):
                    checksum = zlib.crc32(block, checksum)
                if checksum != expected or version < 1:
                    raise ValueError("its checksum is wrong")
                memory = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
            start = _PREAMBLE.size + length
            for name, (dtype, shape, offset) in json.loads(memory[_PREAMBLE.size : start]).items():
                count = int(np.prod(shape))
                self[name] = np.frombuffer(memory, dtype, count, start + offset).reshape(shape)
        except OSError as error:
            raise ModelError(f"cannot read the model file {path}: {error.strerror}") from error
        except struct.error as error:
            raise self._damaged("it is cut short") from error
        except (ValueError, TypeError) as error:
            raise self._damaged(str(error)) from error

    def __missing__(self, name: str) -> Array:
        raise self._damaged(f"it has no table '{name}'")

    def _damaged(self, reason: str) -> ModelError:
        return ModelError(f"{self.path} is damaged: {reason}. Reinstall Aigu or train it again.")

    def weights(self, name: str, rows: Array | slice = slice(None)) -> Array:
        """Return rows of a matrix, whether or not it was stored by `quantise`."""
        matrix: Array = self[name][rows]
        return matrix * self[name + ".scale"][rows] if matrix.dtype == np.int8 else matrix


def pack_strings(strings: Iterable[str]) -> Array:
    """Return one-line strings as an array."""
    return np.frombuffer("".join(string + "\n" for string in strings).encode(), np.uint8)


def unpack_strings(array: Array) -> list[str]:
    """Undo `pack_strings`."""
    return array.tobytes().decode().split("\n")[:-1]


def quantise(name: str, matrix: Array) -> dict[str, Array]:
    """Return `matrix` as 8-bit integers with a scale for each row."""
    scale = np.maximum(np.abs(matrix).max(axis=1, keepdims=True), 1e-8) / 127
    return {name: np.rint(matrix / scale).astype(np.int8), name + ".scale": scale.astype("<f4")}


def number_of(text: str) -> int:
    """Return a quick 32-bit hash."""
    return zlib.crc32(text.encode("utf-8", "surrogatepass"))


def look_up(index: Array, values: Array, numbers: Array) -> Array:
    """Return the value of each number in a sorted `index`, or 0 where it has none."""
    rows = index.searchsorted(numbers)
    found: Array = values.take(rows, mode="clip") * (index.take(rows, mode="clip") == numbers)
    return found


def fingerprint(text: str) -> int:
    """Return a 47-bit hash, shifted to leave the low 16 bits of an int64 for a payload."""
    digest = blake2b(text.encode("utf-8", "surrogatepass"), digest_size=6).digest()
    return int.from_bytes(digest, "little") >> 1 << 16


def fingerprints(texts: Iterable[str]) -> Array:
    """Return the `fingerprint` of each of many ASCII strings."""
    digests = b"\0\0".join([blake2b(text.encode(), digest_size=6).digest() for text in texts])
    numbers: Array = np.frombuffer(digests and digests + b"\0\0", "<i8") >> 1 << 16
    return numbers


def rows_of(index: Array, text: str) -> range:
    """Return where `text` stands in a sorted array of fingerprints with payloads."""
    low = fingerprint(text)
    return range(*index.searchsorted((low, low | 0xFFFF)).tolist())
