package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

const module = "github.com/resolvent/resolvent"

var project = os.DirFS("..")

func read(t *testing.T, name string) string {
	t.Helper()
	text, err := fs.ReadFile(project, name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// A source is what the files of a package say, on any platform and without its tests.
type source struct {
	imports    map[string]bool
	documented bool
}

// sources maps the directory of each package to its source.
func sources(t *testing.T) map[string]*source {
	all := map[string]*source{}
	err := fs.WalkDir(project, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && (entry.Name() == "testdata" || name == ".git" && entry.IsDir()) {
			return fs.SkipDir
		}
		if err != nil || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, read(t, name), parser.ImportsOnly|parser.ParseComments)
		if err != nil {
			return err
		}
		dir := path.Dir(name)
		if all[dir] == nil {
			all[dir] = &source{imports: map[string]bool{}}
		}
		all[dir].documented = all[dir].documented || file.Doc.Text() != ""
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			all[dir].imports[imported] = true
		}
		return nil
	})
	if err != nil || len(all) == 0 {
		t.Fatal("no package was read:", err)
	}
	return all
}

var codeSpan = regexp.MustCompile("`([^`\n]+)`")

// A layer is a row of the table in docs/architecture.md. The top one has depth 0.
type layer struct {
	name  string
	depth int
}

type layers map[string]layer

func readLayers(t *testing.T) layers {
	_, table, _ := strings.Cut(read(t, "docs/architecture.md"), "| Layer |")
	table, _, _ = strings.Cut(table, "\n\n")
	all := layers{}
	for depth, row := range strings.Split(table, "\n")[2:] {
		for _, span := range codeSpan.FindAllStringSubmatch(row, -1) {
			all[span[1]] = layer{strings.TrimSpace(strings.Split(row, "|")[1]), depth}
		}
	}
	return all
}

// of finds a package under its directory, or one above it.
func (all layers) of(dir string) (layer, bool) {
	l, ok := all[strings.TrimPrefix(dir, "internal/")]
	if !ok && strings.Contains(dir, "/") {
		return all.of(path.Dir(dir))
	}
	return l, ok
}

var clusterLibrary = regexp.MustCompile(`nats-io/|hashicorp/raft|go.uber.org/zap|prometheus/`)

func TestImportsRunDownTheTableOfLayers(t *testing.T) {
	all, packages := readLayers(t), sources(t)
	for name := range all {
		if !exists(name) && !exists("internal/"+name) {
			t.Errorf("docs/architecture.md lists %s, which does not exist", name)
		}
	}
	for dir, s := range packages {
		own, ok := all.of(dir)
		if !ok {
			t.Errorf("%s is in no layer: add it to the table in docs/architecture.md", dir)
			continue
		}
		for imported := range s.imports {
			if rest, ours := strings.CutPrefix(imported, module); ours {
				if theirs, ok := all.of(path.Clean("." + rest)); ok && theirs.depth < own.depth {
					t.Errorf("%s (%s) imports %s (%s), which lies above it", dir, own.name, imported, theirs.name)
				}
			}
			if clusterLibrary.MatchString(imported) && own.depth > all["coordinator"].depth {
				t.Errorf("%s (%s) imports %s, which is for the cluster alone", dir, own.name, imported)
			}
		}
	}
}

func TestEveryPackageSaysWhatItIsFor(t *testing.T) {
	for dir, s := range sources(t) {
		if !s.documented {
			t.Errorf("%s has no package comment", dir)
		}
	}
}

func exists(name string) bool {
	_, err := fs.Stat(project, name)
	return err == nil
}
