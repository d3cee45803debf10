package main

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// A bytesValue is a flag that takes a size such as 512M or 1.5GiB, in powers of 1024.
type bytesValue int64

func (v *bytesValue) String() string { return strconv.FormatInt(int64(*v), 10) }
func (v *bytesValue) Type() string   { return "size" }

func (v *bytesValue) Set(text string) error {
	text = strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I")
	shift := 0
	for i, unit := range []string{"K", "M", "G", "T"} {
		if number, ok := strings.CutSuffix(text, unit); ok {
			text, shift = number, 10*(i+1)
			break
		}
	}
	number, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	size := math.Ldexp(number, shift)
	if err != nil || size != 0 && !(size >= 32<<20 && size < 1<<60) {
		return errors.New("give a size of 32M or more, such as 512M or 8G")
	}
	*v = bytesValue(size)
	return nil
}
