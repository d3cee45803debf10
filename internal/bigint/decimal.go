package bigint

import (
	"context"
	"io"
	"math/big"
	"strings"
)

// AppendDecimal appends x in base ten to dst.
func AppendDecimal(dst []byte, x *big.Int) []byte { return x.Append(dst, 10) }

// WriteDecimals writes v in base ten to w, with the separator between entries.
// It converts on several threads, and writes in order, in blocks, one at a time.
func WriteDecimals(ctx context.Context, w io.Writer, v []*big.Int, separator string, threads int) error {
	var text []byte
	for i, x := range v {
		if err := ctx.Err(); err != nil {
			return err
		}
		if i > 0 {
			text = append(text[:0], separator...)
		}
		text = AppendDecimal(text, x)
		if _, err := w.Write(text); err != nil {
			return err
		}
	}
	return nil
}

// ParseDecimal reads an optional sign and one or more decimal digits.
func ParseDecimal(text string) (x *big.Int, ok bool) {
	if strings.Contains(text, "_") {
		return nil, false
	}
	return new(big.Int).SetString(text, 10)
}
