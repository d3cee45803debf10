// The frame is Size less 64 KiB.
TEXT ·belowFrame(SB), $536805376-8
	MOVQ SP, ret+0(FP)
	RET
