package output

import (
	"encoding/json"
	"math/big"
	"strings"

	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// JSONFormat changes only if a field changes its meaning; new fields keep it.
const JSONFormat = 1

// composeJSON gives each top-level field a line, and each polynomial too.
// Numbers that may exceed 2^53 are strings.
func composeJSON(d *document, r *result.Result) error {
	r = r.Unfolded()
	d.printf("{\n  \"format\": %d", JSONFormat)
	d.field("characteristic").printf(`"%d"`, r.Modulus())
	list(d.field("variables"), own(r, r.Variables), d.quoted)
	list(d.field("parameters"), own(r, r.Parameters), d.quoted)
	d.jsonField(r)
	if r.System != "" {
		d.field("system").quoted(r.System)
	}
	if r.Simple {
		d.field("simple").text("true")
	}
	d.jsonProjective(r)
	d.jsonComposition(r)
	if r.Partition != nil {
		d.jsonPartition(r)
	} else if r.Sample != nil {
		d.jsonSample(r)
	} else if r.Classification != nil {
		d.jsonClassification(r)
	} else if r.Basis != nil {
		d.jsonBasis(r)
	} else {
		d.jsonSolutions(r)
	}
	if r.Classification == nil {
		d.jsonListing(r)
	}
	d.jsonFieldPoints(r)
	if r.Keep != "" {
		d.field("keep").quoted(r.Keep)
	}
	if r.Limit != "" {
		d.field("limit").quoted(r.Limit)
	}
	if r.Formula != nil {
		d.jsonFormula(r)
		d.jsonStructure(r)
	}
	if r.Expansions != nil {
		d.jsonBranches(r)
	}
	if r.Eliminant != nil {
		d.field("eliminant").coefficients(r.Eliminant)
	}
	d.field("checked").text("{\n")
	d.jsonEvidence("solutions", r.Checked.Solutions, ",\n")
	if isGeneric(r) {
		d.jsonEvidence("valid", r.Formula.Validity.Evidence, ",\n")
	}
	d.jsonEvidence("complete", r.Checked.Complete, "\n  }\n}\n")
	return nil
}

func (d *document) jsonSolutions(r *result.Result) {
	d.field("dimension").printf("%d", r.Dimension)
	if r.Dimension != 0 {
		return
	}
	d.field("degree").printf("%d", r.Degree)
	d.field("distinct").printf("%d", r.Distinct)
	var factors []result.Parametric
	if r.Formula != nil {
		factors = r.Formula.Factors
	}
	lines(d.field("multiplicities"), "  ", r.Multiplicities, func(m result.Multiplicity) {
		d.printf(`{"multiplicity": %d, "count": %d`, m.Multiplicity, m.Count)
		if m.Factor != nil {
			d.text(`, "factor": `)
			d.coefficientsBeside(r.Resolution, m.Factor)
		} else if len(factors) > 0 {
			d.text(`, "factor": `)
			d.jsonParametric(r, factors[0])
			factors = factors[1:]
		}
		d.text("}")
	})
	if r.Resolution != nil {
		d.field("resolution").jsonResolution(r.Resolution, "  ")
		d.jsonStructure(r)
	}
	if r.NoResolution != "" {
		d.field("no_resolution").quoted(r.NoResolution)
	}
}

func (d *document) jsonResolution(s *result.Resolution, indent string) {
	d.jsonParts(indent, func() { d.jsonForm(s.Form, nil, nil) }, func() { d.coefficientsBeside(s, s.Q) }, func() {
		if s.Chunks != nil {
			d.jsonChunks(s.Chunks, indent+"  ")
		} else {
			lines(d, indent+"  ", s.V, d.coefficients)
		}
	})
}

func (d *document) jsonEvidence(name string, e result.Evidence, after string) {
	d.printf(`    "%s": {"proved": %t, "how": `, name, e.Proved)
	d.quoted(e.How)
	d.text("}" + after)
}

// field starts a top-level field other than the first.
func (d *document) field(name string) *document {
	d.text(",\n  \"" + name + "\": ")
	return d
}

func (d *document) quoted(s string) {
	var b strings.Builder
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(s) // every string has an encoding
	d.text(strings.TrimSuffix(b.String(), "\n"))
}

func (d *document) jsonExpression(names []string, a mpoly.Poly) {
	d.text(`"`)
	d.terms(compact(names), a, "", true)
	d.text(`"`)
}

func (d *document) coefficients(p result.Polynomial) {
	list(d, p, func(c *big.Int) {
		d.text(`"`)
		d.integer(c)
		d.text(`"`)
	})
}

// list writes the items in square brackets, on one line.
func list[T any](d *document, items []T, write func(T)) {
	d.text("[")
	join(d, items, ", ", write)
	d.text("]")
}

// lines is list with a line for each item, inside a line of the given indent.
func lines[T any](d *document, indent string, items []T, write func(T)) {
	if len(items) == 0 {
		d.text("[]")
		return
	}
	d.text("[\n  " + indent)
	join(d, items, ",\n  "+indent, write)
	d.text("\n" + indent + "]")
}
