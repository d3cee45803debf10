package main

import (
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The commands that the pages show are run by the tests of cmd/resolvent.

func pages(t *testing.T) []string {
	top, _ := fs.Glob(project, "*.md")
	manual, _ := fs.Glob(project, "docs/*.md")
	if len(top) == 0 || len(manual) == 0 {
		t.Fatal("there are no pages")
	}
	return append(top, manual...)
}

var (
	link        = regexp.MustCompile(`(?:\[[^]\n]+\]\(|src=")([\w./-]*(?:\.\w+|LICENSE|/)|)(?:#([\w-]+))?[)"]`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)`)
	punctuation = regexp.MustCompile(`[^\w -]`)
	makeTarget  = regexp.MustCompile("(?m)(?:^|`)make ([a-z][\\w-]*)")
	sourcePath  = regexp.MustCompile(`(?:^| |\./)((?:internal|cmd|examples|bench|deploy|test)/[\w./-]*\w)`)
)

func anchors(text string) (all []string) {
	for _, h := range heading.FindAllStringSubmatch(text, -1) {
		all = append(all, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-"))
	}
	return all
}

func TestLinksLeadSomewhere(t *testing.T) {
	for _, page := range pages(t) {
		for _, l := range link.FindAllStringSubmatch(codeSpan.ReplaceAllString(read(t, page), "code"), -1) {
			target := page
			if l[1] != "" {
				target = path.Join(path.Dir(page), l[1])
			}
			if !exists(target) || l[2] != "" && !slices.Contains(anchors(read(t, target)), l[2]) {
				t.Errorf("%s: %s leads nowhere", page, l[0])
			}
		}
	}
}

func TestPagesNameOnlyTargetsAndPathsThatExist(t *testing.T) {
	makefile := read(t, "Makefile")
	for _, page := range pages(t) {
		text := read(t, page)
		for _, target := range makeTarget.FindAllStringSubmatch(text, -1) {
			if !strings.Contains(makefile, "\n"+target[1]+":") {
				t.Errorf("%s: the Makefile has no target %s", page, target[1])
			}
		}
		for _, span := range codeSpan.FindAllStringSubmatch(text, -1) {
			for _, name := range sourcePath.FindAllStringSubmatch(span[1], -1) {
				if !exists(name[1]) {
					t.Errorf("%s: %s does not exist", page, name[1])
				}
			}
		}
	}
}

func TestReadmeListsEveryPage(t *testing.T) {
	readme := read(t, "README.md")
	for _, page := range pages(t) {
		if page != "README.md" && !strings.Contains(readme, "("+page+")") {
			t.Errorf("README.md does not link to %s", page)
		}
	}
}
