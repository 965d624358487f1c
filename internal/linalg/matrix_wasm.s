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
	F64Load sign+104(FP); Set F16
	FINISH(V0, 0); FINISH(V1, 8); FINISH(V2, 16); FINISH(V3, 24)
	SUM(R8, R7, R8)
	FINISH(V4, 0); FINISH(V5, 8); FINISH(V6, 16); FINISH(V7, 24)
	RET

// After DOT, R6 points at the pivot and R7 at the unknown.
TEXT ·forward(SB), NOSPLIT, $0-56
	ARG(l_base+0(FP), R4); ARG(ld+24(FP), R1); BYTES(R1); ARG(b_base+32(FP), R2); ARG(b_len+40(FP), R3)
	I64Const $0; Set R5
	WHILE(R3, 1)
		COPY(R4, R6); COPY(R2, R7); COPY(R5, R8); DOT(R6, R7, R8)
		AT(R7); ONE(R7, 0); Get F16; F64Sub; ONE(R6, 0); F64Div; PUT1(0)
		SUM(R4, R1, R4); ADD(R5, 1)
	NEXT(R3, 1)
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

// SQUARE leaves in V0 to V3 the products of the rows at R6 and R7 with those at R2 and R3, over the
// R5 columns that are done. R6 and R7 end at the next column.
#define SQUARE \
	ZERO(V0); ZERO(V1); ZERO(V2); ZERO(V3); COPY(R2, R10); COPY(R3, R11); COPY(R5, R8); \
	WHILE(R8, 2); \
		TWO(R6, 0); Set V8; TWO(R7, 0); Set V9; \
		TWO(R10, 0); PAIR(V0, V2); TWO(R11, 0); PAIR(V1, V3); \
		ADD(R6, 16); ADD(R7, 16); ADD(R10, 16); ADD(R11, 16); \
	NEXT(R8, 2)
// BELOW sets second to the row below first, or to the same row if only one is left.
#define BELOW(first, left, second) Get first; Get R1; I64Add; Get first; Get left; I64Const $1; I64GtS; Select; Set second
#define REDUCED(r, offset, v) ONE(r, offset); LANES(v); F64Sub
#define PIVOT(to) Tee to; F64Const $0.0; F64Gt; I32Eqz; BrIf $1; Get to; F64Sqrt; Set to
#define KEEP(r, offset, f) AT(r); Get f; PUT1(offset)

// Two columns at a time, so that the products below them are independent and need no division.
// R9 counts the columns left, and stays positive only if a pivot was not.
TEXT ·factor(SB), NOSPLIT, $0-41
	ARG(a_base+0(FP), R2); ARG(ld+24(FP), R1); BYTES(R1); ARG(n+32(FP), R9)
	I64Const $0; Set R5
	WHILE(R9, 2)
		SUM(R2, R1, R3); COPY(R2, R6); COPY(R3, R7); SQUARE
		REDUCED(R6, 0, V0); PIVOT(F16); KEEP(R6, 0, F16)
		F64Const $1.0; Get F16; F64Div; Set F16
		REDUCED(R7, 0, V2); Get F16; F64Mul; Set F17; KEEP(R7, 0, F17)
		REDUCED(R7, 8, V3); Get F17; Get F17; F64Mul; F64Sub; PIVOT(F18); KEEP(R7, 8, F18)
		F64Const $1.0; Get F18; F64Div; Set F18
		SUM(R3, R1, R4); COPY(R9, R12); ADD(R12, -2)
		Get R12; I64Const $0; I64GtS; If; Loop
			COPY(R4, R6); BELOW(R4, R12, R7); SUM(R7, R1, R4); SQUARE
			REDUCED(R6, 0, V0); Get F16; F64Mul; Set F19
			REDUCED(R7, 0, V2); Get F16; F64Mul; Set F20
			REDUCED(R6, 8, V1); Get F19; Get F17; F64Mul; F64Sub; Get F18; F64Mul; Set F21
			REDUCED(R7, 8, V3); Get F20; Get F17; F64Mul; F64Sub; Get F18; F64Mul; Set F22
			KEEP(R6, 0, F19); KEEP(R7, 0, F20); KEEP(R6, 8, F21); KEEP(R7, 8, F22)
		Get R12; I64Const $2; I64Sub; Tee R12; I64Const $0; I64GtS; BrIf $0; End; End
		SUM(R3, R1, R2); ADD(R5, 2)
	NEXT(R9, 2)
	Get R9; I64Const $1; I64Eq; If; Block
		COPY(R2, R6); COPY(R2, R7); DOT(R6, R7, R5)
		ONE(R6, 0); Get F16; F64Sub; PIVOT(F16); KEEP(R6, 0, F16); ADD(R9, -1)
	End; End
	Get SP; Get R9; I64Eqz; I32Store8 ret+40(FP)
	RET

