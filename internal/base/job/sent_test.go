package job

import "testing"

func TestLaterOptionsTravelInTheCommand(t *testing.T) {
	for want, spec := range map[Command]Spec{
		"solve --from":              {Command: Solve, From: []byte("{}")},
		"solve --inner":             {Command: Solve, Inner: []string{"x"}},
		"cases --projective":        {Command: Cases, Projective: true},
		"solve --show --projective": {Command: Solve, Show: []string{"x"}, Projective: true},
	} {
		if sent := spec.AsSent(); sent.Command != want || sent.AsSent().Command != want || sent.AsAsked().Command != spec.Command {
			t.Errorf("%+v is sent as %q", spec, sent.Command)
		}
	}
}
