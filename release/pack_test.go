package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"testing"
	"testing/fstest"
	"time"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestArchivesIgnoreTheTimesAndModesOfACheckout(t *testing.T) {
	checkout := func(mode fs.FileMode, when time.Time) []member {
		return must(readMembers(fstest.MapFS{"b": {Data: []byte("2"), Mode: mode, ModTime: when}, "a": {Data: []byte("1")}}, "*"))
	}
	one, other := checkout(0o600, time.Now()), checkout(0o777, time.Unix(1e9, 0))
	if len(one) != 2 || !bytes.Equal(must(packTar("top", one)), must(packTar("top", other))) || !bytes.Equal(must(packZip("top", one)), must(packZip("top", other))) {
		t.Error("the archives differ")
	}
}

func TestTheProgramUnpacksAsOne(t *testing.T) {
	members := []member{{"resolvent", 0o755, []byte("program")}}
	check := func(name string, info fs.FileInfo, content io.Reader) {
		if got := string(must(io.ReadAll(content))); name != "top/resolvent" || info.Mode() != 0o755 || !info.ModTime().Equal(epoch) || got != "program" {
			t.Errorf("%s: %v holds %q", name, info, got)
		}
	}
	tarred := tar.NewReader(must(gzip.NewReader(bytes.NewReader(must(packTar("top", members))))))
	header := must(tarred.Next())
	check(header.Name, header.FileInfo(), tarred)
	packed := must(packZip("top", members))
	zipped := must(zip.NewReader(bytes.NewReader(packed), int64(len(packed)))).File[0]
	check(zipped.Name, zipped.FileInfo(), must(zipped.Open()))
}
