//go:build unix

package main

import "testing"

func TestClassifyOnACluster(t *testing.T) {
	const system = "params a, b\nx*(1 + y^2) = a\ny*(1 + x^2) = b\nx > 0"
	want, got := invoke(t, system, "classify", "-", "--format", "json"), startFleet(t, 1, 2, false).command(system, "classify", "-", "--format", "json")
	if want.status != 0 || got.stdout != want.stdout {
		t.Errorf("the cluster gives %+v, and this process %+v", got, want)
	}
}
