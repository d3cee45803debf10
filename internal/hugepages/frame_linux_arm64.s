// The frame is Size less 64 KiB.
TEXT ·belowFrame(SB), $536805376-8
	MOVD RSP, R0
	MOVD R0, ret+0(FP)
	RET
