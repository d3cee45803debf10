package schedule

import (
	"slices"
	"time"
)

// Most tasks are as well off on one worker as on another. This file has the two
// exceptions, which concern only speed: any worker gives the same image.

// A home is the worker whose cache lets a task go on where another stopped. The
// task waits for it as long as starting over would take, and so loses at most
// twice what it would have with hindsight.
type home struct {
	worker *worker
	until  time.Time
}

// findHome binds a new flight to a worker of one of the names, unless the job has a
// task bound to each of its threads already: moving one then pays in every round.
func (s *Scheduler) findHome(f *flight, names []string) {
	if len(names) == 0 {
		return
	}
	for _, w := range s.workers {
		if slices.Contains(names, w.name) && !w.reserve && s.competent(w, f) && f.job.lodgers(w) < w.threads {
			f.home = home{w, s.Now().Add(f.task.Follows.Rebuilding)}
			return
		}
	}
}

func (j *Job) lodgers(w *worker) (count int) {
	for _, f := range j.flights {
		if f.home.worker == w {
			count++
		}
	}
	return count
}

// awaited returns the only worker that may take the flight now, or nil if any may.
func (s *Scheduler) awaited(f *flight) *worker {
	w := f.home.worker
	if w == nil || s.workers[w.session] != w || w.draining || len(f.deaths) > 0 || !s.competent(w, f) || s.Now().After(f.home.until) {
		return nil
	}
	return w
}

// misplaced reports whether another worker would make more of the task: its home,
// or for the second of a pair one whose word confirms that of the first.
func (s *Scheduler) misplaced(w *worker, f *flight) bool {
	if home := s.awaited(f); home != nil {
		return home != w
	}
	if !f.task.Paired {
		return false
	}
	for held := range w.leases {
		if held.job == f.job && held.task.Paired {
			return s.idleFor(f, w)
		}
	}
	return false
}

// idleFor reports whether an idle worker of another name could take the task.
func (s *Scheduler) idleFor(f *flight, besides *worker) bool {
	for w := range s.idle {
		if w.name != besides.name && s.competent(w, f) {
			return true
		}
	}
	return false
}
