// The bodies of the kernels, for vector registers V0 to V15 of either width. Their twins are in
// portable.go. The imaginary parts of a cell lie 64 bytes after the real ones.

#define ZERO(v) VXORPD v, v, v

// ROW reads the head of the row at SI: the target into DX, and the counts into CX and R11.
#define ROW \
	MOVLQSX (SI), DX; MOVLQSX 4(SI), CX; MOVLQSX 8(SI), R11; ADDQ $12, SI; \
	ZERO(V0); ZERO(V1); ZERO(V2); ZERO(V3)

#define PAIR MOVLQSX (SI), AX; MOVLQSX 4(SI), BX; ADDQ $8, SI

// RUN has the cells at DI, R9 words of code at SI, and the factors at R8.
#define RUN \
	LEAQ (SI)(R9*4), R9; \
row: \
	ROW; \
	TESTQ CX, CX; JZ products; \
term: \
	PAIR; \
	VBROADCASTSD (R8)(AX*1), V4; \
	VMOVAPD V0, V5; VMOVAPD V1, V6; VMOVAPD V2, V0; VMOVAPD V3, V1; \
	VFMADD231PD (DI)(BX*1), V4, V5; \
	VFMADD231PD 64(DI)(BX*1), V4, V6; \
	VMOVAPD V5, V2; VMOVAPD V6, V3; \
	DECQ CX; JNZ term; \
products: \
	TESTQ R11, R11; JZ store; \
product: \
	PAIR; \
	VMOVUPD (DI)(AX*1), V4; VMOVUPD 64(DI)(AX*1), V5; \
	VMOVUPD (DI)(BX*1), V6; VMOVUPD 64(DI)(BX*1), V7; \
	VFMADD231PD V6, V4, V0; VFNMADD231PD V7, V5, V2; \
	VFMADD231PD V7, V4, V1; VFMADD231PD V6, V5, V3; \
	DECQ R11; JNZ product; \
store: \
	VADDPD V2, V0, V0; VADDPD V3, V1, V1; \
	VMOVUPD V0, (DI)(DX*1); VMOVUPD V1, 64(DI)(DX*1); \
	CMPQ SI, R9; JB row; \
	VZEROUPPER

// TWOSUM leaves a + b in V14, and what its rounding lost in a. It overwrites b and V15.
#define TWOSUM(a, b) \
	VADDPD b, a, V14; VSUBPD a, V14, V15; \
	VSUBPD V15, b, b; VSUBPD V15, V14, V15; VSUBPD V15, a, a; VADDPD b, a, a

#define WIDEADD(aHi, aLo, bHi, bLo, hi, lo) \
	VMULPD bHi, aHi, V12; VMOVAPD V12, V13; \
	VFMSUB231PD bHi, aHi, V13; VFMADD231PD bLo, aHi, V13; VFMADD231PD bHi, aLo, V13; \
	TWOSUM(hi, V12); \
	VADDPD hi, V13, V13; VADDPD V13, lo, lo; VMOVAPD V14, hi

// RUNWIDE is RUN with the low parts at R10. The real sum is in V0 and V2, the imaginary in V1 and V3.
#define RUNWIDE \
	LEAQ (SI)(R9*4), R9; \
row: \
	ROW; \
	TESTQ CX, CX; JZ products; \
term: \
	PAIR; \
	VBROADCASTSD (R8)(AX*1), V4; VBROADCASTSD 8(R8)(AX*1), V5; \
	VMOVUPD (DI)(BX*1), V8; VMOVUPD (R10)(BX*1), V9; \
	VMOVUPD 64(DI)(BX*1), V10; VMOVUPD 64(R10)(BX*1), V11; \
	WIDEADD(V4, V5, V8, V9, V0, V2); \
	WIDEADD(V4, V5, V10, V11, V1, V3); \
	DECQ CX; JNZ term; \
products: \
	TESTQ R11, R11; JZ store; \
product: \
	PAIR; \
	VMOVUPD (DI)(AX*1), V4; VMOVUPD (R10)(AX*1), V5; \
	VMOVUPD 64(DI)(AX*1), V6; VMOVUPD 64(R10)(AX*1), V7; \
	VMOVUPD (DI)(BX*1), V8; VMOVUPD (R10)(BX*1), V9; \
	VMOVUPD 64(DI)(BX*1), V10; VMOVUPD 64(R10)(BX*1), V11; \
	WIDEADD(V4, V5, V8, V9, V0, V2); \
	WIDEADD(V4, V5, V10, V11, V1, V3); \
	WIDEADD(V6, V7, V8, V9, V1, V3); \
	ZERO(V12); VSUBPD V6, V12, V6; VSUBPD V7, V12, V7; \
	WIDEADD(V6, V7, V10, V11, V0, V2); \
	DECQ R11; JNZ product; \
store: \
	TWOSUM(V0, V2); VMOVUPD V14, (DI)(DX*1); VMOVUPD V0, (R10)(DX*1); \
	TWOSUM(V1, V3); VMOVUPD V14, 64(DI)(DX*1); VMOVUPD V1, 64(R10)(DX*1); \
	CMPQ SI, R9; JB row; \
	VZEROUPPER

// SWAP exchanges CX cells at SI and DI under the mask at AX.
#define SWAP \
	VMOVUPD (AX), V0; ADDQ CX, CX; \
part: \
	VMOVUPD (SI), V1; VMOVUPD (DI), V2; \
	VXORPD V1, V2, V3; VANDPD V0, V3, V3; VXORPD V3, V1, V1; VXORPD V3, V2, V2; \
	VMOVUPD V1, (SI); VMOVUPD V2, (DI); \
	ADDQ $64, SI; ADDQ $64, DI; \
	DECQ CX; JNZ part; \
	VZEROUPPER

#define SPREAD(word, v) MOVQ word, AX; VMOVQ AX, X7; VPBROADCASTQ X7, v

// LARGEST has the result at DI, CX cells at SI that are DX bytes apart, and the weights at BX.
#define LARGEST \
	SPREAD($0x7fffffffffffffff, V1); SPREAD($-256, V2); SPREAD($1, V3); \
	ZERO(V0); ZERO(V4); \
next: \
	VANDPD (SI), V1, V5; VANDPD 64(SI), V1, V6; VADDPD V6, V5, V5; VMULPD (BX), V5, V5; \
	VANDPD V2, V5, V5; VORPD V4, V5, V5; VMAXPD V5, V0, V0; \
	VPADDQ V3, V4, V4; ADDQ DX, SI; ADDQ $64, BX; \
	DECQ CX; JNZ next; \
	VMOVUPD V0, (DI); \
	VZEROUPPER
