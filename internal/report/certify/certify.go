// Package certify turns an overwhelmingly probable result into a proved one.
//
// That the described points are solutions follows from substitution modulo
// enough primes (Height and Substitute), and that they are simple from the rank
// of the Jacobian (Simple). That none is missing follows from an
// upper bound on their number (Count). A Gröbner basis is proved by exact
// reductions (Basis). Chance decides only how soon a proof is
// found, never whether it is valid.
package certify
