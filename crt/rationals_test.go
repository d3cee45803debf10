package crt

import "testing"

func TestAddRefusesBadDigits(t *testing.T) {
	r := NewRationals(2, 1)
	for _, c := range []struct {
		p      uint64
		digits [][]uint64
	}{
		{0, [][]uint64{{0, 0}}}, {2, [][]uint64{{0, 0}}}, {15, [][]uint64{{0, 0}}}, {1<<61 - 1, [][]uint64{{0, 0}}},
		{7, [][]uint64{{1, 2}, {3}}}, {7, [][]uint64{{1, 2}, {3, 7}}},
	} {
		if err := r.Add(c.p, c.digits); err == nil || r.Bits() != 0 {
			t.Errorf("adding %v at %d gave %v and %d bits", c.digits, c.p, err, r.Bits())
		}
	}
	if found := reconstruct(t, r); found.Denominator != nil || found.Suspects != nil {
		t.Errorf("found %v without digits", found)
	}
}

func TestBitsFollowAddAndRemove(t *testing.T) {
	r := NewRationals(1, 1)
	add(t, r, 65521, [][]uint64{{1}, {2}})
	add(t, r, 257, [][]uint64{{3}})
	add(t, r, 65521, [][]uint64{{4}})
	before := r.Bits()
	r.Remove(65521)
	r.Remove(11)
	add(t, r, 257, [][]uint64{{5}})
	if before != 56 || r.Bits() != 16 {
		t.Errorf("got %d and %d bits, want 56 and 16", before, r.Bits())
	}
}
