#include "textflag.h"

// A product x < 2^100 is split exactly by two fused multiply-adds:
//	h = x + 2^103                  has 2^51 as its last place, and
//	l = x + (2^103 + 3·2^51 − h)   lies in [2^52, 2^53), with 1 as its last place.
// Each stays within one binade, so adding up their bits as integers, less those
// of the offsets, gives H and a signed L with Σ x = 2^51·H + L. For at most 2^10
// products, H ≤ 2^59 and |L| ≤ 2^60.

#define HIGH Y15
#define SHIFTED Y14

DATA split<>+0(SB)/8, $0x4660000000000000  // 2^103
DATA split<>+8(SB)/8, $0x4660000000000003  // 2^103 + 3·2^51
DATA split<>+16(SB)/8, $0x4338000000000000 // 3·2^51
DATA split<>+24(SB)/8, $0x4330000000000000 // 2^52
GLOBL split<>(SB), RODATA|NOPTR, $32

#define MAC(a, b, lo, hi) \
	VMOVUPD     a, Y4;           \
	VMOVUPD     b, Y5;           \
	VMOVAPD     HIGH, Y6;        \
	VFMADD231PD Y4, Y5, Y6;      \
	VSUBPD      Y6, SHIFTED, Y7; \
	VFMADD231PD Y4, Y5, Y7;      \
	VPADDQ      Y6, hi, hi;      \
	VPADDQ      Y7, lo, lo

// LIMBS stores bits 0–25, 26–73 and 74–109 of the sum. The accumulators start
// with 2^61 moved from hi to lo, so that lo is positive.
#define LIMBS(lo, hi, at) \
	VPSRLQ  $51, lo, Y4;     \
	VPADDQ  Y4, hi, hi;      \
	VPSLLQ  $38, lo, Y4;     \
	VPSRLQ  $38, Y4, Y4;     \
	VMOVDQU Y4, at(DI);      \
	VPSLLQ  $13, lo, lo;     \
	VPSRLQ  $39, lo, lo;     \
	VPSLLQ  $41, hi, Y4;     \
	VPSRLQ  $16, Y4, Y4;     \
	VPOR    Y4, lo, lo;      \
	VMOVDQU lo, 512+at(DI);  \
	VPSRLQ  $23, hi, hi;     \
	VMOVDQU hi, 1024+at(DI)

// func interleaveAVX2(dst []uint64, rows [][]uint64)
TEXT ·interleaveAVX2(SB), NOSPLIT, $0-48
	MOVQ dst_base+0(FP), DI
	MOVQ rows_base+24(FP), R8
	MOVQ rows_len+32(FP), R9
	MOVQ 8(R8), DX
	XORQ AX, AX
	VBROADCASTSD split<>+24(SB), Y2

points:
	MOVQ R8, BX
	MOVQ R9, CX

row:
	MOVQ (BX), SI
	PREFETCHT0 256(SI)(AX*8)
	VPOR (SI)(AX*8), Y2, Y0
	VPOR 32(SI)(AX*8), Y2, Y1
	VSUBPD Y2, Y0, Y0
	VSUBPD Y2, Y1, Y1
	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	ADDQ $64, DI
	ADDQ $24, BX
	DECQ CX
	JNZ  row
	ADDQ $8, AX
	CMPQ AX, DX
	JB   points
	VZEROUPPER
	RET

// func dotsAVX2(dst, low, high *uint64, pairs []pair, stride, count int, both bool)
TEXT ·dotsAVX2(SB), NOSPLIT, $0-65
	MOVQ         dst+0(FP), DI
	MOVQ         pairs_base+24(FP), R8
	MOVQ         pairs_len+32(FP), R9
	MOVQ         count+56(FP), R10
	VBROADCASTSD split<>+0(SB), HIGH
	VBROADCASTSD split<>+8(SB), SHIFTED

	// Y12 and Y13 start lo and hi, less the offsets of all the products.
	MOVBQZX      both+64(FP), CX
	MOVQ         R10, DX
	SHLQ         CX, DX
	NEGQ         DX
	MOVQ         split<>+16(SB), AX
	IMULQ        DX, AX
	MOVQ         $(1<<61), BX
	ADDQ         BX, AX
	VMOVQ        AX, X12
	VPBROADCASTQ X12, Y12
	IMULQ        split<>+0(SB), DX
	SUBQ         $(1<<10), DX
	VMOVQ        DX, X13
	VPBROADCASTQ X13, Y13

	MOVQ stride+48(FP), R14
	SHLQ $3, R14
	IMULQ R14, R10
	MOVQ low+8(FP), SI
	MOVQ high+16(FP), DX
	ADDQ R10, DX
	SUBQ R14, DX            // the last digit of high
	ADDQ SI, R10            // the end of low

pair:
	MOVQ    0(R8), AX
	MOVQ    8(R8), BX
	MOVQ    16(R8), R13
	VMOVDQA Y12, Y0
	VMOVDQA Y13, Y1
	VMOVDQA Y12, Y2
	VMOVDQA Y13, Y3
	MOVBQZX both+64(FP), CX

direction:
	MOVQ SI, R11
	MOVQ DX, R12

digit:
	PREFETCHT1 (R11)(R13*8)
	PREFETCHT1 (R12)(R13*8)
	MAC((R11)(AX*8), (R12)(BX*8), Y0, Y1)
	MAC(32(R11)(AX*8), 32(R12)(BX*8), Y2, Y3)
	ADDQ       R14, R11
	SUBQ       R14, R12
	CMPQ       R11, R10
	JB         digit
	XCHGQ      AX, BX
	DECQ       CX
	JZ         direction

	LIMBS(Y0, Y1, 0)
	LIMBS(Y2, Y3, 32)
	ADDQ $1536, DI
	ADDQ $24, R8
	DECQ R9
	JNZ  pair
	VZEROUPPER
	RET
