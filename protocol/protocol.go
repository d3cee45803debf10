// Package protocol defines what the processes of a cluster say to each other:
// msgpack messages, and the NATS subjects that carry them.
//
// Every exchange is a [Call], a request that the leading coordinator answers
// with a [Reply]. Every call may be repeated, so a caller that hears nothing
// just asks again, and thereby follows a change of leader. Messages are maps:
// fields may be added without a new [Version].
package protocol

import "fmt"

// Version is the version of the protocol. It is part of every call's subject,
// and a coordinator answers any other version with the code [Incompatible].
const Version = 1

// PartSize is the most content that one message carries. Anything longer
// travels in parts of this size, which fit NATS's default payload limit.
const PartSize = 512 << 10

// A Role is what a connection may do.
type Role string

const (
	Client      Role = "client"      // submits, watches and cancels jobs
	Admin       Role = "admin"       // is a client that may also remove coordinators
	Worker      Role = "worker"      // computes tasks
	Coordinator Role = "coordinator" // may do anything
)

// Includes reports whether r may make the calls of another role.
func (r Role) Includes(other Role) bool {
	return r == other || r == Coordinator || r == Admin && other == Client
}

// Calls returns the pattern of the subjects of the role's calls, in any version.
func (r Role) Calls() string { return fmt.Sprintf("resolvent.%s.*.*", r) }

// Inbox returns the prefix of the subjects on which the role receives messages.
func (r Role) Inbox() string { return "_INBOX_resolvent_" + string(r) }

// A Call is a request of type Q with an answer of type A.
type Call[Q, A any] struct {
	Role Role
	Name string
}

// Subject returns the subject on which the call is made.
func (c Call[Q, A]) Subject() string {
	return fmt.Sprintf("resolvent.%s.%d.%s", c.Role, Version, c.Name)
}

// A Reply holds an answer or a failure. Its shape is the same in every version.
type Reply[A any] struct {
	Failure *Failure `msgpack:"failure,omitempty"`
	Answer  A        `msgpack:"answer"`
}

// A Failure is an error that crosses the network.
type Failure struct {
	Code    Code   `msgpack:"code" json:"code"`
	Message string `msgpack:"message" json:"message"`
}

func (f *Failure) Error() string { return f.Message }

// A Code tells the caller what to do about a failure.
type Code string

const (
	Failed       Code = "failed"       // report it
	BadInput     Code = "input"        // the user must change the input or the options
	Unavailable  Code = "unavailable"  // ask again
	Incompatible Code = "incompatible" // one side must be upgraded
)

// Empty is the request or the answer of a call that needs none.
type Empty struct{}

// A Content identifies a byte string by its SHA-256 hash.
type Content struct {
	Digest [32]byte `msgpack:"digest"`
	Size   int64    `msgpack:"size"`
}

// A Part is the piece of some content that starts at a multiple of [PartSize].
type Part struct {
	Of     Content `msgpack:"of"`
	Offset int64   `msgpack:"offset"`
	Data   []byte  `msgpack:"data"`
}
