#include "textflag.h"

// A sum of products is lo + 2^52·hi. With digits below 2^50 and at most
// MaxDigits = 2^10 products, lo < 2^62 and hi < 2^58.

#define P Z31
#define INVERSE Z30
#define ZERO(z) VPXORQ z, z, z

// MAC adds Z24·b to lo and hi.
#define MAC(b, lo, hi) VPMADD52LUQ b, Z24, lo; VPMADD52HUQ b, Z24, hi

// DIVIDE replaces x by something congruent to x/2^52: with m = x/p mod 2^52, it
// is (x − m·p)/2^52, which lies in (−p, x/2^52].
#define DIVIDE(x) \
	ZERO(Z25); ZERO(Z26);        \
	VPMADD52LUQ INVERSE, x, Z25; \
	VPMADD52HUQ P, Z25, Z26;     \
	VPSRLQ      $52, x, x;       \
	VPSUBQ      Z26, x, x

// REDUCE stores the residue of (lo + 2^52·hi)/2^104.
#define REDUCE(lo, hi, to) \
	VPADDQ    P, hi, hi;  \
	DIVIDE(lo);           \
	VPADDQ    hi, lo, lo; \
	DIVIDE(lo);           \
	VPADDQ    P, lo, hi;  \
	VPMINUQ   hi, lo, lo; \
	VMOVDQU64 lo, to

// func interleaveIFMA(dst []uint64, rows [][]uint64)
TEXT ·interleaveIFMA(SB), NOSPLIT, $0-48
	MOVQ dst_base+0(FP), DI
	MOVQ rows_base+24(FP), R8
	MOVQ rows_len+32(FP), R9
	MOVQ 8(R8), DX
	XORQ AX, AX

points:
	MOVQ R8, BX
	MOVQ R9, CX

row:
	MOVQ (BX), SI
	PREFETCHT0 256(SI)(AX*8)
	VMOVDQU64 (SI)(AX*8), Z0
	VMOVDQU64 Z0, (DI)
	ADDQ $64, DI
	ADDQ $24, BX
	DECQ CX
	JNZ  row
	ADDQ $8, AX
	CMPQ AX, DX
	JB   points
	VZEROUPPER
	RET

// func dotsIFMA(dst, low, high *uint64, pairs []pair, stride, count int, both bool, p, inverse uint64)
TEXT ·dotsIFMA(SB), NOSPLIT, $0-88
	MOVQ         dst+0(FP), DI
	MOVQ         pairs_base+24(FP), R8
	MOVQ         pairs_len+32(FP), R9
	MOVQ         stride+48(FP), R14
	SHLQ         $3, R14
	MOVQ         count+56(FP), R10
	IMULQ        R14, R10
	VPBROADCASTQ p+72(FP), P
	VPBROADCASTQ inverse+80(FP), INVERSE
	MOVQ         low+8(FP), SI
	MOVQ         high+16(FP), DX
	ADDQ         R10, DX
	SUBQ         R14, DX                 // the last digit of high

pair:
	MOVQ 0(R8), AX
	MOVQ 8(R8), BX
	MOVQ 16(R8), R13
	MOVQ SI, R11
	MOVQ DX, R12
	LEAQ (SI)(R10*1), CX
	ZERO(Z0); ZERO(Z1); ZERO(Z2); ZERO(Z3)
	CMPB both+64(FP), $0
	JEQ  single

double:
	PREFETCHT1 (R11)(R13*8)
	PREFETCHT1 (R12)(R13*8)
	VMOVDQU64  (R11)(AX*8), Z24
	VMOVDQU64  (R12)(BX*8), Z16
	MAC(Z16, Z0, Z1)
	VMOVDQU64  (R11)(BX*8), Z24
	VMOVDQU64  (R12)(AX*8), Z16
	MAC(Z16, Z2, Z3)
	ADDQ       R14, R11
	SUBQ       R14, R12
	CMPQ       R11, CX
	JB         double
	VPADDQ     Z2, Z0, Z0
	VPADDQ     Z3, Z1, Z1
	JMP        store

single:
	PREFETCHT1 (R11)(R13*8)
	VMOVDQU64  (R11)(AX*8), Z24
	VMOVDQU64  (R12)(BX*8), Z16
	MAC(Z16, Z0, Z1)
	ADDQ       R14, R11
	SUBQ       R14, R12
	CMPQ       R11, CX
	JB         single

store:
	REDUCE(Z0, Z1, (DI))
	ADDQ $512, DI
	ADDQ $24, R8
	DECQ R9
	JNZ  pair
	VZEROUPPER
	RET

#define DIGIT_OF_A VMOVDQU64 (R12)(AX*8), Z24; ADDQ R14, R12
#define DIGIT_OF_B(z) VMOVDQU64 (R11)(BX*8), z; PREFETCHT1 (R11)(R10*8); ADDQ R14, R11

// func runsIFMA(dst *uint64, blocks [][]uint64, start, stride int, pairs []pair, p, inverse uint64)
//
// Z0–Z7 and Z8–Z15 are the halves of the eight output digits, and Z16–Z23 one
// block of b. With n blocks, block β of b meets block n−β of a in the digits i+j < 8,
// and block n−β−1 in the digits i+j ≥ 8: two triangles that make a square.
TEXT ·runsIFMA(SB), NOSPLIT, $0-88
	MOVQ         dst+0(FP), DI
	MOVQ         pairs_base+48(FP), R8
	MOVQ         pairs_len+56(FP), R9
	VPBROADCASTQ p+72(FP), P
	VPBROADCASTQ inverse+80(FP), INVERSE
	MOVQ         stride+40(FP), R14
	SHLQ         $3, R14

