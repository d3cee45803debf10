package consensus

import (
	"errors"
	"io"

	"github.com/hashicorp/raft"

	"github.com/resolvent/resolvent/internal/cluster/ledger"
)

// machine presents the ledger to Raft.
type machine struct {
	ledger *ledger.Ledger
	fail   func(error)
}

func (m machine) Apply(entry *raft.Log) any {
	err := m.ledger.Apply(entry.Data)
	if errors.Is(err, ledger.ErrUnreadable) {
		m.fail(err)
	}
	return err
}

func (m machine) Snapshot() (raft.FSMSnapshot, error) {
	s, err := m.ledger.Snapshot()
	return snapshot{s}, err
}

func (m machine) Restore(r io.ReadCloser) error {
	err := m.ledger.Restore(r)
	if errors.Is(err, ledger.ErrUnreadable) {
		m.fail(err)
	}
	return err
}

type snapshot struct{ *ledger.Snapshot }

func (s snapshot) Release() {}

func (s snapshot) Persist(sink raft.SnapshotSink) error {
	if err := s.Save(sink); err != nil {
		return errors.Join(err, sink.Cancel())
	}
	return sink.Close()
}
