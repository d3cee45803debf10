package job

// Need says whether a job of Solve wants the resolution beside the counts and the listed solutions.
type Need string

const (
	WholeResolution Need = ""
	NoResolution    Need = "none"
	// ShortResolution lets a plan leave out one that is long and slow to get. It is only a hint, so
	// an older coordinator may overlook it.
	ShortResolution Need = "short"
	// OnlyBoxes is NoResolution, but tries floating point however cheap the resolution would be. It is for tests.
	OnlyBoxes Need = "boxes"
)

// LeavesOut reports whether the answer must have no resolution.
func (n Need) LeavesOut() bool { return n == NoResolution || n == OnlyBoxes }
