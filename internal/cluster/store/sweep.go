package store

import (
	"context"
	"errors"
	"strings"

	"github.com/nats-io/nats.go/jetstream"
)

// Sweep deletes the objects of every job that keep rejects, and the chunks that
// an interrupted Put left. Between listing and deleting it calls verify, so that a
// deposed leader spares the jobs that it never heard of. It is for one goroutine.
func (s *Store) Sweep(ctx context.Context, verify func(context.Context) error, keep func(b Bucket, job string) bool) error {
	strays := map[string]bool{}
	defer func() { s.strays = strays }()
	return errors.Join(s.sweep(ctx, Work, verify, keep, strays), s.sweep(ctx, Results, verify, keep, strays))
}

func (s *Store) sweep(ctx context.Context, b Bucket, verify func(context.Context) error, keep func(Bucket, string) bool, strays map[string]bool) error {
	bucket, err := s.bucket(b)
	if err != nil {
		return err
	}
	stream, err := s.js.Stream(ctx, b.stream())
	if err != nil {
		return err
	}
	info, err := stream.Info(ctx, jetstream.WithSubjectFilter(b.chunkSubject("*")))
	if err != nil || info.State.Msgs == 0 {
		return err
	}
	objects, err := bucket.List(ctx)
	if err != nil && !errors.Is(err, jetstream.ErrNoObjectsFound) {
		return err
	}
	if err := verify(ctx); err != nil {
		return err
	}
	var doomed []string
	kept := 0
	for _, object := range objects {
		delete(info.State.Subjects, b.chunkSubject(object.NUID))
		if job, _, _ := strings.Cut(object.Name, "/"); keep(b, job) {
			kept++
		} else {
			doomed = append(doomed, b.chunkSubject(object.NUID), b.metaSubject(object.Name))
		}
	}
	if kept == 0 && len(info.State.Subjects) == 0 { // much faster than one by one
		return stream.Purge(ctx, jetstream.WithPurgeSequence(info.State.LastSeq+1))
	}
	// A Put that is still under way has its metadata long before the next sweep.
	for subject := range info.State.Subjects {
		if strays[subject] = true; s.strays[subject] {
			doomed = append(doomed, subject)
		}
	}
	for _, subject := range doomed {
		if err := stream.Purge(ctx, jetstream.WithPurgeSubject(subject)); err != nil {
			return err
		}
	}
	return nil
}
