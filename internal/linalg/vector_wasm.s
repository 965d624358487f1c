//go:build go1.27 && !purego

#include "textflag.h"
#include "macros_wasm.h"

TEXT ·dot(SB), NOSPLIT, $0-56
	ARG(x_base+0(FP), R0); ARG(x_len+8(FP), R2); ARG(y_base+24(FP), R1)
	DOT(R0, R1, R2)
	Get SP; Get F16; F64Store ret+48(FP)
	RET

TEXT ·axpy(SB), NOSPLIT, $0-56
	F64Load a+0(FP); Set F16
	ARG(x_base+8(FP), R0); ARG(x_len+16(FP), R2); ARG(y_base+32(FP), R1)
	AXPY(R0, R1, R2)
	RET

#define SCALE2(offset) AT(R0); TWO(R0, offset); Get V0; F64x2Mul; PUT2(offset)

TEXT ·scale(SB), NOSPLIT, $0-32
	F64Load a+0(FP); Tee F16; F64x2Splat; Set V0
	ARG(x_base+8(FP), R0); ARG(x_len+16(FP), R2)
	WHILE(R2, 4)
		SCALE2(0); SCALE2(16); ADD(R0, 32)
	NEXT(R2, 4)
	WHILE(R2, 1)
		AT(R0); ONE(R0, 0); Get F16; F64Mul; PUT1(0); ADD(R0, 8)
	NEXT(R2, 1)
	RET

#define SQUARE2(offset) AT(R1); TWO(R1, offset); Get V0; TWO(R0, offset); Tee V1; Get V1; F64x2Mul; F64x2Mul; F64x2Add; PUT2(offset)

TEXT ·addSquares(SB), NOSPLIT, $0-56
	F64Load a+0(FP); Tee F16; F64x2Splat; Set V0
	ARG(x_base+8(FP), R0); ARG(x_len+16(FP), R2); ARG(y_base+32(FP), R1)
	WHILE(R2, 4)
		SQUARE2(0); SQUARE2(16); ADD(R0, 32); ADD(R1, 32)
	NEXT(R2, 4)
	WHILE(R2, 1)
		AT(R1); ONE(R1, 0); Get F16; ONE(R0, 0); Tee F17; Get F17; F64Mul; F64Mul; F64Add; PUT1(0)
		ADD(R0, 8); ADD(R1, 8)
	NEXT(R2, 1)
	RET

#define PRODUCT2(offset) AT(R2); TWO(R2, offset); Get V0; TWO(R1, offset); F64x2Mul; TWO(R0, offset); F64x2Mul; F64x2Add; PUT2(offset)

TEXT ·addProducts(SB), NOSPLIT, $0-80
	F64Load a+0(FP); Tee F16; F64x2Splat; Set V0
	ARG(x_base+8(FP), R0); ARG(x_len+16(FP), R3); ARG(w_base+32(FP), R1); ARG(y_base+56(FP), R2)
	WHILE(R3, 4)
		PRODUCT2(0); PRODUCT2(16); ADD(R0, 32); ADD(R1, 32); ADD(R2, 32)
	NEXT(R3, 4)
	WHILE(R3, 1)
		AT(R2); ONE(R2, 0); Get F16; ONE(R1, 0); F64Mul; ONE(R0, 0); F64Mul; F64Add; PUT1(0)
		ADD(R0, 8); ADD(R1, 8); ADD(R2, 8)
	NEXT(R3, 1)
	RET

// ROWS ... END_ROWS visits each source row with its address in R9 and its weight in F16.
#define ROWS \
	COPY(R3, R6); COPY(R4, R7); COPY(R5, R8); \
	WHILE(R8, 1); \
		AT(R6); I64Load $0; I64Const $3; I64Shl; Get R1; I64Add; Set R9; \
		ONE(R7, 0); Tee F16; F64x2Splat; Set V8
#define END_ROWS ADD(R6, 8); ADD(R7, 8); NEXT(R8, 1)
#define TAKE(v, offset) Get v; Get V8; TWO(R9, offset); F64x2Mul; F64x2Add; Set v
#define GIVE(v, offset) AT(R0); Get v; PUT2(offset)

