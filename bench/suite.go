package main

// A suite is one table: on each system, the subject against the fastest of the
// baselines or, if there are none, against the size of its answer.
type suite struct {
	name      string
	title     string
	systems   []string
	subject   contender
	baselines []contender
}

// A contender is a way to solve a system.
type contender struct {
	label      string
	msolve     bool
	pari       bool
	basis      bool   // it writes the grevlex basis in msolve's layout, and solves nothing
	field      string // if set, the only one over which it takes part
	prime      string // if set, it takes the system modulo this one in place of its own
	flags      string
	godebug    string
	otherBuild bool // the one that -against names
}

var (
	exact      = contender{label: "resolvent", flags: "--roots none"}
	realRoots  = contender{label: "resolvent", flags: "--roots real"}
	speedCases = []string{"cyclic-7", "dense-8", "dense-9", "eco-11", "eco-12", "katsura-10", "katsura-11", "noon-6", "reimer-6"}
)

var deformedCases = []string{"pham-4", "pham-5", "pham-6", "porous-6", "porous-8", "porous-9", "genreimer-3", "genreimer-4", "genreimer-5"}

var basisCases = []string{
	"noon-9-mod-1073741827", "reimer-8-mod-1073741827", "cyclic-9-mod-1073741827", "katsura-13-mod-1073741827", "eco-14-mod-1073741827",
	"cyclic-8", "eco-12", "katsura-11", "noon-8", "reimer-7",
}

// forced runs resolvent with each of the methods.
func forced(methods ...string) (contenders []contender) {
	for _, method := range methods {
		contenders = append(contenders, contender{label: method, flags: exact.flags + " --method " + method})
	}
	return contenders
}

// msolveModes runs msolve in its default mode, and lifting its matrix.
func msolveModes(flags string) []contender {
	return []contender{
		{label: "msolve", msolve: true, flags: flags},
		{label: "msolve -L 1", msolve: true, flags: flags + " -L 1"},
	}
}

var suites = []suite{
	{"speed", "Exact resolution over Q", speedCases, exact, msolveModes("-P 2")},
	{"long", "A long run", []string{"katsura-12"}, exact, msolveModes("-P 2")},
	{"growth", "Growth with the size of the answer",
		[]string{"katsura-9", "katsura-10", "katsura-11", "katsura-12", "katsura-13"}, exact, nil},
	{"shapes", "Sparse systems, and higher or mixed degrees",
		[]string{"cubics-5", "genreimer-5", "ladder-6", "pham-6", "porous-10"}, exact, msolveModes("-P 2")},
	{"prime", "One prime",
		[]string{"katsura-12-mod-1073741827", "eco-12-mod-1073741827", "noon-7-mod-1073741827", "dense-11-mod-1073741827"},
		exact, []contender{{label: "msolve -l 44", msolve: true, flags: "-P 2 -l 44"}}},
	{"wide", "A prime of 50 bits against wide ones, with the points in the field", []string{"katsura-10-mod-1125899906842597", "katsura-12-mod-1125899906842597"},
		contender{label: "resolvent"}, []contender{{label: "modulo 2^255 − 19", prime: "57896044618658097711785492504343953926634992332820282019728792003956564819949"}}},
	{"avx2", "With resolvent's AVX-512 switched off", speedCases,
		contender{label: "resolvent", flags: exact.flags, godebug: "cpu.avx512f=off"}, msolveModes("-P 2")},
	{"threads", "Several threads against one", []string{"katsura-11", "eco-12"},
		exact, []contender{{label: "one thread", flags: exact.flags + " --threads 1"}}},
	{"auto", "The automatic choice against the better forced method", speedCases, exact, forced("primes", "padic")},
	{"composed", "Symmetric systems, expanded", []string{"symmetric-3", "symcubics-3", "symmetric-4"}, exact, msolveModes("-P 2")},
	{"compose", "Composition against Gröbner bases", []string{"symcubics-3", "symmetric-4", "symcubics-4"}, exact, forced("primes", "padic")},
	{"homotopy", "The homotopy against Gröbner bases", deformedCases, forced("homotopy")[0], forced("primes", "padic")},
	{"ramified", "Ramified fibers against Gröbner bases", deformedCases, forced("ramified")[0], forced("primes", "padic")},
	{"methods", "The automatic choice against the best forced method", deformedCases, exact, forced("primes", "padic", "ramified", "homotopy")},
	{"roots", "Real solutions at 64 bits", []string{"katsura-10", "katsura-11", "eco-11", "noon-6", "dense-8"},
		realRoots, msolveModes("-p 64")},
	{"complex", "Real solutions against all complex ones", []string{"katsura-11"},
		realRoots, []contender{{label: "complex", flags: "--roots complex"}}},
	{"bases", "Reduced grevlex bases", basisCases, contender{label: "resolvent", basis: true, flags: "--format msolve"},
		[]contender{ // its fastest linear algebra for each field
			{label: "msolve -l 44", msolve: true, basis: true, field: "F_p", flags: "-g 2 -l 44"},
			{label: "msolve", msolve: true, basis: true, field: "Q", flags: "-g 2"}}},
	{"cliffs", "Plain inputs unlike the classic families", []string{"circle-140", "univariate-3000", "univariate-8000-mod-1073741827", "linear-200",
		"fields-9-mod-31", "uncollected-20000", "power-10000", "fractions-2000", "constant-4194304"}, exact, msolveModes("-P 2")},
	{"mimc", "Nested cubes, with their roots in the field", []string{"mimc-9-mod-18446744073709551557", "mimc-10-mod-18446744073709551557"},
		realRoots, []contender{{label: "polrootsmod", pari: true}}},
	{"small", "A small system, start-up included", []string{"katsura-6"}, exact, msolveModes("-P 2")},
}
