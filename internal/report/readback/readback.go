// Package readback reads the JSON that package output writes: a result, a long one in chunks,
// or the rows of a table. It refuses what is no result, and leaves the judging to package verify.
package readback

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/resolvent/resolvent/internal/arith/prime"
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/seq"
	"github.com/resolvent/resolvent/internal/base/textfile"
	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/report/output"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// JSON is the inverse of the format "json", whatever has become of the
// file's encoding, spacing and order of fields. It refuses what is not a result,
// but does not judge one: the parts need not fit together. The name is only for
// messages.
func JSON(name string, source io.Reader) (*result.Result, error) {
	return JSONContext(context.Background(), name, source)
}

// JSONContext is JSON for a reading that stops when ctx ends.
func JSONContext(ctx context.Context, name string, source io.Reader) (*result.Result, error) {
	text, err := textfile.Stream(source)
	if err != nil {
		return nil, job.Refuse("%s: %w", name, err)
	}
	stored := storedResult{ctx: ctx}
	return stored.accept(name, stored.decode(text))
}

func (s *storedResult) decode(text io.Reader) error {
	decoder := json.NewDecoder(text)
	if err := decoder.Decode(s); err != nil {
		return err
	}
	return expectEnd(io.MultiReader(decoder.Buffered(), text))
}

// accept returns the result, or refuses it for the fault of decode or for another.
func (s *storedResult) accept(name string, fault error) (*result.Result, error) {
	switch {
	case s.Format > output.JSONFormat:
		return nil, job.Refuse("%s: the result has format %d, and this release reads format %d: upgrade resolvent", name, s.Format, output.JSONFormat)
	case fault != nil:
		return nil, job.Refuse("%s: %s", name, explain(fault))
	case s.Format < 1 || s.Characteristic == nil || s.Variables == nil || s.Dimension == nil && s.Cells == nil && s.Regions == nil && s.Finite == nil:
		return nil, job.Refuse(`%s: this is not a result: it needs "format", "characteristic", "variables" and "dimension"`, name)
	case !prime.IsCharacteristic(s.Characteristic.value):
		return nil, job.Refuse("%s is damaged: its characteristic, %d, is not a prime", name, s.Characteristic.value)
	case s.ring(nil).Wide != nil && (s.Cells != nil || s.Branches != nil || s.Limit != ""):
		return nil, job.Refuse("%s is damaged: cells, branches and limits need a prime below 2^64", name)
	case s.overPrimeField() && slices.ContainsFunc(s.Points, storedPoint.lacksResidue):
		return nil, job.Refuse(`%s: the field "points.values" cannot hold this value: over a prime field it takes residues`, name)
	case s.overPrimeField() && s.ring(nil).Wide == nil && slices.ContainsFunc(s.Points, storedPoint.isLong):
		return nil, job.Refuse("%s is damaged: a coordinate of a point is past 2^64", name)
	case strings.ContainsRune(strings.Join(slices.Concat(s.Variables, s.Parameters), ""), utf8.RuneError):
		return nil, job.Refuse("%s: a name has a byte that is not UTF-8, whose meaning depends on a code page: save the file as UTF-8", name)
	}
	s.Variables, s.Parameters = seq.Map(s.Variables, reader.PlainName), seq.Map(s.Parameters, reader.PlainName) // some tools decompose accents
	r, err := s.overField()
	if s.ctx.Err() != nil { // which is no fault of the result
		return nil, s.ctx.Err()
	} else if err != nil {
		return nil, job.Refuse("%s: %w", name, err)
	}
	r.Projective, r.Chart, r.Composition = s.Projective, seq.Map(s.Chart, func(c storedInt64) int64 { return int64(c) }), s.Composition
	return r, nil
}

func (s *storedResult) whole() (*result.Result, error) {
	if s.Cells != nil {
		r, err := s.partition()
		if err != nil {
			return nil, fmt.Errorf("the partition is damaged: %w", err)
		}
		return r, nil
	}
	if s.Regions != nil {
		return s.classification()
	}
	if s.Basis != nil {
		return s.basis()
	}
	if s.Degree.digits != strconv.Itoa(s.Degree.count) && s.Degree.digits != "" {
		return nil, fmt.Errorf(`the field "degree" cannot hold this number: %.40s`, s.Degree.digits)
	}
	formula, err := s.formula()
	if err != nil {
		return nil, err
	}
	if s.Finite != nil {
		return s.sample()
	}
	r := s.result()
	if s.Branches != nil {
		r.Expansions, err = s.expansions()
	} else {
		r.Formula = formula
	}
	return r, err
}

// expectEnd allows the padding that editors leave, and the replacement character
// that one byte appended to UTF-16 decodes to.
func expectEnd(rest io.Reader) error {
	tail, err := io.ReadAll(io.LimitReader(rest, 1<<20))
	if err == nil && len(bytes.Trim(tail, " \t\r\n\x00\x1a\ufffd")) > 0 {
		err = errors.New("there is more text after the result: a file holds only one")
	}
	return err
}

func explain(err error) string {
	if e, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Sprintf("this is not JSON (at byte %d, %v): write the result with --format json", e.Offset, e)
	}
	if e, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if e.Field == "" && e.Value == "array" {
			return "this is a list and not a result: of what --table writes, give one entry"
		} else if e.Field == "" {
			return "this is not a result in JSON: write one with --format json"
		}
		return fmt.Sprintf("the field %q cannot hold this %s: a tool may have rewritten it, so give the file as it was written", strings.ToLower(e.Field), e.Value)
	}
	switch err {
	case io.EOF:
		return "the file is empty"
	case io.ErrUnexpectedEOF:
		return "the result is cut short"
	}
	return err.Error()
}
