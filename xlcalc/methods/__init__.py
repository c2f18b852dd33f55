"""The engineering: frozen inputs in, frozen results out. Knows no cell and no file."""

import numpy as np

# glibc hands freed memory back to the system until it has once freed a block this large. The searches make
# and drop many small arrays, and would spend more than half their time on page faults.
np.empty(2**21)
