//go:build unix

package main

import (
	"strings"
	"testing"
)

func TestATableIsOneJobOnACluster(t *testing.T) {
	system, rows := saved(t, quadratic), saved(t, "a,b\n1,2\n0,0\n"+strings.Repeat("0.7,-3.1\n1.3,4\n", 10))
	stored := saved(t, invoke(t, quadratic, "solve", "-", "--format", "json").stdout)
	f := startFleet(t, 1, 2, false)
	for _, line := range [][]string{{"solve", system, "c=1", "--table", rows, "--format", "json"}, {"specialize", stored, "c=1", "--table", rows}} {
		if got, want := f.command("", line...), invoke(t, "", line...); got != want || got.status != 0 {
			t.Errorf("%s: got %+v\nwant %+v", line[0], got, want)
		}
	}
	id := strings.TrimSpace(f.command(specialRows, "submit", system, "c=1", "--table", "-").stdout)
	if got := f.command("", "result", id, "--wait", "--format", "csv"); got.stdout != specialCSV || !strings.Contains(got.stderr, "row 3 is not solved") {
		t.Errorf("a submitted table: %+v", got)
	}
	if jobs, err := f.client.Jobs(t.Context()); len(jobs) != 3 {
		t.Errorf("three tables made %d jobs: %v", len(jobs), err)
	}
}
