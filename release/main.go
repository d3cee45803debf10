// Release builds the archives of a release and their checksums. It runs at the top
// of the checkout: see 'make dist'.
//
// The bytes depend only on the sources, the version and the Go toolchain.
package main

import (
	"bytes"
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

var allTargets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

func main() {
	version := flag.String("version", "devel", "what 'resolvent version' will say")
	dir := flag.String("o", "dist", "the `directory` to write to")
	flag.Parse()
	targets := flag.Args()
	if len(targets) == 0 {
		targets = allTargets
	}
	if err := release(*dir, *version, targets); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func release(dir, version string, targets []string) error {
	manual, err := readMembers(os.DirFS("."), "*.md", "LICENSE", "docs/*", "examples/*")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, target := range targets {
		name, content, err := archive(version, target, manual)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		if err := os.WriteFile(filepath.Join(dir, name), content, 0o644); err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(content), name)
		fmt.Println(filepath.Join(dir, name))
	}
	return os.WriteFile(filepath.Join(dir, "SHA256SUMS"), sums.Bytes(), 0o644)
}

func archive(version, target string, manual []member) (name string, content []byte, err error) {
	system, processor, _ := strings.Cut(target, "/")
	program, err := build(version, system, processor)
	if err != nil {
		return "", nil, err
	}
	notices, err := licences(program)
	if err != nil {
		return "", nil, err
	}
	suffix, extension, pack := "", ".tar.gz", packTar
	if system == "windows" {
		suffix, extension, pack = ".exe", ".zip", packZip
	}
	top := strings.Join([]string{"resolvent", version, system, processor}, "-")
	content, err = pack(top, append([]member{{"resolvent" + suffix, 0o755, program}, {"THIRD-PARTY.txt", 0o644, notices}}, manual...))
	return top + extension, content, err
}

// build returns a static program for any processor of the family.
func build(version, system, processor string) ([]byte, error) {
	dir, err := os.MkdirTemp("", "resolvent-release-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	program := filepath.Join(dir, "program")
	cmd := exec.Command("go", "build", "-trimpath", "-buildvcs=false", "-ldflags", "-s -w -X main.release="+version, "-o", program, "./cmd/resolvent")
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+processor, "GOAMD64=v1", "GOARM64=v8.0")
	cmd.Stderr = os.Stderr
	if err := cmd.Run(); err != nil {
		return nil, err
	}
	return os.ReadFile(program)
}
