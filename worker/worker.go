// Package worker lends this process to a cluster: it leases tasks from the
// leader and turns each into an image.
package worker

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"runtime"
	"time"

	"go.uber.org/zap"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/vault"
	"github.com/resolvent/resolvent/internal/cluster/rpc"
	"github.com/resolvent/resolvent/internal/cluster/runner"
	"github.com/resolvent/resolvent/internal/run/kinds"
	_ "github.com/resolvent/resolvent/internal/run/plan" // for the kinds that solve the rows of a table
	"github.com/resolvent/resolvent/protocol"
)

// Config describes a worker. Only Cluster is required. Fields will be added, so
// set them by name.
type Config struct {
	// Cluster is the URL of a NATS server of the cluster, or several with commas.
	Cluster string
	// Credentials is the path of the worker.pem that `resolvent init` wrote, of a file
	// from `resolvent grant`, or of a NATS credentials file.
	Credentials string
	// Name is what wrong answers are charged to; the default is HOST-PID. Two
	// workers of one name never confirm each other.
	Name string
	// Threads is the number to compute on; the default is one for each core.
	Threads int
	// Memory limits the heap of the process, in bytes; the default follows what the
	// machine, the control group and the resource limits allow. A task that does not fit
	// is given back. Set the runtime's own limit too: see [runtime/debug.SetMemoryLimit].
	Memory int64
	// Store is where this machine has the directory that the coordinators have as their Store.
	// Without it, what does not fit in memory goes to a temporary file.
	Store string
	// Drain is how long running tasks may take to finish once the context ends, and what the
	// worker has kept to be stored.
	Drain time.Duration
	// Log receives the worker's events; the default is to drop them.
	Log *zap.Logger
}

// Run works until ctx ends, and then drains and returns nil. It waits out any
// outage, and fails only if the cluster refuses its credentials, its protocol
// version or its answers.
func Run(ctx context.Context, c Config) error {
	if c.Cluster == "" || c.Threads < 0 || c.Memory < 0 {
		return job.Refuse("a worker needs the cluster's URL, and its threads and memory cannot be negative")
	}
	shared, err := vault.Shared(c.Store)
	if err != nil {
		return err
	}
	config := runner.Config{
		Name:    cmp.Or(c.Name, fmt.Sprintf("%s-%d", rpc.Hostname(), os.Getpid())),
		Threads: cmp.Or(c.Threads, runtime.GOMAXPROCS(0)),
		Memory:  c.Memory,
		Drain:   c.Drain,
		Handler: kinds.Execute,
		Log:     cmp.Or(c.Log, zap.NewNop()),
	}
	conn, err := rpc.Redial(ctx, rpc.Forever, c.Cluster, c.Credentials, protocol.Worker, func(err error) {
		config.Log.Warn("waiting for the cluster", zap.Error(err))
	})
	if err != nil {
		if ctx.Err() != nil {
			return nil
		}
		return err
	}
	defer conn.Close()
	config.Log.Info("worker ready", zap.String("worker", config.Name), zap.Int("threads", config.Threads), zap.String("cluster", rpc.Redact(c.Cluster)))
	defer context.AfterFunc(ctx, func() { config.Log.Info("draining", zap.Duration("at most", c.Drain)) })()
	return runner.RunRemote(ctx, conn, config, shared)
}
