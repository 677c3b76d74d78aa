from wlcli.kernels._base cimport u64
from wlcli.refinement.loop._partition cimport Partition
from wlcli.refinement.loop._space cimport Space

cdef const u64* note_types(Partition partition) except NULL nogil
cdef int digest_classes(Space space, const u64* types, size_t original, u64* halves) except -1 nogil
