#include "textflag.h"

#define V0 Z0
#define V1 Z1
#define V2 Z2
#define V3 Z3
#define V4 Z4
#define V5 Z5
#define V6 Z6
#define V7 Z7
#define V8 Z8
#define V9 Z9
#define V10 Z10
#define V11 Z11
#define V12 Z12
#define V13 Z13
#define V14 Z14
#define V15 Z15

#include "kernels_amd64.h"

TEXT ·run8(SB), NOSPLIT, $0-32
	MOVQ cells+0(FP), DI
	MOVQ code+8(FP), SI
	MOVQ length+16(FP), R9
	MOVQ factors+24(FP), R8
	RUN
	RET

TEXT ·runWide8(SB), NOSPLIT, $0-40
	MOVQ cells+0(FP), DI
	MOVQ code+8(FP), SI
	MOVQ length+16(FP), R9
	MOVQ factors+24(FP), R8
	MOVQ low+32(FP), R10
	RUNWIDE
	RET

TEXT ·swap8(SB), NOSPLIT, $0-32
	MOVQ a+0(FP), SI
	MOVQ b+8(FP), DI
	MOVQ count+16(FP), CX
	MOVQ mask+24(FP), AX
	SWAP
	RET

TEXT ·largest8(SB), NOSPLIT, $0-40
	MOVQ best+0(FP), DI
	MOVQ cells+8(FP), SI
	MOVQ stride+16(FP), DX
	MOVQ weights+24(FP), BX
	MOVQ count+32(FP), CX
	LARGEST
	RET