// ROW_OF leaves the address of the row whose number is at r, in a matrix at R1 with R2 bytes a row.
#define ROW_OF(r) AT(r); I64Load $0; Get R2; I64Mul; Get R1; I64Add
#define OFFSET(r) AT(r); I64Load $0; I64Const $3; I64Shl
#define ENTRY(base, offset) Get base; Get offset; I64Add; I32WrapI64; F64Load $0

// R0 and R12 pass over the rows and the columns of dst, and R10 counts the entries up to the diagonal.
TEXT ·gatherSymmetric(SB), NOSPLIT, $0-80
	ARG(dst_base+0(FP), R0); ARG(src_base+24(FP), R1); ARG(ld+48(FP), R2); BYTES(R2)
	ARG(index_base+56(FP), R3); ARG(index_len+64(FP), R4)
	COPY(R4, R5); BYTES(R5); COPY(R3, R6); COPY(R0, R12); I64Const $0; Set R10
	WHILE(R4, 1)
		ROW_OF(R6); Set R7; ADD(R10, 1)
		COPY(R3, R8); COPY(R0, R9); COPY(R12, R13); COPY(R10, R11)
		WHILE(R11, 1)
			OFFSET(R8); Set R14; ENTRY(R7, R14); Set F16; KEEP(R9, 0, F16); KEEP(R13, 0, F16)
			ADD(R8, 8); ADD(R9, 8); SUM(R13, R5, R13)
		NEXT(R11, 1)
		ADD(R6, 8); SUM(R0, R5, R0); ADD(R12, 8)
	NEXT(R4, 1)
	RET

TEXT ·addAmong(SB), NOSPLIT, $0-88
	ARG(dst_base+0(FP), R1); ARG(ld+24(FP), R2); BYTES(R2); ARG(index_base+32(FP), R3); ARG(index_len+40(FP), R4)
	F64Load weight+56(FP); Set F16; ARG(src_base+64(FP), R0)
	COPY(R4, R5); BYTES(R5); COPY(R3, R6); I64Const $0; Set R10
	WHILE(R4, 1)
		ROW_OF(R6); Set R7; ADD(R10, 1)
		COPY(R3, R8); COPY(R0, R9); COPY(R10, R11)
		WHILE(R11, 1)
			OFFSET(R8); Get R7; I64Add; Set R14
			AT(R14); ONE(R14, 0); Get F16; ONE(R9, 0); F64Mul; F64Add; PUT1(0)
			ADD(R8, 8); ADD(R9, 8)
		NEXT(R11, 1)
		ADD(R6, 8); SUM(R0, R5, R0)
	NEXT(R4, 1)
	RET

TEXT ·pairProducts(SB), NOSPLIT, $0-104
	ARG(dst_base+0(FP), R0); ARG(c_base+24(FP), R1); ARG(ld+48(FP), R2); BYTES(R2)
	ARG(first_base+56(FP), R3); ARG(first_len+64(FP), R5); ARG(second_base+80(FP), R4)
	I64Const $0; Set R10
	WHILE(R5, 1)
		COPY(R10, R6); BYTES(R6); SUM(R3, R6, R7); SUM(R4, R6, R8); ROW_OF(R7); Set R7; ROW_OF(R8); Set R8
		ADD(R10, 1); COPY(R10, R11); COPY(R3, R12); COPY(R4, R13); COPY(R0, R9)
		WHILE(R11, 1)
			OFFSET(R12); Set R14; OFFSET(R13); Set R15
			AT(R9); ENTRY(R7, R14); ENTRY(R8, R15); F64Mul; ENTRY(R7, R15); ENTRY(R8, R14); F64Mul; F64Add; PUT1(0)
			ADD(R9, 8); ADD(R12, 8); ADD(R13, 8)
		NEXT(R11, 1)
		ARG(first_len+64(FP), R6); BYTES(R6); SUM(R0, R6, R0)
	NEXT(R5, 1)
	RET
