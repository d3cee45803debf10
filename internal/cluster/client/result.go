package client

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/cluster/parcels"
	"github.com/resolvent/resolvent/internal/cluster/rpc"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/protocol"
)

// Result returns a job's result or its failure. Without wait, a job that has not
// ended is an error. Report may be nil.
func (c *Client) Result(ctx context.Context, id string, wait bool, report func(task.Progress)) (*result.Result, error) {
	data, err := c.ResultBytes(ctx, id, wait, report)
	if err != nil {
		return nil, err
	}
	answer := new(result.Result)
	if err := answer.UnmarshalBinary(data); err != nil {
		return nil, err
	}
	if chunks := answer.Chunks(); chunks != nil {
		chunks.Source = parcels.OfResult(c.Conn, id)
	}
	if answer.Table != nil {
		answer.Table.Source = parcels.OfResult(c.Conn, id)
	}
	if c.InChunks {
		return answer, nil
	}
	return answer.Whole(ctx, max(4, runtime.GOMAXPROCS(0)))
}

// ResultBytes is Result without the decoding.
func (c *Client) ResultBytes(ctx context.Context, id string, wait bool, report func(task.Progress)) ([]byte, error) {
	query := protocol.JobQuery{ID: id, Wait: true, End: wait && report == nil}
	if report == nil {
		report = func(task.Progress) {}
	}
	for damaged := 0; ; {
		data, err := c.poll(ctx, &query, wait, damaged > 0, report)
		switch {
		case errors.Is(err, errPending):
		case errors.Is(err, rpc.ErrDamaged), errors.Is(err, errForeign):
			if damaged++; damaged == maxDownloads {
				return nil, fmt.Errorf("the result of job %s is damaged, since %w: submit the job again, under a new --key if it had one", id, err)
			}
		case wait && rpc.Is(err, protocol.Unavailable):
			report(task.Progress{Stage: "waiting for the cluster"})
		default:
			return data, err
		}
	}
}

// maxDownloads outlasts damage on the way, or in a copy that the leader can replace.
const maxDownloads = 5

var (
	errPending = errors.New("the result is not there yet")
	errForeign = errors.New("it does not answer the input that was sent")
)

// checkOrigin ties the content that is about to be fetched to the job's id, and through that to
// its input. It checks as much as the leader's release and the kind of id allow.
func checkOrigin(id string, first protocol.ResultPart) error {
	if len(first.Input) == 0 && len(first.Seal) == 0 {
		return nil
	}
	if len(first.Input) != sha256.Size || contradicts(id, first.Input) {
		return errForeign
	}
	if len(first.Seal) > 0 && !bytes.Equal(first.Seal, rpc.Seal(id, [sha256.Size]byte(first.Input), first.Part.Of)) {
		return errForeign
	}
	return nil
}

func (c *Client) poll(ctx context.Context, query *protocol.JobQuery, wait, doubt bool, report func(task.Progress)) ([]byte, error) {
	id, patience := query.ID, c.Patience
	if wait {
		patience = time.Second
	}
	j, err := rpc.Call(ctx, c.Conn, patience, protocol.Status, *query)
	if err == nil && c.Watch != nil {
		c.Watch(j)
	}
	if query.Stage = j.Progress.Stage; query.Stage != "" {
		report(task.Progress(j.Progress))
	}
	switch {
	case err != nil:
		return nil, err
	case j.State == protocol.JobDone:
		return c.download(ctx, id, doubt, report)
	case j.State == protocol.JobCancelled:
		return nil, fmt.Errorf("job %s was cancelled: submit it again, under a new --key if it had one", id)
	case j.Failure != nil && j.Failure.Code == protocol.BadInput:
		return nil, rpc.ToError(j.Failure)
	case j.Failure != nil:
		return nil, fmt.Errorf("job %s failed: %s", id, j.Failure.Message)
	case !wait:
		return nil, fmt.Errorf("job %s is %s and has no result yet: add --wait", id, j.State)
	case j.Progress.Stage == "":
		report(task.Progress{Stage: string(j.State)})
	}
	return nil, errPending
}

func (c *Client) download(ctx context.Context, id string, doubt bool, report func(task.Progress)) ([]byte, error) {
	fetch := func(offset int64) (protocol.ResultPart, error) {
		answer, err := rpc.Call(ctx, c.Conn, c.Patience, protocol.Result, protocol.ResultQuery{ID: id, Offset: offset, Doubt: doubt && offset == 0})
		if err == nil && answer.Pending {
			err = errPending
		}
		return answer, err
	}
	first, err := fetch(0)
	if err == nil {
		err = checkOrigin(id, first)
	}
	if err != nil {
		return nil, err
	}
	report(task.Progress{Stage: "fetching the result"})
	return rpc.Gather(ctx, first.Part.Of, func(offset int64) (protocol.Part, error) {
		if offset == 0 {
			return first.Part, nil
		}
		answer, err := fetch(offset)
		return answer.Part, err
	})
}
