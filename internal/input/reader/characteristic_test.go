package reader

import (
	"testing"

	"github.com/resolvent/resolvent/internal/input/system"
)

func TestCharacteristicsAndHexadecimalConstants(t *testing.T) {
	const p = "170141183460469231731687303715884105727"
	for source, want := range map[string]string{
		"char 2^127 - 1\nx + 1/2":                                              "char " + p + "\nvars x\nx + 85070591730234615865843651857942052864",
		"char 0x7fffffffffffffffffffffffffffffff; x - 0x1B":                    "char " + p + "\nvars x\nx - 27",
		"x\n" + p + "\nx - 2^127":                                              "char " + p + "\nvars x\nx - 1",
		"R.<x> = GF(0x7fffffffffffffff_ffffffffffffffff)[]\nR.ideal(x - 0x10)": "char " + p + "\nvars x\nx - 16",
		"ring r = (integer, " + p + "),x,dp; ideal i = x2-4;":                  "char " + p + "\nvars x\nx^2 - 4",
		"char (2^3 - 1)*1\nx + 0xe1":                                           "char 7\nvars x\nx + 1",
		"vars x1, x2\n0x1 + 2x2 + 0x3":                                         "vars x1, x2\n2*x2 + 3",
		"R.<x> = GF(2^127 - 1)[]\nR.ideal(x - 2^128)":                          "char " + p + "\nvars x\nx - 2",
	} {
		s, err := Parse("given", []byte(source), Options{})
		if err != nil {
			t.Fatal(err)
		}
		data, _ := s.MarshalBinary()
		var decoded system.System
		if err := decoded.UnmarshalBinary(data); err != nil {
			t.Fatal(err)
		}
		digests := map[string]bool{}
		for _, text := range []string{source, want, decoded.Text()} {
			s, err := Parse("again", []byte(text), Options{})
			if err != nil {
				t.Fatal(err)
			}
			digest, _ := s.Digest(t.Context())
			digests[digest] = true
		}
		if len(digests) != 1 {
			t.Errorf("%q was read as %q, want %q", source, decoded.Text(), want)
		}
	}
}
