package broker

import (
	"fmt"
	"sync/atomic"

	"go.uber.org/zap"
)

// logger passes the server's messages on, and never exits.
type logger struct {
	*zap.SugaredLogger
	fatal atomic.Pointer[string]
}

func (l *logger) Noticef(format string, v ...any) { l.Debugf(format, v...) }
func (l *logger) Warnf(format string, v ...any)   { l.Debugf(format, v...) }
func (l *logger) Errorf(format string, v ...any)  { l.SugaredLogger.Warnf(format, v...) }
func (l *logger) Tracef(string, ...any)           {}

func (l *logger) Fatalf(format string, v ...any) {
	message := fmt.Sprintf(format, v...)
	l.fatal.CompareAndSwap(nil, &message)
}
