string neighbor
float64[] coefficients
float64[] matrix
bool pattern_only
bool invertible
