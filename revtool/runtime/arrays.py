"""The types of a kernel's arguments. Its annotations are all that the compiler knows of them."""

from typing import TYPE_CHECKING, Annotated, NamedTuple, TypeAlias

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Layout(NamedTuple):
    """Of an array that lies in one piece, row by row."""

    dtype: str
    dimensions: int


Row: TypeAlias = Annotated["NDArray[np.int64]", Layout("int64", 1)]
Grid: TypeAlias = Annotated["NDArray[np.int64]", Layout("int64", 2)]
Block: TypeAlias = Annotated["NDArray[np.int64]", Layout("int64", 3)]
Marks: TypeAlias = Annotated["NDArray[np.bool_]", Layout("bool", 1)]
Bytes: TypeAlias = Annotated["NDArray[np.uint8]", Layout("uint8", 1)]
