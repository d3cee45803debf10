package consensus

import (
	"bytes"
	"crypto/sha256"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"time"

	"github.com/hashicorp/raft"
	"go.uber.org/zap"
)

const greetingTimeout = 3 * time.Second

// streams carries Raft over TCP or mutual TLS. A caller first names the member
// that it means. A coordinator that lost its disk has a new ID, so it is never
// taken for the voter that it was, whose promises it has forgotten.
type streams struct {
	net.Listener
	self raft.Server
	tls  *tls.Config
	log  *zap.Logger
}

func newStreams(l net.Listener, self raft.Server, config *tls.Config, log *zap.Logger) *streams {
	if config != nil {
		l = tls.NewListener(l, config)
	}
	return &streams{l, self, config, log}
}

func greeting(id string) []byte {
	hash := sha256.Sum256([]byte("resolvent raft 1 " + id))
	return hash[:]
}

type address raft.ServerAddress

func (a address) Network() string { return "tcp" }
func (a address) String() string  { return string(a) }

func (s *streams) Addr() net.Addr { return address(s.self.Address) }

func (s *streams) Dial(target raft.ServerAddress, timeout time.Duration) (net.Conn, error) {
	id, hostPort := splitAddress(target)
	conn, err := net.DialTimeout("tcp", hostPort, timeout)
	if err != nil {
		return nil, err
	}
	if s.tls != nil {
		conn = tls.Client(conn, s.tls)
	}
	err = conn.SetDeadline(time.Now().Add(timeout))
	if err == nil {
		_, err = conn.Write(greeting(id))
	}
	if err = errors.Join(err, conn.SetDeadline(time.Time{})); err != nil {
		return nil, errors.Join(err, conn.Close())
	}
	return conn, nil
}

func (s *streams) Accept() (net.Conn, error) {
	conn, err := s.Listener.Accept()
	if err != nil {
		return nil, err
	}
	return &inbound{Conn: conn, streams: s}, nil
}

// An inbound connection checks the greeting at its first Read, so that a silent
// caller does not hold up Accept.
type inbound struct {
	net.Conn
	streams *streams
	greeted bool
}

func (c *inbound) Read(p []byte) (int, error) {
	if !c.greeted {
		if err := c.greet(); err != nil {
			c.streams.log.Debug("Raft connection refused", zap.Stringer("from", c.RemoteAddr()), zap.Error(err))
			return 0, io.EOF
		}
		c.greeted = true
	}
	return c.Conn.Read(p)
}

func (c *inbound) greet() error {
	want := greeting(string(c.streams.self.ID))
	got := make([]byte, len(want))
	if err := c.SetDeadline(time.Now().Add(greetingTimeout)); err != nil {
		return err
	}
	if _, err := io.ReadFull(c.Conn, got); err != nil {
		return err
	}
	if !bytes.Equal(got, want) {
		return errors.New("it is meant for another coordinator")
	}
	return c.SetDeadline(time.Time{})
}
