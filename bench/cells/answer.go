package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
)

// An answer is what the benchmark reads of resolvent's JSON. It has no cells if time ran out.
type answer struct {
	command    string
	Parameters []string
	Cells      []struct {
		Dimension, Degree   int
		Factors, Components []conjugates
	}
}

// conjugates are absolutely irreducible factors or components.
type conjugates struct{ Dimension, Degree, Multiplicity, Conjugates int }

func readAnswer(command, path string) (answer, error) {
	a := answer{command: command}
	data, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(data, &a)
	}
	if err == nil && len(a.Cells) == 0 {
		err = errors.New("the answer has no cells")
	}
	return a, err
}

// facts sums up the generic cell, as the scripts do for Singular.
func (a answer) facts() (facts []string) {
	generic := a.Cells[0]
	if a.command == "cases" {
		return []string{fmt.Sprint("dimension ", generic.Dimension, " solutions ", generic.Degree)}
	}
	for _, f := range generic.Factors {
		facts = append(facts, fmt.Sprint("degree ", f.Degree, " multiplicity ", f.Multiplicity, " conjugates ", f.Conjugates))
	}
	for _, c := range generic.Components {
		facts = append(facts, fmt.Sprint("dimension ", c.Dimension, " degree ", c.Degree, " conjugates ", c.Conjugates))
	}
	slices.Sort(facts)
	return facts
}

// headline counts the cells, or else the factors or components.
func (a answer) headline() string {
	if len(a.Cells) == 0 {
		return "–"
	}
	count, noun := len(a.Cells), "cell"
	if a.command != "cases" && len(a.Parameters) == 0 {
		count, noun = 0, map[string]string{"factor": "factor", "decompose": "component"}[a.command]
		for _, c := range slices.Concat(a.Cells[0].Factors, a.Cells[0].Components) {
			count += c.Conjugates
		}
	}
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprint(count, " ", noun)
}
