//go:build go1.27 && !purego

#include "textflag.h"
#include "macros_wasm.h"

// PAIR multiplies the row of b on the stack into both rows of a, held in V8 and V9.
#define PAIR(top, bottom) \
	Set V10; \
	Get top; Get V8; Get V10; F64x2Mul; F64x2Add; Set top; \
	Get bottom; Get V9; Get V10; F64x2Mul; F64x2Add; Set bottom
#define STEP(offset) \
	TWO(R0, offset); Set V8; TWO(R1, offset); Set V9; \
	TWO(R2, offset); PAIR(V0, V4); TWO(R3, offset); PAIR(V1, V5); \
	TWO(R4, offset); PAIR(V2, V6); TWO(R5, offset); PAIR(V3, V7)
#define ADVANCE(n) ADD(R0, n); ADD(R1, n); ADD(R2, n); ADD(R3, n); ADD(R4, n); ADD(R5, n)
#define HALF(r) Get V11; ONE(r, 0); F64x2ReplaceLane $0, $0
#define FINISH(v, offset) AT(R8); ONE(R8, offset); Get F16; LANES(v); F64Mul; F64Add; PUT1(offset)

// Eight dot products at once read each operand straight from its row, with no packing.
TEXT ·tile(SB), NOSPLIT, $0-112
	ARG(a_base+32(FP), R0); ARG(lda+56(FP), R7); BYTES(R7); SUM(R0, R7, R1)
	ARG(b_base+64(FP), R2); ARG(ldb+88(FP), R7); BYTES(R7); SUM(R2, R7, R3); SUM(R3, R7, R4); SUM(R4, R7, R5)
	ARG(k+96(FP), R6)
	ZERO(V0); ZERO(V1); ZERO(V2); ZERO(V3); ZERO(V4); ZERO(V5); ZERO(V6); ZERO(V7)
	WHILE(R6, 8)
		STEP(0); STEP(16); STEP(32); STEP(48); ADVANCE(64)
	NEXT(R6, 8)
	WHILE(R6, 2)
		STEP(0); ADVANCE(16)
	NEXT(R6, 2)
	WHILE(R6, 1)
		ZERO(V11); HALF(R0); Set V8; HALF(R1); Set V9
		HALF(R2); PAIR(V0, V4); HALF(R3); PAIR(V1, V5); HALF(R4); PAIR(V2, V6); HALF(R5); PAIR(V3, V7)
	NEXT(R6, 1)
	ARG(c_base+0(FP), R8); ARG(ldc+24(FP), R7); BYTES(R7)
	Get SP; F64Load sign+104(FP); Set F16
	FINISH(V0, 0); FINISH(V1, 8); FINISH(V2, 16); FINISH(V3, 24)
	SUM(R8, R7, R8)
	FINISH(V4, 0); FINISH(V5, 8); FINISH(V6, 16); FINISH(V7, 24)
	RET

// FORWARD solves L x = b in place, for L at R0 with R1 bytes a row, and R3 entries at R2.
// It consumes R3. After DOT, R6 points at the pivot and R7 at the unknown.
#define FORWARD \
	COPY(R0, R4); I64Const $0; Set R5; \
	WHILE(R3, 1); \
		COPY(R4, R6); COPY(R2, R7); COPY(R5, R8); DOT(R6, R7, R8); \
		AT(R7); ONE(R7, 0); Get F16; F64Sub; ONE(R6, 0); F64Div; PUT1(0); \
		SUM(R4, R1, R4); ADD(R5, 1); \
	NEXT(R3, 1)

TEXT ·forward(SB), NOSPLIT, $0-56
	ARG(l_base+0(FP), R0); ARG(ld+24(FP), R1); BYTES(R1); ARG(b_base+32(FP), R2); ARG(b_len+40(FP), R3)
	FORWARD
	RET

TEXT ·backward(SB), NOSPLIT, $0-56
	ARG(l_base+0(FP), R0); ARG(ld+24(FP), R1); BYTES(R1); ARG(b_base+32(FP), R2); ARG(b_len+40(FP), R3)
	WHILE(R3, 1)
		COPY(R3, R8); ADD(R8, -1); COPY(R8, R9); BYTES(R9)
		Get R8; Get R1; I64Mul; Get R0; I64Add; Set R6
		SUM(R6, R9, R4); SUM(R2, R9, R5)
		AT(R5); ONE(R5, 0); ONE(R4, 0); F64Div; Tee F16; PUT1(0)
		Get F16; F64Neg; Set F16
		COPY(R2, R7); AXPY(R6, R7, R8)
	NEXT(R3, 1)
	RET

// R9 counts the rows left, so it ends at zero unless a pivot was not positive.
TEXT ·factor(SB), NOSPLIT, $0-41
	ARG(a_base+0(FP), R0); ARG(ld+24(FP), R1); BYTES(R1); ARG(n+32(FP), R9)
	COPY(R0, R2); I64Const $0; Set R10
	WHILE(R9, 1)
		COPY(R10, R3); FORWARD
		COPY(R2, R6); COPY(R2, R7); COPY(R10, R8); DOT(R6, R7, R8)
		ONE(R6, 0); Get F16; F64Sub; Tee F16; F64Const $0.0; F64Gt; I32Eqz; BrIf $1
		AT(R6); Get F16; F64Sqrt; PUT1(0)
		SUM(R2, R1, R2); ADD(R10, 1)
	NEXT(R9, 1)
	Get SP; Get R9; I64Eqz; I32Store8 ret+40(FP)
	RET
