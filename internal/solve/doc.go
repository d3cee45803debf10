// Package solve is the layer that finds the solutions of one system without parameters:
// Gröbner bases, the resolution modulo a prime, its lift, and boxes around its roots.
//
// It may import: base, arith, input, poly.
//
// Outside this folder it has: modular, lifting.
//
// Start reading at modular, which leads through f4, quotient, krylov and rur. Then
// lifting, and roots. result is the answer that they fill in.
// direct and split solve what needs no basis, or only smaller ones, and simplify shortens a system first.
// deflate makes multiple solutions simple, for the lift.
// groebner is the one entry point for bases of polynomials, and f4 its fast engine for grevlex.
// bases answers the command basis with them, at one prime.
package solve
