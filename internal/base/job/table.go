package job

// Tabulate solves a system with parameters at each row of a table. The job's other options are those of a row.
const Tabulate Command = "table"

// A Table holds the rows of such a job.
type Table struct {
	Name string `msgpack:"name"` // of its file, for messages
	// Text is the table as the user saved it. It is nil in a local job that reads its rows as they come.
	Text []byte `msgpack:"text"`
	// Common has assignments such as "a=1/2" that hold for every row.
	Common []string `msgpack:"common,omitempty"`
	// Stored says that the job's Source is no system but a result in its stored form, to be specialized.
	Stored bool `msgpack:"stored,omitempty"`
	// Labels lets the table of a stored result have columns that name no parameter.
	Labels bool `msgpack:"labels,omitempty"`
	// Format, if set, is the one in which the tasks write their rows. One process could not keep up with many.
	Format string `msgpack:"format,omitempty"`
}
