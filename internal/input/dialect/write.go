package dialect

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// maxInline is the depth at which an expression gets a let, far below the reader's limit on nesting.
const maxInline = 200

// A writer spells a problem in the project's language.
type writer struct {
	*machine
	*Translation
	text     strings.Builder
	standIns map[string]string // of the symbols
	uses     map[*value]int
	given    map[*value]string // the names that the text gave to expressions
	lets     map[*value]string
	heights  map[*value]int
}

func (m *machine) write(p *problem) *Translation {
	conditions := slices.Concat(p.conditions, m.assumptions(p))
	t := &Translation{Format: m.name, Lets: map[string]string{}, Order: p.order}
	t.Declared = p.listed || !slices.ContainsFunc(p.unknowns, func(x *value) bool { return x.rank == 0 || m.symbolic })
	w := &writer{machine: m, Translation: t, standIns: map[string]string{}, uses: p.census.uses,
		given: map[*value]string{}, lets: map[*value]string{}, heights: map[*value]int{}}
	w.declarations(p)
	for _, b := range m.assigned {
		if b.name != "" && m.globals[b.name] == b.value {
			w.given[b.value] = b.name
		}
	}
	if v := p.field.minimal; v != nil {
		w.put(v.at, "adjoin (")
		w.expression(v, sumLevel)
		w.text.WriteString(")\n")
	}
	for _, v := range conditions {
		w.define(v)
	}
	for _, v := range conditions {
		w.put(v.at, "")
		if v.kind == relationKind {
			w.expression(v.items[0], sumLevel)
			w.put(v.at, relationSigns[v.op])
			w.expression(v.items[1], sumLevel)
		} else {
			w.expression(v, sumLevel)
			w.text.WriteString(" = 0")
		}
		w.text.WriteString(";\n")
	}
	t.Text, t.Warnings = w.text.String(), m.warnings
	return t
}

var relationSigns = map[meaning]string{equals: " = ", differs: " != ", less: " < ", atMost: " <= ", greater: " > ", atLeast: " >= "}

func (w *writer) declarations(p *problem) {
	if len(p.unknowns) == 0 {
		w.fail(p.at, "the system has no unknowns")
	}
	w.put(p.field.at, "char "+p.field.modulus()+"\n")
	declare := func(keyword string, symbols []*value) {
		for _, x := range symbols {
			standIn := fmt.Sprint("v", len(w.standIns))
			w.standIns[x.text], w.Symbols = standIn, append(w.Symbols, Symbol{standIn, x.text, x.at})
			if p.field.minimal == nil || x != p.field.parameters[0] {
				w.put(p.at, keyword+" "+standIn+"\n")
			}
		}
	}
	declare("vars", p.unknowns)
	declare("params", p.parameters)
	for _, x := range w.Symbols {
		isForeign := func(r rune) bool { return w.standIns[string(r)] == "" }
		if w.symbolic && utf8.RuneCountInString(x.Name) > 1 && !strings.ContainsFunc(x.Name, isForeign) {
			w.warn(x.At, "%s is one name, as it is in %s, and not a product", quote(x.Name), w.name)
		}
	}
}

// put writes a piece that comes from an offset of the user's text.
func (w *writer) put(at int, piece string) {
	w.origins = append(w.origins, origin{w.text.Len(), at})
	w.text.WriteString(piece)
}

// define writes a let for each part of a value that is named, shared or deep, from the innermost.
func (w *writer) define(root *value) {
	type visit struct {
		*value
		done, height int // of its items
	}
	for path := []visit{{}, {value: root}}; len(path) > 1; {
		v := &path[len(path)-1]
		height, known := w.heights[v.value]
		if !known && v.done < len(v.items) {
			item := v.items[v.done]
			if v.kind == bulkKind { // which may write it many times
				w.uses[item]++
			}
			v.done++
			path = append(path, visit{value: item})
			continue
		}
		if !known && len(v.items) > 0 {
			height = w.settle(v.value, v.height)
		}
		path = path[:len(path)-1]
		parent := &path[len(path)-1]
		parent.height = max(parent.height, height+1)
	}
}

// settle gives a value a let if it needs one, and returns the depth at which it is then written.
func (w *writer) settle(v *value, height int) int {
	w.spend(v.at, len(v.items))
	needsLet := v.isExpression() && v.kind != inverseKind && (w.uses[v] != 1 || w.given[v] != "" || height >= maxInline)
	if needsLet {
		standIn := fmt.Sprint("t", len(w.lets))
		w.put(v.at, "let "+standIn+" = ")
		w.expression(v, sumLevel)
		w.text.WriteString(";\n")
		w.lets[v], w.Lets[standIn], height = standIn, w.given[v], 0
	}
	if needsLet || w.uses[v] != 1 {
		w.heights[v] = height
	}
	return height
}

// The levels of the reader's grammar.
const (
	sumLevel = iota
	productLevel
	powerLevel
	operandLevel
)

var levels = [...]int{numberKind: operandLevel, symbolKind: operandLevel, sumKind: sumLevel, productKind: productLevel, negationKind: sumLevel,
	powerKind: powerLevel, bulkKind: sumLevel, derivativeKind: operandLevel, determinantKind: operandLevel, listKind: operandLevel}

// expression writes a value, in brackets if it binds more loosely than a level.
func (w *writer) expression(v *value, level int) {
	if standIn, ok := w.lets[v]; ok {
		w.put(v.at, standIn)
		return
	}
	if levels[v.kind] < level {
		w.text.WriteString("(")
		defer w.text.WriteString(")")
	}
	switch v.kind {
	case numberKind:
		w.spend(v.at, len(v.text)/4)
		w.put(v.at, v.text)
	case symbolKind:
		w.text.WriteString(w.standIns[v.text])
	case bulkKind:
		w.bulk(v)
	case sumKind:
		w.series(v, " + ", negationKind, " - ", productLevel)
	case productKind:
		w.series(v, "*", inverseKind, "/", powerLevel)
	case negationKind:
		w.put(v.at, "-")
		w.expression(v.items[0], productLevel)
	case powerKind:
		w.expression(v.items[0], operandLevel)
		w.put(v.at, "^")
		w.expression(v.items[1], operandLevel)
	case derivativeKind: // the brackets tell the reader that a lone name is meant
		w.put(v.at, "diff((")
		w.expression(v.items[0], sumLevel)
		w.text.WriteString("), " + w.standIns[v.items[1].text] + ")")
	default:
		ends := enclosures[v.kind]
		w.put(v.at, ends[0])
		w.series(v, ", ", refusedKind, "", sumLevel)
		w.text.WriteString(ends[1])
	}
}

var enclosures = map[kind][2]string{determinantKind: {"det([", "])"}, listKind: {"[", "]"}}

// series writes items with an operator between them, and its inverse before the items of one kind.
func (w *writer) series(v *value, operator string, inverted kind, inverse string, level int) {
	for i, item := range v.items {
		if _, named := w.lets[item]; i > 0 && item.kind == inverted && !named {
			w.put(item.at, inverse)
			item = item.items[0]
		} else if i > 0 {
			w.put(v.at, operator)
		}
		w.expression(item, level)
	}
}