pair:
	MOVQ start+32(FP), CX
	MOVQ 0(R8), AX
	MOVQ 8(R8), BX
	MOVQ 16(R8), R10
	ADDQ CX, AX
	ADDQ CX, BX
	ADDQ CX, R10
	MOVQ blocks_base+8(FP), SI  // ascends through the blocks, for b
	MOVQ blocks_len+16(FP), CX
	LEAQ (CX)(CX*2), DX
	LEAQ -24(SI)(DX*8), DX      // descends, for a
	XORQ R13, R13               // the previous block of a
	ZERO(Z0); ZERO(Z1); ZERO(Z2); ZERO(Z3); ZERO(Z4); ZERO(Z5); ZERO(Z6); ZERO(Z7)
	ZERO(Z8); ZERO(Z9); ZERO(Z10); ZERO(Z11); ZERO(Z12); ZERO(Z13); ZERO(Z14); ZERO(Z15)

block:
	MOVQ (SI), R11
	DIGIT_OF_B(Z16)
	DIGIT_OF_B(Z17)
	DIGIT_OF_B(Z18)
	DIGIT_OF_B(Z19)
	DIGIT_OF_B(Z20)
	DIGIT_OF_B(Z21)
	DIGIT_OF_B(Z22)
	DIGIT_OF_B(Z23)
	TESTQ R13, R13
	JZ    upper
	MOVQ  R13, R12

	DIGIT_OF_A; MAC(Z16, Z0, Z8); MAC(Z17, Z1, Z9); MAC(Z18, Z2, Z10); MAC(Z19, Z3, Z11); MAC(Z20, Z4, Z12); MAC(Z21, Z5, Z13); MAC(Z22, Z6, Z14); MAC(Z23, Z7, Z15)
	DIGIT_OF_A; MAC(Z16, Z1, Z9); MAC(Z17, Z2, Z10); MAC(Z18, Z3, Z11); MAC(Z19, Z4, Z12); MAC(Z20, Z5, Z13); MAC(Z21, Z6, Z14); MAC(Z22, Z7, Z15)
	DIGIT_OF_A; MAC(Z16, Z2, Z10); MAC(Z17, Z3, Z11); MAC(Z18, Z4, Z12); MAC(Z19, Z5, Z13); MAC(Z20, Z6, Z14); MAC(Z21, Z7, Z15)
	DIGIT_OF_A; MAC(Z16, Z3, Z11); MAC(Z17, Z4, Z12); MAC(Z18, Z5, Z13); MAC(Z19, Z6, Z14); MAC(Z20, Z7, Z15)
	DIGIT_OF_A; MAC(Z16, Z4, Z12); MAC(Z17, Z5, Z13); MAC(Z18, Z6, Z14); MAC(Z19, Z7, Z15)
	DIGIT_OF_A; MAC(Z16, Z5, Z13); MAC(Z17, Z6, Z14); MAC(Z18, Z7, Z15)
	DIGIT_OF_A; MAC(Z16, Z6, Z14); MAC(Z17, Z7, Z15)
	DIGIT_OF_A; MAC(Z16, Z7, Z15)

upper:
	MOVQ (DX), R13
	LEAQ (R13)(R14*1), R12
	DIGIT_OF_A; MAC(Z23, Z0, Z8)
	DIGIT_OF_A; MAC(Z22, Z0, Z8); MAC(Z23, Z1, Z9)
	DIGIT_OF_A; MAC(Z21, Z0, Z8); MAC(Z22, Z1, Z9); MAC(Z23, Z2, Z10)
	DIGIT_OF_A; MAC(Z20, Z0, Z8); MAC(Z21, Z1, Z9); MAC(Z22, Z2, Z10); MAC(Z23, Z3, Z11)
	DIGIT_OF_A; MAC(Z19, Z0, Z8); MAC(Z20, Z1, Z9); MAC(Z21, Z2, Z10); MAC(Z22, Z3, Z11); MAC(Z23, Z4, Z12)
	DIGIT_OF_A; MAC(Z18, Z0, Z8); MAC(Z19, Z1, Z9); MAC(Z20, Z2, Z10); MAC(Z21, Z3, Z11); MAC(Z22, Z4, Z12); MAC(Z23, Z5, Z13)
	DIGIT_OF_A; MAC(Z17, Z0, Z8); MAC(Z18, Z1, Z9); MAC(Z19, Z2, Z10); MAC(Z20, Z3, Z11); MAC(Z21, Z4, Z12); MAC(Z22, Z5, Z13); MAC(Z23, Z6, Z14)

	ADDQ $24, SI
	SUBQ $24, DX
	DECQ CX
	JNZ  block

	REDUCE(Z0, Z8, 0(DI))
	REDUCE(Z1, Z9, 64(DI))
	REDUCE(Z2, Z10, 128(DI))
	REDUCE(Z3, Z11, 192(DI))
	REDUCE(Z4, Z12, 256(DI))
	REDUCE(Z5, Z13, 320(DI))
	REDUCE(Z6, Z14, 384(DI))
	REDUCE(Z7, Z15, 448(DI))
	ADDQ $512, DI
	ADDQ $24, R8
	DECQ R9
	JNZ  pair
	VZEROUPPER
	RET
