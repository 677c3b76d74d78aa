"""Exit statuses, as for cmp."""

YES = 0  # not distinguished, true, or simply done
NO = 1  # distinguished or false: nothing else may exit with it
TROUBLE = 2
INTERRUPTED = 130
CLOSED_PIPE = 141
