# The weight with which a robot follows one neighbour.
# With neither array the weight is the identity. Both together are refused.

string neighbor
float64[] coefficients  # one per basis matrix
float64[] matrix        # or the d x d weight, row-major
bool pattern_only       # the gains are unknown: only zero or non-zero counts
bool invertible         # a promise that the weight never becomes singular
