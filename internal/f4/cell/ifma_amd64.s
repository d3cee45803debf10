#include "go_asm.h"
#include "textflag.h"

#define P Z31
#define INVERSE Z30
#define CEILING Z29

// MONTGOMERY adds (lo − q·p)/2^52 to hi, for the q below 2^52 that makes the
// division exact. The low digit cancels, so only high digits are formed.
#define MONTGOMERY(lo, hi, q, t) \
	VPXORQ      q, q, q;        \
	VPXORQ      t, t, t;        \
	VPMADD52LUQ lo, INVERSE, q; \
	VPSRLQ      $52, lo, lo;    \
	VPMADD52HUQ q, P, t;        \
	VPADDQ      lo, hi, hi;     \
	VPSUBQ      t, hi, hi

// func takeIFMA(s *Sums, cells []uint64, positions []uint32, terms []Term, scale *[2]vector) int
TEXT ·takeIFMA(SB), NOSPLIT, $0-96
	MOVQ      s+0(FP), AX
	MOVQ      Sums_unit(AX), BX
	VMOVDQU64 constants_p(BX), P
	VMOVDQU64 constants_inverse(BX), INVERSE
	MOVQ      scale+80(FP), BX
	VMOVDQU64 (BX), Z28
	VMOVDQU64 64(BX), Z27
	VPXORQ    Z26, Z26, Z26
	MOVQ      Sums_words(AX), R8
	MOVQ      Sums_width(AX), R9
	SHLQ      $3, R9
	MOVQ      cells_base+8(FP), DI
	MOVQ      positions_base+32(FP), R10
	MOVQ      terms_base+56(FP), SI
	MOVQ      terms_len+64(FP), CX
	XORL      R11, R11
	JMP       next

cell:
	MOVL   4(SI), DX
	IMULQ  R9, DX
	ADDQ   R8, DX
	XORL   BX, BX
	VPXORQ Z6, Z6, Z6

	// The two digits times their scales come to less than 2p·2^52, so the
	// quotient lies between −p and 2p.
digits:
	VMOVDQU64   (DX)(BX*1), Z0
	VMOVDQU64   Z26, (DX)(BX*1)
	VPSRLQ      $52, Z0, Z1
	VPXORQ      Z2, Z2, Z2
	VPXORQ      Z3, Z3, Z3
	VPMADD52LUQ Z0, Z28, Z2
	VPMADD52HUQ Z0, Z28, Z3
	VPMADD52LUQ Z1, Z27, Z2
	VPMADD52HUQ Z1, Z27, Z3
	MONTGOMERY(Z2, Z3, Z4, Z5)
	VPADDQ      P, Z3, Z4
	VPMINUQ     Z4, Z3, Z3
	VPSUBQ      P, Z3, Z4
	VPMINUQ     Z4, Z3, Z3
	VMOVDQU64   Z3, (DI)(BX*1)
	VPORQ       Z3, Z6, Z6
	ADDQ        $64, BX
	CMPQ        BX, R9
	JB          digits

	VPTESTMQ Z6, Z6, K1
	KORTESTB K1, K1
	JZ       skip
	MOVL     (SI), DX
	MOVL     DX, (R10)(R11*4)
	INCQ     R11
	ADDQ     R9, DI

skip:
	ADDQ $8, SI

next:
	DECQ CX
	JGE  cell
	MOVQ R11, ret+88(FP)
	VZEROUPPER
	RET

// Three terms are served at once. A term has a low and a high accumulator for
// each vector of its cell: Z0–Z7, Z8–Z15 and Z16–Z23. Z24–Z27 hold an operand
// and Z28 a coefficient. EACHn applies op to the first n vectors of a term.
#define EACH1(op, a, b, c, d, e, f, h, i) op(0, Z24, a, b)
#define EACH2(op, a, b, c, d, e, f, h, i) op(0, Z24, a, b); op(64, Z25, c, d)
#define EACH3(op, a, b, c, d, e, f, h, i) op(0, Z24, a, b); op(64, Z25, c, d); op(128, Z26, e, f)
#define EACH4(op, a, b, c, d, e, f, h, i) op(0, Z24, a, b); op(64, Z25, c, d); op(128, Z26, e, f); op(192, Z27, h, i)
#define FIRST(each, op) each(op, Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z7)
#define SECOND(each, op) each(op, Z8, Z9, Z10, Z11, Z12, Z13, Z14, Z15)
#define THIRD(each, op) each(op, Z16, Z17, Z18, Z19, Z20, Z21, Z22, Z23)

// Starting hi at p keeps it positive through MONTGOMERY.
#define START(at, x, lo, hi) VPXORQ lo, lo, lo; VMOVDQA64 P, hi
#define OPERAND(at, x, lo, hi) VMOVDQU64 at(DI), x
#define MULTIPLY(at, x, lo, hi) VPMADD52LUQ x, Z28, lo; VPMADD52HUQ x, Z28, hi
#define FETCH(at, x, lo, hi) PREFETCHT0 at(DX)

