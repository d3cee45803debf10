package reader

import (
	"bytes"
	"strings"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// lineEndings makes every line end in "\n". "\r\r\n" is what a second
// conversion to Windows line endings leaves.
var lineEndings = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u0085", "\n", "\u2028", "\n", "\u2029", "\n")

// decode returns the text of a file. Bytes that are not UTF-8 are kept, since
// they do no harm in a comment. The text may share the memory of data, so whatever
// outlives the reading takes a copy.
func decode(name string, data []byte) source {
	nothing := source{name: name}
	if len(data) > MaxBytes {
		nothing.fail(0, "the input is past the limit of 64 MiB")
	}
	if wide, unit := WideEncoding(data); wide != nil {
		// A Unix tool may have appended a newline of one byte.
		if rest := len(data) % unit; rest > 0 && len(bytes.TrimSpace(data[len(data)-rest:])) == 0 {
			data = data[:len(data)-rest]
		}
		var err error
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			nothing.fail(0, "the input cannot be decoded (%v): save it as UTF-8", err)
		}
	}
	for magic, kind := range notText {
		if bytes.HasPrefix(data, []byte(magic)) {
			nothing.fail(0, "the input is %s: give the system as plain text", kind)
		}
	}
	text := strings.TrimRight(strings.TrimPrefix(unsafe.String(unsafe.SliceData(data), len(data)), "\ufeff"), "\x00\x1a") // DOS ends a file with Ctrl-Z
	if strings.Contains(text, "\r") || strings.Contains(text, "\u0085") || strings.Contains(text, "\xe2\x80") {
		text = lineEndings.Replace(text)
	}
	return source{name, text}
}

var notText = map[string]string{
	"\x1f\x8b":   "compressed with gzip",
	"PK\x03\x04": "a zip archive or an office document",
	"%PDF-":      "a PDF document",
	`{\rtf`:      "a rich text document",
}

// WideEncoding recognises UTF-16 and UTF-32, by their byte-order marks or else
// by where the zero bytes fall. It also returns the size of a code unit.
func WideEncoding(data []byte) (encoding.Encoding, int) {
	if len(data) < 2 {
		return nil, 1
	}
	var zeros [4]int
	head := bytes.TrimRight(data[:min(len(data), 1024)], "\x00")
	for i, b := range head {
		if b == 0 {
			zeros[i%4]++
		}
	}
	even, odd, many := zeros[0]+zeros[2], zeros[1]+zeros[3], len(head)/8
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\x00\x00"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case starts("\xff\xfe\x00\x00") || zeros[2] > many && zeros[3] > many:
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case starts("\xff\xfe"), odd > many && !starts("\xfe\xff"):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2
	case starts("\xfe\xff") || even > many:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2
	}
	return nil, 1
}
