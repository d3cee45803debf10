package reader

import "github.com/resolvent/resolvent/internal/textfile"

// decode returns the text of a file. It may share the memory of data, so whatever
// outlives the reading takes a copy.
func decode(name string, data []byte) source {
	nothing := source{name: name}
	text, err := textfile.Decode(data)
	if err != nil {
		nothing.fail(0, "%v", err)
	}
	return source{name, text}
}
