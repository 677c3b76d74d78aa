from wlcli.refinement.loop._partition cimport Partition
from wlcli.kernels._thread_pool cimport ThreadPool

cdef int split_by_census(Partition partition, ThreadPool pool, bint insist) except -1 nogil
