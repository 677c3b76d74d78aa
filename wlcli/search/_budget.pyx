"""A search counts its work and not its time, so that it ends at the same place on every machine."""

cimport cython

UNLIMITED = 1 << 62


@cython.final
cdef class Budget:
    def __init__(self, ThreadPool pool):
        self.pool, self.limit = pool, UNLIMITED
