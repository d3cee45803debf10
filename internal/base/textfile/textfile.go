// Package textfile reads text as editors, shells and spreadsheets save it: in UTF-8,
// UTF-16 or UTF-32, with or without a byte-order mark, and with any line ending.
// Bytes that are not UTF-8 are kept, since they do no harm in a comment.
package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unsafe"
)

// MaxBytes is the limit on what Decode takes. A caller need not read more than one
// byte past it.
const MaxBytes = 64 << 20

// lineEndings makes every line end in "\n". "\r\r\n" is what a second
// conversion to Windows line endings leaves.
var lineEndings = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u0085", "\n", "\u2028", "\n", "\u2029", "\n")

// Decode returns the text of a whole file, with lines that end in "\n". It may share
// the memory of data, which must not change while the text is in use.
func Decode(data []byte) (text string, err error) {
	if len(data) > MaxBytes {
		return "", errors.New("the input is past the limit of 64 MiB")
	}
	if err := refuseOtherKinds(data); err != nil {
		return "", err
	}
	if wide, unit := wideEncoding(data); wide != nil {
		// A Unix tool may have appended a newline of one byte.
		if rest := len(data) % unit; rest > 0 && len(bytes.TrimSpace(data[len(data)-rest:])) == 0 {
			data = data[:len(data)-rest]
		}
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return "", fmt.Errorf("the input cannot be decoded (%v): save it as UTF-8", err)
		}
	}
	text = unsafe.String(unsafe.SliceData(data), len(data))
	text = strings.TrimRight(strings.TrimPrefix(text, "\ufeff"), "\x00\x1a") // DOS ends a file with Ctrl-Z
	for _, ending := range []string{"\r", "\u0085", "\u2028", "\u2029"} {
		if strings.Contains(text, ending) {
			return lineEndings.Replace(text), nil
		}
	}
	return text, nil
}

// Stream is for a file of any length. It converts the encoding, and leaves the line endings.
func Stream(source io.Reader) (io.Reader, error) {
	text := bufio.NewReader(source)
	_, _ = text.Peek(4)                                   // a failure shows again on reading
	head, _ := text.Peek(min(text.Buffered(), headBytes)) // a pipe may be slow to give more
	if err := refuseOtherKinds(head); err != nil {
		return nil, err
	}
	if wide, _ := wideEncoding(head); wide != nil {
		text = bufio.NewReader(wide.NewDecoder().Reader(text))
	}
	for {
		if first, _, err := text.ReadRune(); err != nil {
			return text, nil
		} else if first != '\ufeff' {
			return text, text.UnreadRune()
		}
	}
}
