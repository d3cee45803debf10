package kinds

import (
	"context"

	"github.com/resolvent/resolvent/internal/base/chance"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/base/wire"
	"github.com/resolvent/resolvent/internal/geometry/critical"
)

// Stratify splits a variety into the strata on which sample looks for points. Its argument is a
// seed, and its inputs are the system and a critical.Cut.
var Stratify = define("stratify/1", func(ctx context.Context, env task.Env, seed uint64, inputs []*task.Blob) ([]critical.Stratum, error) {
	s, err := firstSystem(env, inputs, 2)
	if err != nil {
		return nil, err
	}
	cut, err := wire.Decode[critical.Cut](inputs[1].Bytes())
	if err != nil {
		return nil, err
	}
	ctx = chance.With(ctx, seed)
	set, err := task.Shared(env.Cache, task.Key{Name: "real set", Source: inputs[0].Digest()}, decodedSize(inputs[0]), func() (*critical.Set, error) {
		return critical.NewSet(ctx, s)
	})
	if err != nil {
		return nil, err
	}
	return set.Strata(ctx, cut)
})
