package rig

import (
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Damage flips a bit in a third of the files under dir, and cuts another third short.
func Damage(dir string, seed uint64) error {
	rng := rand.New(rand.NewPCG(seed, 0))
	return filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if os.IsNotExist(err) || err == nil && entry.IsDir() {
			return nil
		}
		data, err := os.ReadFile(path)
		if err != nil || len(data) == 0 {
			return err
		}
		switch at := rng.IntN(len(data)); rng.IntN(3) {
		case 0:
			data[at] ^= 1 << rng.IntN(8)
		case 1:
			data = data[:at]
		}
		return os.WriteFile(path, data, 0o600)
	})
}
