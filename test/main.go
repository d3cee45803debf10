// Test runs `go test ./...` with any flags that it is given, and also prints
// what that command keeps quiet about: the tests that were skipped, and why.
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "go test:", err)
		os.Exit(1)
	}
}

func run(flags []string) error {
	cmd := exec.Command("go", slices.Concat([]string{"test", "-json"}, flags, []string{"./..."})...)
	cmd.Stderr = os.Stderr
	events, err := cmd.StdoutPipe()
	if err != nil {
		return err
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	err = summarise(os.Stdout, events)
	events.Close()
	return errors.Join(err, cmd.Wait())
}

// An event is a line of `go test -json`.
type event struct{ Action, Package, Test, Output string }

// summarise prints, as each package ends, the output of all but the tests that passed.
func summarise(w io.Writer, events io.Reader) error {
	held := map[string][]event{}
	for decoder := json.NewDecoder(events); decoder.More(); {
		var e event
		if err := decoder.Decode(&e); err != nil {
			return err
		}
		switch {
		case e.Action == "build-output":
			fmt.Fprint(w, e.Output)
		case e.Action == "output" && e.Output != "PASS\n" && !strings.HasPrefix(e.Output, "=== "):
			held[e.Package] = append(held[e.Package], e)
		case e.Action == "pass" && e.Test != "":
			held[e.Package] = slices.DeleteFunc(held[e.Package], func(line event) bool { return line.Test == e.Test })
		case e.Test == "" && (e.Action == "pass" || e.Action == "fail"):
			for _, line := range held[e.Package] {
				fmt.Fprint(w, line.Output)
			}
		}
	}
	return nil
}
