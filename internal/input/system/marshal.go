package system

import (
	"encoding/binary"
	"math/big"
)

// The encoding is the magic text and a version, then the fields of a System in
// order. Every number is a varint, a list follows its length, and an operand
// is stored as its distance from the instruction that reads it.
const (
	magic   = "SLP"
	version = 1
)

// MarshalBinary returns the system in a compact form that depends on nothing
// else, and that every later release reads.
func (s *System) MarshalBinary() ([]byte, error) {
	data := s.appendHeader(append(append(make([]byte, 0, 4*len(s.Program)+64), magic...), version))
	data = appendList(data, s.Constants, appendRational)
	data = binary.AppendUvarint(data, uint64(len(s.Program)))
	for n, in := range s.Program {
		data = appendInstruction(data, Node(n), in)
	}
	data = appendList(data, s.Lets, func(data []byte, let Let) []byte {
		return appendNode(appendText(data, let.Name), let.Node)
	})
	data = appendList(data, s.Equations, appendNode)
	data = appendList(data, s.Inequations, appendNode)
	return appendList(data, s.Signs, func(data []byte, sign Sign) []byte {
		return appendFlagged(data, uint64(sign.Node), sign.Strict)
	}), nil
}

func (s *System) appendHeader(data []byte) []byte {
	data = appendList(data, s.Variables, appendText)
	data = appendList(data, s.Parameters, appendText)
	data = binary.AppendUvarint(data, s.Characteristic)
	if s.Wide != nil {
		data = appendInteger(data, s.Wide)
	}
	return data
}

const opBits = 3

func appendInstruction(data []byte, at Node, in Instruction) []byte {
	if in.Op.operands() > 0 {
		in.A = at - in.A
	}
	data = binary.AppendUvarint(data, uint64(in.A)<<opBits|uint64(in.Op))
	switch {
	case in.Op == Pow:
		return appendNode(data, in.B)
	case in.Op.operands() > 1:
		return appendNode(data, at-in.B)
	}
	return data
}

func appendList[T any](data []byte, list []T, appendItem func([]byte, T) []byte) []byte {
	data = binary.AppendUvarint(data, uint64(len(list)))
	for _, item := range list {
		data = appendItem(data, item)
	}
	return data
}

func appendNode(data []byte, n Node) []byte { return binary.AppendUvarint(data, uint64(n)) }

func appendText(data []byte, text string) []byte {
	return append(binary.AppendUvarint(data, uint64(len(text))), text...)
}

func appendFlagged(data []byte, n uint64, flag bool) []byte {
	if flag {
		return binary.AppendUvarint(data, 2*n+1)
	}
	return binary.AppendUvarint(data, 2*n)
}

func appendInteger(data []byte, x *big.Int) []byte {
	size := (x.BitLen() + 7) / 8
	data = append(appendFlagged(data, uint64(size), x.Sign() < 0), make([]byte, size)...)
	x.FillBytes(data[len(data)-size:])
	return data
}

// appendRational writes the denominator of an integer as zero, in one byte.
func appendRational(data []byte, c *big.Rat) []byte {
	data = appendInteger(data, c.Num())
	if c.IsInt() {
		return append(data, 0)
	}
	return appendInteger(data, c.Denom())
}
