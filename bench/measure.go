package main

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/resolvent/resolvent/bench/internal/timing"
)

// A bench times whole processes, and remembers the answers that it has checked.
type bench struct {
	*timing.Session
	msolve string // empty if there is none

	verified map[answer]bool
	found    map[trial]found
	bases    map[system]basisText // the first that was written
}

type trial struct {
	system    system
	contender contender
}

// found describes the output of a trial.
type found struct {
	degree int // of a basis, its length
	bytes  int64
	points int // counted only for a system that PARI/GP can take
}

// race times a suite's subject on one system, beside its baselines or the other build.
func (b *bench) race(ctx context.Context, s suite, name string) (timing.Row, found, error) {
	located, err := locate(name, b.Dir)
	if err != nil {
		return timing.Row{}, found{}, err
	}
	baselines := s.baselines
	if b.Against != "" {
		other := s.subject
		other.label, other.otherBuild = timing.OtherBuild, true
		baselines = []contender{other}
	}
	ours := trial{located, s.subject}
	var rivals []timing.Entrant
	for _, c := range baselines {
		switch {
		case c.prime != "":
			family, _, _ := strings.Cut(name, "-mod-")
			other, err := locate(family+"-mod-"+c.prime, b.Dir)
			if err != nil {
				return timing.Row{}, found{}, err
			}
			rivals = append(rivals, b.entrant(trial{other, c}))
		case c.pari && located.forPari && timing.Installed(pari):
			rivals = append(rivals, b.pariEntrant(trial{located, c}, ours))
		case c.pari, c.msolve && (b.msolve == "" || located.notForMsolve), c.field != "" && c.field != located.field():
		default:
			rivals = append(rivals, b.entrant(trial{located, c}))
		}
	}
	row, err := b.Race(ctx, b.entrant(ours), rivals...)
	if err != nil {
		return row, found{}, fmt.Errorf("%s: %w", name, err)
	}
	if row.Single.Ours.Overran {
		return row, found{}, fmt.Errorf("%s took more than %v: see -timeout", name, b.Timeout)
	}
	row.Name, row.Answer = located.name, strconv.Itoa(b.found[ours].degree)
	if s.subject.basis {
		row.Group = located.field()
	}
	return row, b.found[ours], nil
}

func (b *bench) entrant(t trial) timing.Entrant {
	check := func(ctx context.Context, _ string) (time.Duration, error) { return 0, b.check(ctx, t) }
	e := b.Process(t.contender.label, b.words(t), check, "GODEBUG="+t.contender.godebug)
	e.Key, e.Optional = fmt.Sprint(t), t.contender.msolve && !t.contender.basis
	return e
}

func (b *bench) words(t trial) []string {
	command := "solve"
	if t.contender.basis {
		command = "basis"
	}
	words := b.Words(b.Resolvent, command, t.system.path)
	if t.contender.otherBuild {
		words[0] = b.Against
	} else if t.contender.msolve {
		words = []string{b.msolve, "-f", t.system.path, "-t", strconv.Itoa(b.Threads), "-o", b.Output()}
	}
	return append(words, strings.Fields(t.contender.flags)...)
}
