package consensus

import (
	"fmt"
	"io"

	"github.com/hashicorp/go-hclog"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"
)

func newLogger(log *zap.Logger) hclog.Logger {
	logger := hclog.NewInterceptLogger(&hclog.LoggerOptions{Output: io.Discard, Level: hclog.Off})
	logger.RegisterSink(sink{log.Named("raft")})
	return logger
}

// sink passes Raft's messages on. It calls every missed heartbeat an error, and
// the coordinator reports what matters itself, so they all count as detail.
type sink struct{ log *zap.Logger }

func (s sink) Accept(_ string, level hclog.Level, message string, pairs ...any) {
	entry := s.log.Check(zapcore.DebugLevel, message)
	if entry == nil || level < hclog.Info {
		return
	}
	var fields []zap.Field
	for ; len(pairs) >= 2; pairs = pairs[2:] {
		fields = append(fields, zap.String(fmt.Sprint(pairs[0]), fmt.Sprint(pairs[1])))
	}
	entry.Write(fields...)
}
