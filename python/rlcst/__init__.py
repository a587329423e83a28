"""A compressed suffix tree for collections of similar genomes.

>>> import rlcst
>>> index = rlcst.build({"a": "CATATAG", "b": "TTATAC"})
>>> index.count("ATA")
3
>>> index.tree.locus("AT").label
'ATA'

`build` and `open` give an Index, which has the searches, the analyses and the tree.
"""

from rlcst._binding import Fingerprints, Node, Walk
from rlcst._binding import version as __version__
from rlcst._build import build
from rlcst._calls import Results
from rlcst._cdawg import Cdawg
from rlcst._collection import Catalog
from rlcst._errors import Error, FormatError, InputError, InputWarning, UnsupportedError
from rlcst._index import Index, from_bytes, open
from rlcst._plot import PageOptions, Plot, PlotOptions, heat_map, plot_file
from rlcst._reading import read
from rlcst._repeats import RepeatOptions, repeat_match
from rlcst._search import Cursor, HitOptions
from rlcst._tree import Array, Tree
from rlcst._values import (
    Amplicon,
    Arc,
    FrequentString,
    Genome,
    GraphNode,
    Hit,
    Match,
    MatchingStatistic,
    Mum,
    Pair,
    Place,
    Record,
    Region,
    Repeat,
    Screened,
    Section,
    Segment,
    Sequence,
    Share,
    Smem,
)

__all__ = [
    "Amplicon",
    "Arc",
    "Array",
    "Catalog",
    "Cdawg",
    "Cursor",
    "Error",
    "Fingerprints",
    "FormatError",
    "FrequentString",
    "Genome",
    "GraphNode",
    "Hit",
    "HitOptions",
    "Index",
    "InputError",
    "InputWarning",
    "Match",
    "MatchingStatistic",
    "Mum",
    "Node",
    "PageOptions",
    "Pair",
    "Place",
    "Plot",
    "PlotOptions",
    "Record",
    "Region",
    "Repeat",
    "RepeatOptions",
    "Results",
    "Screened",
    "Section",
    "Segment",
    "Sequence",
    "Share",
    "Smem",
    "Tree",
    "UnsupportedError",
    "Walk",
    "__version__",
    "build",
    "from_bytes",
    "heat_map",
    "open",
    "plot_file",
    "read",
    "repeat_match",
]
