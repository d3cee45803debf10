package lifting

import "testing"

func TestReachIsTheMostDigitsThatFit(t *testing.T) {
	program, err := Prepare(t.Context(), parse(t, "x^3 + y^2 - 1\nx*y - 2"), 100)
	if err != nil {
		t.Fatal(err)
	}
	for bytes := program.Bytes(0); bytes < program.Bytes(100); bytes += 10007 {
		if digits := program.Reach(bytes); program.Bytes(digits) > bytes || program.Bytes(digits+1) <= bytes {
			t.Fatalf("%d bytes reach %d digits, which take %d", bytes, digits, program.Bytes(digits))
		}
	}
}
