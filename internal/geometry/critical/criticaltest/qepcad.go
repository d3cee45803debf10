package criticaltest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

// QepcadCommand is the command line that gives QEPCAD a script, with room for that many of its 4-byte words.
// It is ended at the limit.
func QepcadCommand(program, script string, words int, limit time.Duration) []string {
	return []string{"sh", "-c", `exec timeout -s KILL "$1" "$2" "$3" < "$4"`, "sh", fmt.Sprint(limit.Seconds()), program, fmt.Sprint("+N", words), script}
}

// Existence is the script that asks QEPCAD whether a system has a real solution.
func Existence(ctx context.Context, s *system.System) (string, error) {
	question, err := question(ctx, s, 0, 0)
	return question + "finish\n", err
}

// Verdict reads the answer to that.
func Verdict(printed string) (exists bool, err error) {
	_, formula, _ := strings.Cut(printed, "quantifier-free formula:")
	if words := strings.Fields(formula); len(words) > 0 && (words[0] == "TRUE" || words[0] == "FALSE") {
		return words[0] == "TRUE", nil
	}
	return false, fmt.Errorf("QEPCAD gave no verdict: %s", strings.TrimSpace(printed[max(0, len(printed)-300):]))
}

// Projection is the script that asks for the values that one variable takes on the real solutions.
func Projection(ctx context.Context, s *system.System, variable int) (string, error) {
	question, err := question(ctx, s, variable, 1)
	return question + "go\ngo\ngo\nd-true-cells\nd-false-cells\nquit\n", err
}

// question puts one variable first, and quantifies all but that many.
func question(ctx context.Context, s *system.System, first, free int) (string, error) {
	expanded, err := s.Expand(ctx, s.Conditions())
	relations := slices.Concat(slices.Repeat([]string{"="}, len(s.Equations)), slices.Repeat([]string{"/="}, len(s.Inequations)))
	for _, sign := range s.Signs {
		relations = append(relations, map[bool]string{true: ">", false: ">="}[sign.Strict])
	}
	var ring mpoly.Ring
	for i := range s.Variables {
		ring.Names = append(ring.Names, fmt.Sprint("x", i))
	}
	var atoms []string
	for k, p := range expanded {
		atoms = append(atoms, strings.ReplaceAll(ring.Format(mpoly.Numerator(p)), "*", " ")+" "+relations[k]+" 0")
	}
	order, quantifiers := slices.Concat(ring.Names[first:], ring.Names[:first]), ""
	for _, name := range order[free:] {
		quantifiers += "(E " + name + ")"
	}
	return fmt.Sprintf("[]\n(%s)\n%d\n%s[%s].\n", strings.Join(order, ","), free, quantifiers, strings.Join(atoms, ` /\ `)), err
}

// A Shadow is a connected component of a projection. It lies between Lo and Hi, and no other does.
type Shadow struct {
	Lo, Hi float64 // to ten decimals
	Point  bool
}

var cellPattern = regexp.MustCompile(`(?s)about the cell \((\d+)\).*?Truth value +: ([TF]).*?Coordinate 1 = [^=]*= (-?[0-9.]+)`)

// Shadows reads the answer to Projection. The cells of the line are numbered from 1, and the even ones are points.
func Shadows(printed string) (shadows []Shadow, err error) {
	cells := cellPattern.FindAllStringSubmatch(printed, -1)
	if len(cells)%2 == 0 || strings.Contains(printed, "rror") || strings.Contains(printed, "WARNING") {
		return nil, errors.New("QEPCAD gave no decomposition of the line that it is sure of")
	}
	belongs, at := make([]bool, len(cells)+2), make([]float64, len(cells)+2)
	at[0], at[len(cells)+1] = math.Inf(-1), math.Inf(1)
	for _, cell := range cells {
		k, _ := strconv.Atoi(cell[1])
		if k < 1 || k > len(cells) {
			return nil, errors.New("QEPCAD left out a cell")
		}
		belongs[k] = cell[2] == "T"
		if at[k], err = strconv.ParseFloat(cell[3], 64); err != nil {
			return nil, err
		}
	}
	for k, first := 1, 0; k <= len(cells); k++ {
		if belongs[k] && !belongs[k-1] {
			first = k
		}
		if belongs[k] && !belongs[k+1] {
			shadows = append(shadows, Shadow{at[first-1], at[k+1], first == k && k%2 == 0})
		}
	}
	return shadows, nil
}
