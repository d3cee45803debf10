package main

import (
	"fmt"
	"io"
	"os"

	"golang.org/x/term"
)

// aside erases the line of progress, and keeps it away until resume is called, so that other
// text can go to the terminal. The monitor may be nil.
func (m *monitor) aside() (resume func()) {
	if m == nil {
		return func() {}
	}
	m.mu.Lock()
	if m.drawn > 0 {
		fmt.Fprintf(m.out, "\r%*s\r", m.drawn, "")
	}
	m.drawn = 0
	return m.mu.Unlock
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}
