package lanes

import (
	"unsafe"

	"github.com/resolvent/resolvent/internal/arith/field"
)

// A kernel takes pointers to the first of its lanes. Those for AVX2 have four, and run twice.

//go:noescape
func run4(cells *float64, code *int32, length int, factors *[2]float64)

//go:noescape
func run8(cells *float64, code *int32, length int, factors *[2]float64)

//go:noescape
func runWide4(cells *float64, code *int32, length int, factors *[2]float64, low *float64)

//go:noescape
func runWide8(cells *float64, code *int32, length int, factors *[2]float64, low *float64)

//go:noescape
func swap4(a, b *float64, count int, mask *uint64)

//go:noescape
func swap8(a, b *float64, count int, mask *uint64)

//go:noescape
func largest4(best, cells *float64, stride int, weights *float64, count int)

//go:noescape
func largest8(best, cells *float64, stride int, weights *float64, count int)

func (m *Machine) run(p *Program) {
	hi, code, length, factors := &m.hi[0].re, &p.code[0], len(p.code), unsafe.SliceData(p.factors)
	switch {
	case m.path == field.Portable:
		m.runPortable(p)
	case m.path == field.AVX2 && m.lo == nil:
		run4(&hi[0], code, length, factors)
		run4(&hi[4], code, length, factors)
	case m.path == field.AVX2:
		runWide4(&hi[0], code, length, factors, &m.lo[0].re[0])
		runWide4(&hi[4], code, length, factors, &m.lo[0].re[4])
	case m.lo == nil:
		run8(&hi[0], code, length, factors)
	default:
		runWide8(&hi[0], code, length, factors, &m.lo[0].re[0])
	}
}

func swap(path field.Path, a, b []cell, mask *Mask) {
	switch path {
	case field.Portable:
		swapPortable(a, b, mask)
	case field.AVX2:
		swap4(&a[0].re[0], &b[0].re[0], len(a), &mask[0])
		swap4(&a[0].re[4], &b[0].re[4], len(a), &mask[4])
	default:
		swap8(&a[0].re[0], &b[0].re[0], len(a), &mask[0])
	}
}

func largest(path field.Path, best *Reals, cells []cell, stride int, weights []Reals) {
	switch path {
	case field.Portable:
		largestPortable(best, cells, stride, weights)
	case field.AVX2:
		largest4(&best[0], &cells[0].re[0], stride*cellBytes, &weights[0][0], len(weights))
		largest4(&best[4], &cells[0].re[4], stride*cellBytes, &weights[0][4], len(weights))
	default:
		largest8(&best[0], &cells[0].re[0], stride*cellBytes, &weights[0][0], len(weights))
	}
}
