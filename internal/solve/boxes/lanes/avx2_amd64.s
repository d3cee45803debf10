#include "textflag.h"

#define V0 Y0
#define V1 Y1
#define V2 Y2
#define V3 Y3
#define V4 Y4
#define V5 Y5
#define V6 Y6
#define V7 Y7
#define V8 Y8
#define V9 Y9
#define V10 Y10
#define V11 Y11
#define V12 Y12
#define V13 Y13
#define V14 Y14
#define V15 Y15

#include "kernels_amd64.h"

TEXT ·run4(SB), NOSPLIT, $0-32
	MOVQ cells+0(FP), DI
	MOVQ code+8(FP), SI
	MOVQ length+16(FP), R9
	MOVQ factors+24(FP), R8
	RUN
	RET

TEXT ·runWide4(SB), NOSPLIT, $0-40
	MOVQ cells+0(FP), DI
	MOVQ code+8(FP), SI
	MOVQ length+16(FP), R9
	MOVQ factors+24(FP), R8
	MOVQ low+32(FP), R10
	RUNWIDE
	RET

TEXT ·swap4(SB), NOSPLIT, $0-32
	MOVQ a+0(FP), SI
	MOVQ b+8(FP), DI
	MOVQ count+16(FP), CX
	MOVQ mask+24(FP), AX
	SWAP
	RET

TEXT ·largest4(SB), NOSPLIT, $0-40
	MOVQ best+0(FP), DI
	MOVQ cells+8(FP), SI
	MOVQ stride+16(FP), DX
	MOVQ weights+24(FP), BX
	MOVQ count+32(FP), CX
	LARGEST
	RET
