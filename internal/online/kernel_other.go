//go:build !amd64

package online

import "github.com/resolvent/resolvent/internal/field"

func kernelFor(f *field.Field) kernel { return portableKernel(f) }
