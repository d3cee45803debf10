package reader

import (
	"math"
	"strings"

	"github.com/resolvent/resolvent/internal/system"
)

// constantSizes adds up, from below, the bits of the powers such as 3^40000000.
// A short text may ask for seconds of them, and is better refused before.
type constantSizes struct {
	bits float64
	base span // the latest number, unless it was an exponent
}

// count takes each number of a text, with the kind of the token before it.
func (s *constantSizes) count(l *lexer, previous kind) {
	const fewDigits = 3 // in an exponent that costs little
	t := &l.token
	if previous != caret {
		s.base = t.span
		return
	} else if len(t.text) <= fewDigits || t.at-s.base.stop > window {
		return
	}
	if between := strings.TrimSpace(l.text[s.base.stop:t.at]); between != "^" && between != "**" {
		return
	}
	b, _ := smallInteger(l.text[s.base.at:s.base.stop])
	e, _ := smallInteger(t.text)
	if bits := math.Log2(float64(max(b, 1))) * float64(e); bits < system.MaxConstantBits { // or the parser refuses it
		if s.bits += bits; s.bits > system.MaxProgramBits {
			l.fail(l.token.at, "%v", system.ErrProgramBits)
		}
	}
}
