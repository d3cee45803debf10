package main

import (
	"bytes"
	"debug/buildinfo"
	"fmt"
	"os"
	"os/exec"
	"strings"
)

// licences gathers the terms of Go and of every module that is linked into a program.
func licences(program []byte) ([]byte, error) {
	info, err := buildinfo.Read(bytes.NewReader(program))
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	text.WriteString("resolvent is built with the software below. The source of a module is at its path, in the version given.\n")
	if err := addLicence(&text, info.GoVersion, "env", "GOROOT"); err != nil {
		return nil, err
	}
	for _, module := range info.Deps {
		if err := addLicence(&text, module.Path+" "+module.Version, "list", "-m", "-f", "{{.Dir}}", module.Path); err != nil {
			return nil, err
		}
	}
	return text.Bytes(), nil
}

// addLicence appends the terms in the directory that the go command prints.
func addLicence(text *bytes.Buffer, title string, question ...string) error {
	dir, err := exec.Command("go", question...).Output()
	if err != nil {
		return fmt.Errorf("finding the source of %s: %w", title, err)
	}
	terms, err := readMembers(os.DirFS(strings.TrimSpace(string(dir))), "L[Ii][Cc][Ee][Nn][CScs][Ee]*", "COPYING*", "NOTICE*")
	if err == nil && len(terms) == 0 {
		err = fmt.Errorf("%s has no licence file", title)
	}
	for _, file := range terms {
		fmt.Fprintf(text, "\n==== %s: %s ====\n\n%s", title, file.name, file.content)
	}
	return err
}
