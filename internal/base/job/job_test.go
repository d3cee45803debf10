package job

import (
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"testing"
)

func TestRefusalKeepsItsTextAndItsCause(t *testing.T) {
	err := fmt.Errorf("reading: %w", Refuse("line %d: %w", 3, io.EOF))
	if !errors.Is(err, ErrInput) || !errors.Is(err, io.EOF) || err.Error() != "reading: line 3: EOF" {
		t.Error(err)
	}
}

func TestFingerprintSeesEveryFieldButNamesSeedsAndLimits(t *testing.T) {
	ignored := []string{"Name", "Seed", "MaxCells", "Timeout"}
	for _, field := range reflect.VisibleFields(reflect.TypeFor[Spec]()) {
		var spec Spec
		switch value := reflect.ValueOf(&spec).Elem().FieldByIndex(field.Index); value.Kind() {
		case reflect.String:
			value.SetString("x")
		case reflect.Bool:
			value.SetBool(true)
		case reflect.Slice:
			value.Set(reflect.MakeSlice(field.Type, 1, 1))
		case reflect.Pointer:
			value.Set(reflect.New(field.Type.Elem()))
		default:
			value.Set(reflect.ValueOf(1).Convert(field.Type))
		}
		if same := spec.Fingerprint() == (Spec{}).Fingerprint(); same != slices.Contains(ignored, field.Name) {
			t.Errorf("%s leaves the fingerprint the same: %t", field.Name, same)
		}
	}
}

// State directories hold fingerprints, so this value is that of every release.
func TestFingerprintStaysAsStored(t *testing.T) {
	got := fmt.Sprintf("%x", Spec{Command: Solve, Source: []byte("x^2 = 2"), Roots: RealRoots}.Fingerprint())
	if got != "74304d79a89ce450588ae3c7d6bae49423d8b9c00524942bdec153d788b46cfe" {
		t.Error(got)
	}
}

func TestAJobThatShowsTravelsUnderACommandOfItsOwn(t *testing.T) {
	plain, showing := Spec{Command: Solve}, Spec{Command: Solve, Show: []string{"x"}}
	if sent := showing.AsSent(); sent.Command == Solve || sent.AsAsked().Command != Solve || sent.Fingerprint() != showing.Fingerprint() {
		t.Errorf("it is sent as %+v", sent)
	}
	if plain.AsSent().Fingerprint() != plain.Fingerprint() {
		t.Error("a plain job changes")
	}
}