// Sixteen sums stay in registers while the rows pass, so dst is written once.
TEXT ·combine(SB), NOSPLIT, $0-96
	ARG(dst_base+0(FP), R0); ARG(dst_len+8(FP), R2); ARG(src_base+24(FP), R1)
	ARG(starts_base+48(FP), R3); ARG(starts_len+56(FP), R5); ARG(weights_base+72(FP), R4)
	WHILE(R2, 16)
		ZERO(V0); ZERO(V1); ZERO(V2); ZERO(V3); ZERO(V4); ZERO(V5); ZERO(V6); ZERO(V7)
		ROWS
			TAKE(V0, 0); TAKE(V1, 16); TAKE(V2, 32); TAKE(V3, 48)
			TAKE(V4, 64); TAKE(V5, 80); TAKE(V6, 96); TAKE(V7, 112)
		END_ROWS
		GIVE(V0, 0); GIVE(V1, 16); GIVE(V2, 32); GIVE(V3, 48)
		GIVE(V4, 64); GIVE(V5, 80); GIVE(V6, 96); GIVE(V7, 112)
		ADD(R0, 128); ADD(R1, 128)
	NEXT(R2, 16)
	WHILE(R2, 4)
		ZERO(V0); ZERO(V1)
		ROWS
			TAKE(V0, 0); TAKE(V1, 16)
		END_ROWS
		GIVE(V0, 0); GIVE(V1, 16)
		ADD(R0, 32); ADD(R1, 32)
	NEXT(R2, 4)
	WHILE(R2, 1)
		F64Const $0.0; Set F17
		ROWS
			Get F17; Get F16; ONE(R9, 0); F64Mul; F64Add; Set F17
		END_ROWS
		AT(R0); Get F17; PUT1(0)
		ADD(R0, 8); ADD(R1, 8)
	NEXT(R2, 1)
	RET

#define PICK(offset) AT(R0); AT(R2); I64Load $offset; I64Const $3; I64Shl; Get R1; I64Add; I32WrapI64; F64Load $0; PUT1(offset)

TEXT ·gather(SB), NOSPLIT, $0-72
	ARG(dst_base+0(FP), R0); ARG(src_base+24(FP), R1); ARG(index_base+48(FP), R2); ARG(index_len+56(FP), R3)
	WHILE(R3, 4)
		PICK(0); PICK(8); PICK(16); PICK(24); ADD(R0, 32); ADD(R2, 32)
	NEXT(R3, 4)
	WHILE(R3, 1)
		PICK(0); ADD(R0, 8); ADD(R2, 8)
	NEXT(R3, 1)
	RET

#define DROP(offset) AT(R0); ONE(R2, offset); PUT1(0); SUM(R0, R1, R0)

TEXT ·scatter(SB), NOSPLIT, $0-56
	ARG(dst_base+0(FP), R0); ARG(stride+24(FP), R1); ARG(x_base+32(FP), R2); ARG(x_len+40(FP), R3)
	BYTES(R1)
	WHILE(R3, 4)
		DROP(0); DROP(8); DROP(16); DROP(24); ADD(R2, 32)
	NEXT(R3, 4)
	WHILE(R3, 1)
		DROP(0); ADD(R2, 8)
	NEXT(R3, 1)
	RET

#define APART(offset) TWO(R0, offset); TWO(R1, offset); F64x2Sub; F64x2Abs; Get V0; F64x2Gt

// The vector loop skips to the group of eight that holds the answer.
TEXT ·firstApart(SB), NOSPLIT, $0-64
	ARG(x_base+0(FP), R0); ARG(x_len+8(FP), R2); ARG(y_base+24(FP), R1)
	F64Load limit+48(FP); Tee F16; F64x2Splat; Set V0
	COPY(R2, R3)
	WHILE(R2, 8)
		APART(0); APART(16); V128Or; APART(32); V128Or; APART(48); V128Or; V128AnyTrue; BrIf $1
		ADD(R0, 64); ADD(R1, 64)
	NEXT(R2, 8)
	WHILE(R2, 1)
		ONE(R0, 0); ONE(R1, 0); F64Sub; F64Abs; Get F16; F64Gt; BrIf $1
		ADD(R0, 8); ADD(R1, 8)
	NEXT(R2, 1)
	Get SP; Get R3; Get R2; I64Sub; I64Store ret+56(FP)
	RET
