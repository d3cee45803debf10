package main

import (
	"testing"

	"github.com/resolvent/resolvent/internal/input/reader"
)

func TestEveryRowIsASquareSystemWithParameters(t *testing.T) {
	for _, r := range rows {
		s, err := reader.Parse(r.name, []byte(r.text), reader.Options{})
		if err != nil || len(s.Parameters) < 2 || len(s.Equations) != len(s.Variables) {
			t.Errorf("%s is misread, with the error %v", r.name, err)
		}
	}
}
