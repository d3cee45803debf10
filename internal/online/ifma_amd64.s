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

// func scatterIFMA(dst, src []uint64, stride int)
TEXT ·scatterIFMA(SB), NOSPLIT, $0-56
	MOVQ dst_base+0(FP), DI
	MOVQ src_base+24(FP), SI
	MOVQ src_len+32(FP), CX
	MOVQ stride+48(FP), DX

next:
	VMOVDQU64 (SI), Z0
	VMOVDQU64 Z0, (DI)
	ADDQ      $64, SI
	LEAQ      (DI)(DX*8), DI
	SUBQ      $8, CX
	JG        next
	VZEROUPPER
	RET

// func dotsIFMA(dst, low, high *uint64, pairs []pair, count int, both bool, p, inverse uint64)
TEXT ·dotsIFMA(SB), NOSPLIT, $0-80
	MOVQ         dst+0(FP), DI
	MOVQ         pairs_base+24(FP), R8
	MOVQ         pairs_len+32(FP), R9
	MOVQ         count+48(FP), R10
	SHLQ         $6, R10
	VPBROADCASTQ p+64(FP), P
	VPBROADCASTQ inverse+72(FP), INVERSE
	MOVQ         low+8(FP), SI
	MOVQ         high+16(FP), DX
	LEAQ         -64(DX)(R10*1), DX      // the last digit of high

pair:
	MOVQ 0(R8), AX
	MOVQ 8(R8), BX
	MOVQ 16(R8), R13
	MOVQ SI, R11
	MOVQ DX, R12
	LEAQ (SI)(R10*1), CX
	ZERO(Z0); ZERO(Z1); ZERO(Z2); ZERO(Z3)
	CMPB both+56(FP), $0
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
	ADDQ       $64, R11
	SUBQ       $64, R12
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
	ADDQ       $64, R11
	SUBQ       $64, R12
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

// func runsIFMA(dst *uint64, blocks [][]uint64, start int, pairs []pair, p, inverse uint64)
//
// Z0–Z7 and Z8–Z15 are the halves of the eight output digits, and Z16–Z23 one
// run of b. With n blocks, run β of b meets run n−β of a in the digits i+j < 8,
// and run n−β−1 in the digits i+j ≥ 8: two triangles that make a square.
TEXT ·runsIFMA(SB), NOSPLIT, $0-80
	MOVQ         dst+0(FP), DI
	MOVQ         pairs_base+40(FP), R8
	MOVQ         pairs_len+48(FP), R9
	VPBROADCASTQ p+64(FP), P
	VPBROADCASTQ inverse+72(FP), INVERSE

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
	XORQ R13, R13               // the previous run of a
	ZERO(Z0); ZERO(Z1); ZERO(Z2); ZERO(Z3); ZERO(Z4); ZERO(Z5); ZERO(Z6); ZERO(Z7)
	ZERO(Z8); ZERO(Z9); ZERO(Z10); ZERO(Z11); ZERO(Z12); ZERO(Z13); ZERO(Z14); ZERO(Z15)

block:
	MOVQ (SI), R11
	LEAQ (R11)(R10*8), R12
	LEAQ (R11)(BX*8), R11
	VMOVDQU64 0(R11), Z16; PREFETCHT1 0(R12)
	VMOVDQU64 64(R11), Z17; PREFETCHT1 64(R12)
	VMOVDQU64 128(R11), Z18; PREFETCHT1 128(R12)
	VMOVDQU64 192(R11), Z19; PREFETCHT1 192(R12)
	VMOVDQU64 256(R11), Z20; PREFETCHT1 256(R12)
	VMOVDQU64 320(R11), Z21; PREFETCHT1 320(R12)
	VMOVDQU64 384(R11), Z22; PREFETCHT1 384(R12)
	VMOVDQU64 448(R11), Z23; PREFETCHT1 448(R12)
	TESTQ R13, R13
	JZ    upper

	VMOVDQU64 0(R13), Z24
	MAC(Z16, Z0, Z8); MAC(Z17, Z1, Z9); MAC(Z18, Z2, Z10); MAC(Z19, Z3, Z11); MAC(Z20, Z4, Z12); MAC(Z21, Z5, Z13); MAC(Z22, Z6, Z14); MAC(Z23, Z7, Z15)
	VMOVDQU64 64(R13), Z24
	MAC(Z16, Z1, Z9); MAC(Z17, Z2, Z10); MAC(Z18, Z3, Z11); MAC(Z19, Z4, Z12); MAC(Z20, Z5, Z13); MAC(Z21, Z6, Z14); MAC(Z22, Z7, Z15)
	VMOVDQU64 128(R13), Z24
	MAC(Z16, Z2, Z10); MAC(Z17, Z3, Z11); MAC(Z18, Z4, Z12); MAC(Z19, Z5, Z13); MAC(Z20, Z6, Z14); MAC(Z21, Z7, Z15)
	VMOVDQU64 192(R13), Z24
	MAC(Z16, Z3, Z11); MAC(Z17, Z4, Z12); MAC(Z18, Z5, Z13); MAC(Z19, Z6, Z14); MAC(Z20, Z7, Z15)
	VMOVDQU64 256(R13), Z24
	MAC(Z16, Z4, Z12); MAC(Z17, Z5, Z13); MAC(Z18, Z6, Z14); MAC(Z19, Z7, Z15)
	VMOVDQU64 320(R13), Z24
	MAC(Z16, Z5, Z13); MAC(Z17, Z6, Z14); MAC(Z18, Z7, Z15)
	VMOVDQU64 384(R13), Z24
	MAC(Z16, Z6, Z14); MAC(Z17, Z7, Z15)
	VMOVDQU64 448(R13), Z24
	MAC(Z16, Z7, Z15)

upper:
	MOVQ (DX), R13
	LEAQ (R13)(AX*8), R13
	VMOVDQU64 64(R13), Z24
	MAC(Z23, Z0, Z8)
	VMOVDQU64 128(R13), Z24
	MAC(Z22, Z0, Z8); MAC(Z23, Z1, Z9)
	VMOVDQU64 192(R13), Z24
	MAC(Z21, Z0, Z8); MAC(Z22, Z1, Z9); MAC(Z23, Z2, Z10)
	VMOVDQU64 256(R13), Z24
	MAC(Z20, Z0, Z8); MAC(Z21, Z1, Z9); MAC(Z22, Z2, Z10); MAC(Z23, Z3, Z11)
	VMOVDQU64 320(R13), Z24
	MAC(Z19, Z0, Z8); MAC(Z20, Z1, Z9); MAC(Z21, Z2, Z10); MAC(Z22, Z3, Z11); MAC(Z23, Z4, Z12)
	VMOVDQU64 384(R13), Z24
	MAC(Z18, Z0, Z8); MAC(Z19, Z1, Z9); MAC(Z20, Z2, Z10); MAC(Z21, Z3, Z11); MAC(Z22, Z4, Z12); MAC(Z23, Z5, Z13)
	VMOVDQU64 448(R13), Z24
	MAC(Z17, Z0, Z8); MAC(Z18, Z1, Z9); MAC(Z19, Z2, Z10); MAC(Z20, Z3, Z11); MAC(Z21, Z4, Z12); MAC(Z22, Z5, Z13); MAC(Z23, Z6, Z14)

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
