package boxes

import (
	"cmp"
	"math"
	"slices"

	"github.com/resolvent/resolvent/internal/solve/boxes/lanes"
)

// A ballSet holds balls that are disjoint from each other and from each other's conjugates.
// They are sorted by a sum of their real parts, so that a new one has few to be compared with.
type ballSet struct {
	entries   []ballEntry
	widest    float64
	solutions int // with the conjugates
	compared  int // pairs of balls, so far
}

type ballEntry struct {
	*Ball
	key float64
}

// key returns that sum, and a bound on how far it is from its exact value anywhere in the ball.
func (b *Ball) key() (key, width float64) {
	for j, x := range b.Centre {
		weight := 1 / (float64(j) + math.Pi)
		key += float64(weight * real(x.Hi))
		width += b.Radii[j] + float64(0x1p-44*math.Abs(real(x.Hi)))
	}
	return key, width
}

// add inserts a ball and returns nil, or else returns one that it or its conjugate may meet.
func (s *ballSet) add(b *Ball) *Ball {
	key, width := b.key()
	search := func(key float64) int {
		place, _ := slices.BinarySearchFunc(s.entries, key, func(e ballEntry, key float64) int { return cmp.Compare(e.key, key) })
		return place
	}
	reach := width + s.widest
	for _, e := range s.entries[search(key-reach):] {
		if e.key > key+reach {
			break
		}
		if s.compared++; b.mayMeet(e.Ball, 1) || b.mayMeet(e.Ball, -1) {
			return e.Ball
		}
	}
	s.entries, s.widest = slices.Insert(s.entries, search(key), ballEntry{b, key}), max(s.widest, width)
	s.solutions += b.solutions()
	return nil
}

func (b *Ball) solutions() int {
	if b.Real {
		return 1
	}
	return 2
}

// mayMeet is false only if the ball is disjoint from another, whose imaginary parts are multiplied by a sign.
func (b *Ball) mayMeet(other *Ball, sign float64) bool {
	for j, x := range b.Centre {
		y := other.Centre[j]
		distance := apart(real(x.Hi), real(x.Lo), real(y.Hi), real(y.Lo)) + apart(imag(x.Hi), imag(x.Lo), sign*imag(y.Hi), sign*imag(y.Lo))
		if distance > (b.Radii[j]+other.Radii[j])*lanes.Upward {
			return false
		}
	}
	return true
}

// apart is a lower bound on the distance of two double-doubles.
func apart(aHi, aLo, bHi, bLo float64) float64 {
	hi, lo := aHi-bHi, aLo-bLo
	return max(0, math.Abs(hi+lo)-float64(0x1p-50*(math.Abs(hi)+math.Abs(lo))))
}
