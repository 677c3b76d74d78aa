"""Every number and hash on which version 1 of the canonical form depends.

None may change. `make mutations` changes each in turn, and shows that a test then fails.
"""

from wlcli.kernels._base cimport draw, u32, u64

cdef enum:
    # The root
    GROWTH = 4  # its rounds go on while each adds one cell for every so many
    # A word of the trace
    SPLITS_BITS = 12  # its top bits count the splits, and the rest are a hash
    MOST_SPLITS = 4094  # that are counted, since the word 0 is a leaf's
    # The selector's search for a small component
    STARTS = 256  # the newest cells, whose components are looked at
    SMALL = 32  # a component of so many vertices is taken at once
    MOST_CELLS = 4096  # of a component; past that, those nearest to its start stand for it
    MOST_LISTED = 8192  # cells, after which no further component is looked at
    # Its choice within the component
    SLIM = 5  # a large cell is preferred if the largest is so many times its size
    JOIN_WEIGHT = 16  # a cell's joins count so much, before they are divided by its size
    # The reductions
    FLIP_SHARE = 2  # a link is flipped if it joins more than one pair in so many
    SEPARATED_SHARE = 2  # hubs separate if no component is left with over one vertex in so many


cdef inline u64 mixed(u64 word) noexcept nogil:
    """The root sums this over the cells of a vertex's neighbours."""
    word = (word + 1) * 0x9E3779B97F4A7C15ULL
    return (word ^ word >> 29) * word


cdef inline u64 count_term(u32 count, u32 cell) noexcept nogil:
    """A step of the trace sums this over the vertices that have arcs to the splitter."""
    return mixed(<u64>count << 32 | cell)


cdef inline u64 carried(u64 word, u64 number) noexcept nogil:
    """Where that sum starts for a splitter's later link, from the word for the link before.

    This is SplitMix64, which keys.h fixes for the digests too.
    """
    return draw(word, number)
