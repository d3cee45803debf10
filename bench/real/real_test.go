package main

import (
	"testing"

	"github.com/resolvent/resolvent/internal/input/reader"
)

func TestEveryFamilyReadsAndGrows(t *testing.T) {
	for _, f := range families {
		if _, err := reader.Parse(f.name, []byte(f.text(f.size)), reader.Options{}); err != nil || len(f.text(f.size)) <= len(f.text(f.least)) {
			t.Errorf("%s: %v\n%s", f.name, err, f.text(f.size))
		}
	}
}
