package gf

// IntGCD returns the greatest common divisor of two degrees or exponents.
func IntGCD(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
