"""The two places where a method is plugged into a search tree."""

from wlcli.search._adjacency cimport NONE


cdef class Selector:
    """Says which cell's vertices are a node's children. Any selector gives the right group."""

    cdef int target(self, Cells cells, u32 depth) except -1 nogil:
        """A non-singleton of equitable cells. The choice must not go by the vertices' numbers."""
        return cells.newest_non_singleton()


cdef class Experiments:
    """Looks for automorphisms early, which saves work and cannot change the best leaf.

    The tree calls these methods as it goes. They may move about its nodes and submit proposals.
    This class makes no experiments, and the search is complete without any.
    """

    cdef void before_search(self) noexcept nogil:
        pass

    cdef int before_level(self) except -1 nogil:
        """The path ends at the frontier's first node, and must do so afterwards."""
        return 0

    cdef bint find_only_child(self, OnlyChild* child) noexcept nogil:
        """The frontier is one node. Returns whether its children are proved to be one orbit.

        Unlike a proposal, the answer is not checked.
        """
        return False

    cdef void before_node(self) noexcept nogil:
        pass

    cdef u32 first_child(self) noexcept nogil:
        """The vertex that the node being expanded should try first, or NONE."""
        return NONE

    cdef int after_child(self, u32 child, Outcome outcome, u32 left) except -1 nogil:
        """So many children are `left`, with this one. Unless it is worse, the cells are at it."""
        return 0

    cdef int after_node(self, u32 node) except -1 nogil:
        return 0
