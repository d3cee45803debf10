package request

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/base/textfile"
	"github.com/resolvent/resolvent/internal/input/assign"
	"github.com/resolvent/resolvent/internal/report/readback"
	"github.com/resolvent/resolvent/internal/report/verify"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// AsClaimed returns the job of the system that a result is to be held against: with the
// parameters of the result unless it names its own, and at the values.
func AsClaimed(ctx context.Context, spec job.Spec, claim *result.Result, values Values) (job.Spec, error) {
	if spec.Parameters == nil {
		spec.Parameters = claim.Parameters
	}
	spec, _, err := values.Into(ctx, spec)
	return spec, err
}

// Doubt returns an error if a claim of the findings could be neither confirmed nor refuted. It is no Rejection.
func Doubt(findings []string) error {
	if !slices.ContainsFunc(findings, func(finding string) bool { return strings.HasPrefix(finding, "NOT CONFIRMED:") }) {
		return nil
	}
	return fmt.Errorf("the result could not be confirmed, nor refuted: compute it again, and verify that one\n  %s", strings.Join(findings, "\n  "))
}

// A TableCheck verifies the result of each row of a table against the system at that row's values.
// An error that blames a row is a verify.Rejection.
type TableCheck struct {
	Verifier verify.Verifier // its Input has the system without values
	Shared   Values          // of every row
	Checked  int
	Failed   int // rows that claim nothing
}

// Rows checks the lines of solve --table, which hold their values. The name is only for messages.
func (c *TableCheck) Rows(ctx context.Context, name string, source io.Reader) error {
	input, common, err := c.Shared.Beside(ctx, c.Verifier.Input)
	if err != nil {
		return err
	}
	for row, err := range readback.Rows(name, source) {
		if err != nil {
			return err
		} else if row.Result == nil {
			c.Failed++
			continue
		}
		var values Values
		for _, name := range slices.Sorted(maps.Keys(row.Values)) {
			values.Assignments = append(values.Assignments, name+"="+row.Values[name])
		}
		instance, _, err := values.Into(ctx, input)
		if err == nil && len(common) > 0 {
			err = agree(ctx, input, values.Assignments, common, row.Number)
		}
		if err == nil {
			err = c.check(ctx, row.Number, instance, row.Result)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// agree refuses shared values that are not those of a row.
func agree(ctx context.Context, input job.Spec, own, shared []string, row int) error {
	family, err := assign.ReadFamily(ctx, input, Values{Assignments: own}.names()...)
	if err != nil {
		return err
	}
	has, ownErr := family.Assign(own)
	given, sharedErr := family.Assign(shared)
	if err := cmp.Or(ownErr, sharedErr); err != nil {
		return err
	}
	if !slices.EqualFunc(has, given, func(a, b *big.Rat) bool { return b == nil || a != nil && a.Cmp(b) == 0 }) {
		return job.Refuse("row %d is at %s, and not at the values that are given: leave those out, since each row holds its own", row, family.Describe(has))
	}
	return nil
}

// List checks the list of specialize --table, whose values only the table holds.
func (c *TableCheck) List(ctx context.Context, name string, source io.Reader, table job.Table) error {
	instance, common, err := c.Shared.Beside(ctx, c.Verifier.Input)
	if err != nil {
		return err
	}
	family, err := assign.ReadFamily(ctx, instance)
	if err != nil {
		return err
	}
	points, err := family.TableBy(assign.WithLabels, table.Name, table.Text, common)
	if err != nil {
		return err
	}
	text, err := textfile.Stream(source)
	if err != nil {
		return job.Refuse("%s: %w", name, err)
	}
	list := json.NewDecoder(text)
	if first, err := list.Token(); err != nil || first != json.Delim('[') {
		return job.Refuse("%s is not the list that specialize --table writes in JSON: leave out --table", name)
	}
	for i, point := range points {
		var entry json.RawMessage
		if list.Decode(&entry) != nil {
			return job.Refuse("%s has no result for row %d of %s: give the table that it was made from", name, i+1, table.Name)
		}
		claim, err := readback.JSONContext(ctx, fmt.Sprintf("%s, entry %d", name, i+1), bytes.NewReader(entry))
		if err != nil {
			return err
		}
		instance.Source, instance.Parameters = family.Text(point), nil
		if err := c.check(ctx, i+1, instance, claim); err != nil {
			return err
		}
	}
	if last, err := list.Token(); err != nil || last != json.Delim(']') {
		return job.Refuse("%s does not end after the %d rows of %s: give the table that it was made from", name, len(points), table.Name)
	}
	return nil
}

func (c *TableCheck) check(ctx context.Context, number int, instance job.Spec, claim *result.Result) error {
	row := c.Verifier
	row.Input = instance
	row.Report = func(task.Progress) {
		c.Verifier.Report(task.Progress{Stage: "checking rows", Done: int64(c.Checked), Unit: "rows"})
	}
	findings, err := row.Check(ctx, claim)
	if err == nil {
		err = Doubt(findings)
	} else if !verify.IsRejection(err) {
		return err
	}
	if err != nil {
		return fmt.Errorf("in row %d, %w", number, err)
	}
	c.Checked++
	return nil
}
