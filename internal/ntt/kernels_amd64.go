package ntt

import "github.com/resolvent/resolvent/internal/field"

func kernelsFor(f *field.Field) kernels {
	switch f.Path() {
	case field.IFMA:
		return &ifma{f.P, 1 << 52 / f.P, newPortable(f)}
	}
	return newPortable(f)
}
