package formula

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/resolvent/resolvent/internal/field"
	"github.com/resolvent/resolvent/internal/job"
)

var number = regexp.MustCompile(`^[-+]?(\d+/\d+|(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,5})?)$`)

// Value reads an integer, a fraction or an exact decimal, as an element of the field.
func Value(text string, characteristic uint64) (*big.Rat, error) {
	plain := strings.ReplaceAll(strings.TrimSpace(text), "−", "-")
	top, bottom, isFraction := strings.Cut(plain, "/")
	if !number.MatchString(plain) {
		return nil, job.Refuse("%q is not a value: write an integer, a fraction such as -1/2, or a decimal", text)
	}
	value, _ := new(big.Rat).SetString(top) // a fraction would be read as octal after a leading zero
	if isFraction {
		denominator, _ := new(big.Rat).SetString(bottom)
		if denominator.Sign() == 0 {
			return nil, job.Refuse("the value %s divides by zero: give another", text)
		}
		value.Quo(value, denominator)
	}
	if characteristic == 0 {
		return value, nil
	}
	residue, ok := field.New(characteristic).FromRat(value)
	if !ok {
		return nil, job.Refuse("the value %s divides by zero in F_%d: give another", text, characteristic)
	}
	return value.SetUint64(residue), nil
}

// Values are those of the parameters, in order, with nil for any that has none.
type Values []*big.Rat

// Assign reads words such as "a=1/2".
func (sp *Specializer) Assign(assignments []string) (Values, error) {
	values := make(Values, len(sp.system.Parameters))
	for _, assignment := range assignments {
		name, text, ok := strings.Cut(assignment, "=")
		name = strings.TrimSpace(name)
		i := slices.Index(sp.system.Parameters, name)
		switch {
		case !ok:
			return nil, job.Refuse("%q gives no value: write it like %s=1/2", assignment, sp.system.Parameters[0])
		case i < 0:
			return nil, job.Refuse("%s has no parameter %q, only %s", sp.name, name, strings.Join(sp.system.Parameters, ", "))
		case values[i] != nil:
			return nil, job.Refuse("%s is given two values: keep one", name)
		}
		var err error
		if values[i], err = Value(text, sp.system.Characteristic); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// Describe writes values like "a=1/2, b=3".
func (sp *Specializer) Describe(values Values) string {
	var words []string
	for i, value := range values {
		if value != nil {
			words = append(words, fmt.Sprintf("%s=%s", sp.system.Parameters[i], value.RatString()))
		}
	}
	return strings.Join(words, ", ")
}

// Table reads a row of names and then a row of values for each point, which all get
// the common assignments too. Cells are separated by commas, semicolons or spaces,
// and # starts a comment. The name is only for messages.
func (sp *Specializer) Table(name string, text []byte, common []string) (points []Values, err error) {
	var header []string
	lines := strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "", `"`, "").Replace(string(text))
	for i, row := range strings.Split(lines, "\n") {
		row, _, _ = strings.Cut(row, "#")
		cells := strings.FieldsFunc(row, func(c rune) bool { return c == ',' || c == ';' || unicode.IsSpace(c) })
		switch {
		case len(cells) == 0:
			continue
		case header == nil && !slices.Contains(sp.system.Parameters, cells[0]):
			return nil, job.Refuse("%s:%d: the first row must name parameters, as in %s", name, i+1, strings.Join(sp.system.Parameters, ", "))
		case header == nil:
			header = cells
			continue
		case len(cells) != len(header):
			return nil, job.Refuse("%s:%d: this row has %d values for %d names", name, i+1, len(cells), len(header))
		}
		for j, parameter := range header {
			cells[j] = parameter + "=" + cells[j]
		}
		values, err := sp.Assign(append(cells, common...))
		if err != nil {
			return nil, job.Refuse("%s:%d: %w", name, i+1, err)
		}
		points = append(points, values)
	}
	if points == nil {
		return nil, job.Refuse("%s has no row of values", name)
	}
	return points, nil
}

// Limit reads the like of "e=0", which must name the one parameter that the values
// leave out, and returns it as a job takes it.
func (sp *Specializer) Limit(assignment string, values Values) (string, error) {
	target, err := sp.Assign([]string{assignment})
	if err != nil {
		return "", err
	}
	var limit string
	for i, name := range sp.system.Parameters {
		switch {
		case target[i] != nil && values[i] != nil:
			return "", job.Refuse("%s cannot both have a value and tend to one: drop its value, or --limit", name)
		case target[i] != nil:
			limit = target[i].RatString()
		case values[i] == nil:
			return "", job.Refuse("a limit needs a value for every other parameter: add the like of %s=1", name)
		}
	}
	return limit, nil
}