// 64 products of residues add less than 2^55 to a sum, so one conditional
// subtraction brings it back below the ceiling.
#define FINISH(at, x, lo, hi) \
	MONTGOMERY(lo, hi, x, Z28); \
	VPADDQ    at(DX), hi, hi;   \
	VPSUBQ    CEILING, hi, lo;  \
	VPMINUQ   lo, hi, hi;       \
	VMOVDQU64 hi, at(DX)

// The coefficient of row DX: one word for all lanes, or a word for each.
#define ROW_SHARED MOVLQZX Sums_rows(AX)(BX*4), DX
#define ROW_APART MOVLQZX Sums_rows(AX)(BX*4), DX; SHLQ $3, DX
#define SHARED(column) VPBROADCASTQ (column)(DX*8), Z28
#define APART(column) VMOVDQU64 (column)(DX*8), Z28

// TERM points DX at term n, or at the first if fewer are left.
#define TERM(n) LEAQ (8*n)(SI), DX; CMPQ CX, $n; CMOVQLE SI, DX
#define COLUMN(to) MOVLQZX (DX), to; IMULQ R13, to; ADDQ R12, to
#define CELL(term, size) MOVLQZX term, DX; IMUL3Q $size, DX, DX; ADDQ R11, DX

#define SUBTRACT(each, size, row, coefficient, terms, rows) \
terms:                                                   \
	MOVQ SI, DX; COLUMN(R8); CELL(4(DX), size); FIRST(each, FETCH);  \
	TERM(1); COLUMN(R9); CELL(4(DX), size); FIRST(each, FETCH);      \
	TERM(2); COLUMN(R10); CELL(4(DX), size); FIRST(each, FETCH);     \
	FIRST(each, START); SECOND(each, START); THIRD(each, START); \
	MOVQ Sums_operands(AX), DI;                          \
	XORL BX, BX;                                         \
	PCALIGN $32;                                         \
rows:                                                    \
	row;                                                 \
	FIRST(each, OPERAND);                                \
	coefficient(R8); FIRST(each, MULTIPLY);              \
	coefficient(R9); SECOND(each, MULTIPLY);             \
	coefficient(R10); THIRD(each, MULTIPLY);             \
	ADDQ $size, DI;                                      \
	INCQ BX;                                             \
	CMPQ BX, R15;                                        \
	JB   rows;                                           \
	CELL(4(SI), size); FIRST(each, FINISH);              \
	DECQ CX; JZ done;                                    \
	CELL(12(SI), size); SECOND(each, FINISH);            \
	DECQ CX; JZ done;                                    \
	CELL(20(SI), size); THIRD(each, FINISH);             \
	ADDQ $24, SI;                                        \
	DECQ CX; JNZ terms;                                  \
	JMP  done

// func subtractIFMA(s *Sums, terms []Term, block *uint64, stride int)
TEXT ·subtractIFMA(SB), NOSPLIT, $0-48
	MOVQ      s+0(FP), AX
	MOVQ      terms_base+8(FP), SI
	MOVQ      terms_len+16(FP), CX
	MOVQ      block+32(FP), R12
	MOVQ      stride+40(FP), R13
	MOVQ      Sums_words(AX), R11
	MOVQ      Sums_picked(AX), R15
	MOVQ      Sums_width(AX), DX
	MOVQ      Sums_unit(AX), BX
	VMOVDQU64 constants_p(BX), P
	VMOVDQU64 constants_inverse(BX), INVERSE
	VMOVDQU64 constants_ceiling(BX), CEILING
	CMPQ      Unit_primes(BX), $1
	JNE       apart
	CMPQ      DX, $16
	JB        shared1
	JE        shared2
	CMPQ      DX, $24
	JE        shared3
	SUBTRACT(EACH4, 256, ROW_SHARED, SHARED, shared4, sharedRows4)
	SUBTRACT(EACH3, 192, ROW_SHARED, SHARED, shared3, sharedRows3)
	SUBTRACT(EACH2, 128, ROW_SHARED, SHARED, shared2, sharedRows2)
	SUBTRACT(EACH1, 64, ROW_SHARED, SHARED, shared1, sharedRows1)

apart:
	CMPQ DX, $16
	JB   apart1
	JE   apart2
	CMPQ DX, $24
	JE   apart3
	SUBTRACT(EACH4, 256, ROW_APART, APART, apart4, apartRows4)
	SUBTRACT(EACH3, 192, ROW_APART, APART, apart3, apartRows3)
	SUBTRACT(EACH2, 128, ROW_APART, APART, apart2, apartRows2)
	SUBTRACT(EACH1, 64, ROW_APART, APART, apart1, apartRows1)

done:
	VZEROUPPER
	RET
