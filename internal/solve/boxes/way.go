package boxes

import "context"

// A way leads from the hub of a search home.
type way struct {
	bend   Point
	effort Effort          // of a first try
	paths  []homePath      // of the first solutions of the hub
	first  map[arrival]int // the path that came there first
}

type homePath struct {
	effort Effort
	failed bool // or its proof did
	twin   bool // another came to the same end, so one of them has jumped
}

// An arrival is a solution at home: a ball of those that are found, or its conjugate.
type arrival struct {
	*Ball
	conjugate bool
}

func (s *search) newWay(spread int) {
	s.way = &way{first: map[arrival]int{}}
	if s.family.isVeryWild() {
		s.way.effort = Wide
	}
	if at := s.members[hub].parameters; spread > 0 {
		s.way.bend = s.family.bend(s.rng, at, at, spread)
	}
}

// setOut returns the trip of the solutions that the hub has gained.
func (s *search) setOut() trip {
	var which []int
	for w := s.way; len(w.paths) < len(s.members[hub].solutions); {
		which, w.paths = append(which, len(w.paths)), append(w.paths, homePath{})
	}
	return s.homeward(which, s.way.effort)
}

func (s *search) homeward(which []int, effort Effort) trip {
	w, from := s.way, s.members[hub]
	leg := Leg{From: from.parameters, To: s.family.target, Bend: w.bend, Effort: effort}
	for _, k := range which {
		leg.Starts, w.paths[k] = append(leg.Starts, from.solutions[k]), homePath{effort: effort}
	}
	return trip{Errand{Kind: s.family.kind, Leg: leg, Home: true}, func(k int, end *Ball) {
		k = which[k]
		if w.paths[k].failed = end == nil; end == nil {
			return
		}
		at := arrival{end, false}
		if known := s.found.add(end); known != nil {
			at = arrival{known, !end.mayMeet(known, 1)}
		}
		if first, taken := w.first[at]; taken && first != k {
			w.paths[first].twin, w.paths[k].twin = true, true
		} else {
			w.first[at] = k
		}
	}}
}

// retry follows the doubtful paths that have had the least effort with more, and reports whether
// there were any. A path that fails may well lead to infinity, so each stall allows it only one more level.
func (s *search) retry(ctx context.Context, stalls int) (busy bool, err error) {
	for effort := s.way.effort; effort < Careful; effort++ {
		var which []int
		for k, p := range s.way.paths {
			if p.effort == effort && (p.twin || p.failed && int(effort-s.way.effort) <= stalls) {
				which = append(which, k)
			}
		}
		if which != nil {
			return true, s.travel(ctx, s.homeward(which, effort+1))
		}
	}
	return false, nil
}
