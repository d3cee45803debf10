package kinds

import (
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/solve/compose"
)

// FindOuter writes a square system as h(g), given g. It refuses one that is not of that form.
var FindOuter = chore("outer/1", compose.Through, func(s, _ *system.System, c *compose.Composition) bool {
	return c != nil && c.Whole != nil && FindComposition.Fits(s, None{}, c)
})
