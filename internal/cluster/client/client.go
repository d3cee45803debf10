// Package client submits jobs to a cluster and follows them, through any change
// of leader.
package client

import (
	"context"
	"crypto/sha256"
	"encoding/base32"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/resolvent/resolvent/internal/cluster/link"
	"github.com/resolvent/resolvent/internal/job"
	"github.com/resolvent/resolvent/internal/result"
	"github.com/resolvent/resolvent/internal/task"
	"github.com/resolvent/resolvent/internal/wire"
	"github.com/resolvent/resolvent/protocol"
)

const (
	dialPatience = 3 * time.Second
	// DefaultPatience outlasts an election.
	DefaultPatience = 20 * time.Second
	withdrawTimeout = 300 * time.Millisecond
)

// A Client is safe for concurrent use.
type Client struct {
	// Patience is how long a call waits for a leader. Waiting for a job has no limit.
	Patience time.Duration
	Conn     *link.Conn
}

// Dial connects as a protocol.Client or a protocol.Admin.
func Dial(ctx context.Context, urls, credentialsFile string, role protocol.Role) (*Client, error) {
	if strings.TrimSpace(urls) == "" {
		return nil, job.Refuse("the cluster's URL is empty; it looks like nats://HOST:PORT")
	}
	conn, err := link.Redial(ctx, dialPatience, urls, credentialsFile, role, nil)
	if err != nil {
		return nil, err
	}
	return &Client{DefaultPatience, conn}, nil
}

// Close ends the connection, and no job.
func (c *Client) Close() { c.Conn.Close() }

// JobID returns the id of the job with that key, or a new one if the key is empty.
func JobID(key string) string {
	if key == "" {
		return link.NewID()
	}
	hash := sha256.Sum256([]byte(key))
	return strings.ToLower(base32.StdEncoding.EncodeToString(hash[:10]))
}

// Submit returns nil once the job is safe. Repeating it with one id makes one job.
func (c *Client) Submit(ctx context.Context, id string, spec job.Spec, priority int) error {
	encoded, err := wire.Encode(spec)
	if err != nil {
		return err
	}
	content := link.Identify(encoded)
	for receipt := (protocol.Receipt{}); !receipt.Accepted; {
		part, err := link.Cut(encoded, content, receipt.Next)
		if err == nil {
			receipt, err = link.Call(ctx, c.Conn, c.Patience, protocol.Submit, protocol.Submission{ID: id, Priority: priority, Part: part})
		}
		if link.Is(err, protocol.Unavailable) {
			return fmt.Errorf("%w; the job may or may not exist, with the id %s", err, id)
		} else if err != nil {
			return err
		}
	}
	return nil
}

// Status describes a job.
func (c *Client) Status(ctx context.Context, id string) (protocol.Job, error) {
	return link.Call(ctx, c.Conn, c.Patience, protocol.Status, protocol.JobQuery{ID: id})
}

// Cancel ends a job, unless it has ended already, and describes it.
func (c *Client) Cancel(ctx context.Context, id string) (protocol.Job, error) {
	return link.Call(ctx, c.Conn, c.Patience, protocol.Cancel, protocol.JobQuery{ID: id})
}

// Jobs lists the jobs in order of submission.
func (c *Client) Jobs(ctx context.Context) ([]protocol.Job, error) {
	return link.ListJobs(ctx, c.Conn, c.Patience, 0)
}

// Describe lists the coordinators and the workers.
func (c *Client) Describe(ctx context.Context) (protocol.Cluster, error) {
	return link.Call(ctx, c.Conn, c.Patience, protocol.Describe, protocol.Empty{})
}

// Remove takes a coordinator out of the cluster.
func (c *Client) Remove(ctx context.Context, name string) error {
	_, err := link.Call(ctx, c.Conn, c.Patience, protocol.Remove, name)
	return err
}

// Run submits a job and waits for its result. If ctx ends first it cancels the job.
func (c *Client) Run(ctx context.Context, spec job.Spec, priority int, report func(task.Progress)) (*result.Result, error) {
	id := JobID("")
	defer func() {
		if ctx.Err() != nil {
			brief, cancel := context.WithTimeout(context.WithoutCancel(ctx), withdrawTimeout)
			defer cancel()
			_, _ = c.Cancel(brief, id) // otherwise it runs to its end
		}
	}()
	if err := c.Submit(ctx, id, spec, priority); err != nil {
		return nil, err
	}
	return c.Result(ctx, id, true, report)
}

// Result returns a job's result or its failure. Without wait, a job that has not
// ended is an error. Report may be nil.
func (c *Client) Result(ctx context.Context, id string, wait bool, report func(task.Progress)) (*result.Result, error) {
	data, err := c.ResultBytes(ctx, id, wait, report)
	if err != nil {
		return nil, err
	}
	answer := new(result.Result)
	return answer, answer.UnmarshalBinary(data)
}

// ResultBytes is Result without the decoding.
func (c *Client) ResultBytes(ctx context.Context, id string, wait bool, report func(task.Progress)) ([]byte, error) {
	if report == nil {
		report = func(task.Progress) {}
	}
	for query := (protocol.JobQuery{ID: id, Wait: true}); ; {
		data, err := c.poll(ctx, &query, wait, report)
		switch {
		case errors.Is(err, errPending), errors.Is(err, link.ErrDamaged):
		case wait && link.Is(err, protocol.Unavailable):
			report(task.Progress{Stage: "waiting for the cluster"})
		default:
			return data, err
		}
	}
}

var errPending = errors.New("the result is not there yet")

func (c *Client) poll(ctx context.Context, query *protocol.JobQuery, wait bool, report func(task.Progress)) ([]byte, error) {
	id, patience := query.ID, c.Patience
	if wait {
		patience = time.Second
	}
	j, err := link.Call(ctx, c.Conn, patience, protocol.Status, *query)
	if query.Stage = j.Progress.Stage; query.Stage != "" {
		report(task.Progress(j.Progress))
	}
	switch {
	case err != nil:
		return nil, err
	case j.State == protocol.JobDone:
		return c.download(ctx, id, report)
	case j.State == protocol.JobCancelled:
		return nil, fmt.Errorf("job %s was cancelled: submit it again, under a new --key if it had one", id)
	case j.Failure != nil && j.Failure.Code == protocol.BadInput:
		return nil, link.ToError(j.Failure)
	case j.Failure != nil:
		return nil, fmt.Errorf("job %s failed: %s", id, j.Failure.Message)
	case !wait:
		return nil, fmt.Errorf("job %s is %s and has no result yet: add --wait", id, j.State)
	case j.Progress.Stage == "":
		report(task.Progress{Stage: string(j.State)})
	}
	return nil, errPending
}

func (c *Client) download(ctx context.Context, id string, report func(task.Progress)) ([]byte, error) {
	fetch := func(offset int64) (protocol.Part, error) {
		answer, err := link.Call(ctx, c.Conn, c.Patience, protocol.Result, protocol.ResultQuery{ID: id, Offset: offset})
		if err == nil && answer.Pending {
			err = errPending
		}
		return answer.Part, err
	}
	first, err := fetch(0)
	if err != nil {
		return nil, err
	}
	report(task.Progress{Stage: "fetching the result"})
	return link.Gather(ctx, first.Of, func(offset int64) (protocol.Part, error) {
		if offset == 0 {
			return first, nil
		}
		return fetch(offset)
	})
}
