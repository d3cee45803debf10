//go:build !amd64

package horner

func runSteps([]step, []digit, []digit, *digit, *digit) {
	panic("horner: no vector kernel on this architecture")
}
