package main

import (
	"errors"
	"math"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"
)

// serviceFlags are those of the commands that run until they are stopped.
type serviceFlags struct {
	memory           bytesValue
	logLevel, format string
}

func (f *serviceFlags) register(cmd *cobra.Command) {
	f.logLevel, f.format = "info", "text"
	cmd.Args = operands()
	cmd.Flags().Var(&f.memory, "memory", "keep the process within this `size`, as in 8G or 512M")
	cmd.Flags().Var(oneOf(&f.logLevel, "debug", "info", "warn", "error"), "log-level", "the least that is logged; debug shows every task")
	cmd.Flags().Var(oneOf(&f.format, "text", "json"), "log-format", "form of the log on standard error")
}

// start completes the flags, applies the memory limit, and returns the logger.
func (f *serviceFlags) start(cmd *cobra.Command) (*zap.Logger, error) {
	if err := configure(cmd); err != nil {
		return nil, err
	}
	if f.memory > 0 {
		debug.SetMemoryLimit(int64(f.memory) / 10 * 9)
	}
	config := zap.NewProductionEncoderConfig()
	config.EncodeTime, config.EncodeDuration = zapcore.ISO8601TimeEncoder, zapcore.StringDurationEncoder
	encoder := zapcore.NewConsoleEncoder(config)
	if f.format == "json" {
		encoder = zapcore.NewJSONEncoder(config)
	}
	level, err := zapcore.ParseLevel(f.logLevel)
	return zap.New(zapcore.NewCore(encoder, zapcore.Lock(zapcore.AddSync(cmd.ErrOrStderr())), level)), err
}

// heap is the part of --memory that live data may take. The rest is for garbage,
// stacks and code.
func (f *serviceFlags) heap() int64 { return int64(f.memory) / 5 * 4 }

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
