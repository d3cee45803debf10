package job

import (
	"cmp"
	"slices"
	"strings"
)

// A coordinator skips the fields that it does not know, but it refuses a command that it does not
// know. So a job with one of the laterOptions travels under a command like "solve --show".
var laterOptions = []struct {
	suffix string
	isSet  func(Spec) bool
}{
	{" --show", func(s Spec) bool { return len(s.Show) > 0 && (s.Command == "" || s.Command == Solve) }},
	{" --no-resolution", func(s Spec) bool { return s.Resolution.LeavesOut() }},
	{" --from", func(s Spec) bool { return len(s.From) > 0 }},
	{" --inner", func(s Spec) bool { return len(s.Inner) > 0 }},
	{" --in-field", func(s Spec) bool { return s.InField }},
	{" --projective", func(s Spec) bool { return s.Projective }},
}

// AsSent returns the job in a form that an older coordinator refuses, if that would
// otherwise leave out a part of it.
func (s Spec) AsSent() Spec {
	asked := s.AsAsked()
	sent := asked
	for _, option := range laterOptions {
		if option.isSet(asked) {
			sent.Command = cmp.Or(sent.Command, Solve) + Command(option.suffix)
		}
	}
	return sent
}

// AsAsked undoes AsSent.
func (s Spec) AsAsked() Spec {
	for _, option := range slices.Backward(laterOptions) {
		s.Command = Command(strings.TrimSuffix(string(s.Command), option.suffix))
	}
	return s
}
