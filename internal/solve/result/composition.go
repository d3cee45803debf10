package result

// A Composition writes each equation, up to a constant factor, as one of Outer at the values of Inner.
type Composition struct {
	Names []string `msgpack:"names"` // one for each of Inner
	Inner []string `msgpack:"inner"` // as the user wrote them
	Outer []string `msgpack:"outer"` // polynomials in the Names, primitive over the rationals and monic over F_p
}
