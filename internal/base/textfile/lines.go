package textfile

import (
	"bufio"
	"bytes"
	"io"
)

// Lines is Stream for a reader of lines, which come without their endings. None is longer than MaxBytes.
func Lines(source io.Reader) (*bufio.Scanner, error) {
	text, err := Stream(source)
	if err != nil {
		return nil, err
	}
	scanner := bufio.NewScanner(text)
	scanner.Buffer(nil, MaxBytes)
	scanner.Split(cutLine)
	return scanner, nil
}

// cutLine knows the endings that Decode does.
func cutLine(data []byte, atEOF bool) (advance int, line []byte, err error) {
	for at, b := range data {
		if b != '\n' && b != '\r' && b != 0xc2 && b != 0xe2 {
			continue
		}
		rest := data[at:]
		for _, ending := range endings {
			if len(rest) >= len(ending) && string(rest[:len(ending)]) == ending {
				return at + len(ending), data[:at], nil
			} else if !atEOF && len(rest) < len(ending) && string(rest) == ending[:len(rest)] {
				return 0, nil, nil
			}
		}
	}
	if !atEOF || len(data) == 0 {
		return 0, nil, nil
	}
	// DOS ends a file with Ctrl-Z, and a wide text to which a byte was appended ends in a broken character.
	return len(data), data[:len(bytes.TrimRight(data, "\x00\x1a\ufffd"))], nil
}

// endings has each before those that start it.
var endings = []string{"\n", "\r\r\n", "\r\n", "\r", "\u0085", "\u2028", "\u2029"}
