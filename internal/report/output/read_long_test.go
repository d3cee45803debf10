package output_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/resolvent/resolvent"
	"golang.org/x/text/encoding/unicode"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/base/vault"
	"github.com/resolvent/resolvent/internal/report/output"
	"github.com/resolvent/resolvent/internal/report/readback"
	"github.com/resolvent/resolvent/internal/solve/result"
)

func longReader(window int) readback.LongReader {
	chunks := vault.New(vault.Config{Budget: func() int64 { return 1 << 30 }, Private: true})
	return readback.LongReader{Vault: chunks.For(""), Threads: 2, Window: window}
}

// outcome is the error, or all of the result.
func outcome(t *testing.T, r *result.Result, err error) string {
	if err != nil {
		return fmt.Sprint(errors.Is(err, job.ErrInput), err)
	}
	whole, err := r.Whole(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	if s := whole.Resolution; s != nil {
		if fmt.Sprint(s.Lengths()) != fmt.Sprint(r.Resolution.Lengths()) {
			t.Fatalf("the lengths are %v, and should be %v", r.Resolution.Lengths(), s.Lengths())
		}
		s.V = append([]result.Polynomial{}, s.V...)
		for i, v := range s.V {
			s.V[i] = append(result.Polynomial{}, v...) // nil and empty are the same
		}
	}
	data, err := whole.MarshalBinary()
	return fmt.Sprintf("%q %v", data, err)
}

func readsAsReadJSON(t *testing.T, text string, window int) {
	t.Helper()
	want, wantErr := readback.JSON("test", strings.NewReader(text))
	got, err := longReader(window).JSON(t.Context(), "test", iotest.HalfReader(strings.NewReader(text)))
	if a, b := outcome(t, got, err), outcome(t, want, wantErr); a != b {
		t.Fatalf("with a window of %d, %.2000q gives\n%.2000s\nand not\n%.2000s", window, text, a, b)
	}
}

const resolutionStart = `{"format": 1, "characteristic": "0", "variables": ["x"], "dimension": 0, `

var awkwardResolutions = []string{
	`"resolution": {"v": [[1, -20 ,"003", "-0", -0, "+4", "\u0035", 0, "0"], [], null, ["0"], [7]], "q": [12345678901234567890, 1]}}`,
	`"\u0052E\u017folution": {"V": [["1", "2"]], "v": [["3"], ["4", "5", "6"]], "Q": ["1"]}, "resolution": {"q": ["7", "8"]}}`,
	`"resolution": {"v": [["1", "2"]]}, "resolution": null, "eliminant": ["1", "2"], "eliminant": ["a"]}`,
	`"x\"\\": "\"resolution\": {\"v\": [[1]]}", "other": {"resolution": {"v": [[1, 2]]}}, "resolution": {"form": [1, 2], "v": [[3]]}}`,
	`"resolution": {"v": [["1", "2*a", "3"]], "q": ["1", "a"]}, "parameters": ["a"]}`,
	`"resolution": {"q": ["1", "b"], "v": [["1", "2"], ["1", "2*a", "3"]]}}`,
	`"resolution": {"v": [[1, 2, 03]]}}`, `"resolution": {"v": [[1, 2, 3.5]]}}`, `"resolution": {"v": [[1, 2, ]]}}`,
	`"resolution": {"v": [[1, [2, 3], 4]]}}`, `"resolution": {"v": [1, 2]}}`, `"resolution": {"v": {"v": [1, 2]}, "q": {"1": 2, "3": 4}}}`,
	`"resolution": [[1, 2]]}`, `"resolution": {"v": [["-", "", "1 "]]}}`, `"resolution": {"v": [[1, 2}}`,
	`"resolution": {"v": [[1, 2]]}} {"resolution": {"v": [[1, 2]]}}`, `"resolution": {"v": [[1, 2]]}, "format": 2, "degree": []}`,
}

func FuzzLongReader(f *testing.F) {
	json, _ := output.Lookup("json")
	for _, r := range everyKindOfResult(f) {
		var text strings.Builder
		r.Checked = result.Checked{}
		if err := json.Write(f.Context(), &text, r, 1); err != nil {
			f.Fatal(err)
		}
		f.Add(text.String(), uint8(20))
	}
	for _, rest := range awkwardResolutions {
		f.Add(resolutionStart+rest, uint8(0))
		f.Add(resolutionStart+rest, uint8(70))
	}
	f.Fuzz(func(t *testing.T, text string, window uint8) { readsAsReadJSON(t, text, 1+int(window)) })
}

func TestLongReaderAgreesOnDamagedTexts(t *testing.T) {
	const marks = `"\,:[]{}-+0 9.e` + "\n"
	rng := rand.New(rand.NewPCG(1, 2))
	for _, rest := range awkwardResolutions {
		text := resolutionStart + rest
		for at := len(resolutionStart); at < len(text); at++ {
			mark := string(marks[rng.IntN(len(marks))])
			for _, damaged := range []string{text[:at], text[:at] + text[at+1:], text[:at] + mark + text[at:], text[:at] + mark + text[at+1:]} {
				readsAsReadJSON(t, damaged, 1+rng.IntN(60))
			}
		}
	}
}

// withCoefficients has numerators of uneven lengths, with zeros and with coefficients of up to that many bits.
func withCoefficients(bits int, form ...int64) *result.Result {
	rng := rand.New(rand.NewPCG(3, 4))
	polynomial := func(length int) (p result.Polynomial) {
		for i := range length {
			c := bigint.Pow(big.NewInt(-3), uint(rng.IntN(bits*5/8)))
			if i%5 == 1 && i+1 < length {
				c.SetInt64(0)
			}
			p = append(p, c.Lsh(c, 1))
		}
		return p
	}
	q := polynomial(41)
	q[40].Abs(q[40])
	return &result.Result{Variables: []string{"x", "y", "z", "w"}, Degree: 40, Distinct: 40,
		Multiplicities: []result.Multiplicity{{Multiplicity: 1, Count: 40, Factor: q}},
		Resolution:     &result.Resolution{Form: form, Q: q, V: []result.Polynomial{polynomial(40), nil, polynomial(7), polynomial(39)}}}
}

func TestEveryFormatWritesChunksAsItWritesIntegers(t *testing.T) {
	for _, whole := range []*result.Result{withCoefficients(8, 0, 0, 0, 1), withCoefficients(3000, 1, 0, 2, 1), withCoefficients(70000, 0, 0, 0, 1)} {
		text := printed(t, whole, "json")
		inChunks, err := longReader(len(text)/20).JSON(t.Context(), "test", strings.NewReader(text))
		if err != nil || inChunks.Chunks() == nil {
			t.Fatal("no chunks: ", err)
		}
		for _, format := range []string{"json", "text", "latex", "gp", "singular", "sympy", "msolve"} {
			if printed(t, inChunks, format) != printed(t, whole, format) {
				t.Errorf("%s differs for a result of %d bytes", format, len(text))
			}
		}
	}
}

// longestWrite is a writer that measures the texts that it is given.
type longestWrite struct {
	text    bytes.Buffer
	longest int
}

func (w *longestWrite) Write(data []byte) (int, error) {
	w.longest = max(w.longest, len(data))
	return w.text.Write(data)
}

func TestALongDecimalChunkIsWrittenInParts(t *testing.T) {
	whole := withCoefficients(300000, 0, 0, 0, 1)
	for _, c := range whole.Resolution.Q { // which is not in the chunks
		c.SetInt64(1)
	}
	text := printed(t, whole, "json")
	r, err := longReader(len(text)).JSON(t.Context(), "test", strings.NewReader(text))
	if err != nil || r.Chunks() == nil {
		t.Fatal("no chunks: ", err)
	}
	var w longestWrite
	json, _ := output.Lookup("json")
	if err := json.Write(t.Context(), &w, r, 2); err != nil || w.text.String() != text {
		t.Fatal("another text: ", err)
	}
	if chunk := r.Chunks().List[0].Parcel.Size; int64(w.longest) > chunk { // whose text is twice as long
		t.Errorf("a write has %d bytes, for a chunk of %d", w.longest, chunk)
	}
}

// A watchedSource calls a function before each read.
type watchedSource struct {
	task.Reader
	before func() error
}

func (s watchedSource) Read(ctx context.Context, spans ...task.Span) ([]byte, error) {
	if err := s.before(); err != nil {
		return nil, err
	}
	return s.Reader.Read(ctx, spans...)
}

func TestExportsReadANumeratorOnlyInItsTurn(t *testing.T) {
	r, err := longReader(1000).JSON(t.Context(), "test", strings.NewReader(printed(t, withCoefficients(3000, 1, 0, 2, 1), "json")))
	if err != nil {
		t.Fatal(err)
	}
	source := r.Chunks().Source
	for _, name := range []string{"gp", "singular", "sympy", "msolve"} {
		var text strings.Builder
		moments := map[int]bool{}
		r.Chunks().Source = watchedSource{source, func() error { moments[text.Len()] = true; return nil }}
		format, _ := output.Lookup(name)
		if err := format.Write(t.Context(), &text, r, 1); err != nil || len(moments) != len(r.Variables) {
			t.Errorf("%s read at %d moments: %v", name, len(moments), err)
		}
		r.Chunks().Source = watchedSource{source, func() error { return task.ErrLost }}
		if err := format.Write(t.Context(), io.Discard, r, 1); !errors.Is(err, task.ErrLost) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestLongReaderTakesWhatToolsMakeOfAFile(t *testing.T) {
	text := written(t, "x^5 - 3*x*y = 12345678901, y^3 - x = 7", "", resolvent.Options{}, "json")
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	for _, variant := range []string{wide, "\ufeff" + text + "\x1a", strings.ReplaceAll(text, `", "`, "\"\t,\r\n    \""),
		regexp.MustCompile(`"(-?[0-9]+)"`).ReplaceAllString(text, "$1")} {
		r, err := longReader(100).JSON(t.Context(), "test", strings.NewReader(variant))
		if err != nil || r.Chunks() == nil || printed(t, r, "json") != text {
			t.Errorf("misread %.60q: %v", variant, err)
		}
	}
}

type fullVault struct{ task.Vault }

func (fullVault) Keep([]byte) (task.Parcel, error) { return task.Parcel{}, io.ErrShortWrite }

func TestLongReaderDoesNotBlameTheTextForAFullDisk(t *testing.T) {
	_, err := readback.LongReader{Vault: fullVault{}, Threads: 1, Window: 9}.JSON(t.Context(), "test", strings.NewReader(resolutionStart+awkwardResolutions[0]))
	if !errors.Is(err, io.ErrShortWrite) || errors.Is(err, job.ErrInput) {
		t.Errorf("got %v", err)
	}
}
